#include "output/series_writer.hpp"

#include <algorithm>

namespace fsi_analytic {
namespace {

std::string step_file(const SeriesPart& part, std::size_t step) {
  return fmt::format("{0}/{0}_{1}.vtu", part.name, step_number(part, step));
}

}  // namespace

std::string step_number(const SeriesPart& part, std::size_t step) {
  return fmt::format("{:0{}}", step,
                     std::max<std::size_t>(4, std::to_string(part.run_steps - 1).size()));
}

std::map<std::size_t, double> steps_from(std::size_t first, const std::vector<double>& times) {
  std::map<std::size_t, double> steps;
  for (std::size_t step = first; step < times.size(); ++step) steps[step] = times[step];
  return steps;
}

SeriesWriter::SeriesWriter(OutputPlan plan, std::string index_name, std::vector<SeriesPart> parts,
                           Encoding encoding, Ranks& ranks, std::vector<PlannedFile> other_files)
    : index_name_(std::move(index_name)),
      parts_(std::move(parts)),
      encoding_(encoding),
      ranks_(&ranks),
      writers_(parts_.size()),
      files_(std::move(other_files)) {
  std::multimap<double, PlannedFile> by_time;  // So that an interrupted run has whole instants.
  for (std::size_t i = 0; i < parts_.size(); ++i) {
    SeriesPart& part = parts_[i];
    if (part.mesh != nullptr) writers_[i].emplace(*part.mesh, encoding);
    // At the start, fields are often zero, and would compress too well.
    if (!part.step_bytes)
      part.step_bytes = writers_[i]->estimate(part.content(part.run_steps / 3).fields);
    for (const auto& [step, time] : part.times) by_time.emplace(time, plan_step(i, step));
  }
  constexpr double bytes_per_entry = 100;
  if (!by_time.empty())
    plan.files[index_name_] = bytes_per_entry * static_cast<double>(by_time.size());
  for (auto& [time, file] : by_time) files_.push_back(std::move(file));
  plan.add(files_);
  folder_.emplace(std::move(plan), ranks);
}

PlannedFile SeriesWriter::plan_step(std::size_t part, std::size_t step) const {
  const auto fill = [this, part, step](Sink& file) {
    const StepContent content = parts_[part].content(step);
    const double time = parts_[part].times.at(step);
    if (content.mesh) return VtuWriter(*content.mesh, encoding_).write(file, content.fields, time);
    writers_[part]->write(file, content.fields, time);
  };
  return {step_file(parts_[part], step), *parts_[part].step_bytes, fill};
}

void SeriesWriter::list_step(std::size_t part, std::size_t step) {
  const SeriesPart& listed = parts_[part];
  index_.push_back({listed.times.at(step), part, listed.name, step_file(listed, step)});
}

void SeriesWriter::write_all(const Progress& progress) {
  folder_->write_all(files_, progress);
  for (std::size_t part = 0; part < parts_.size(); ++part) {
    for (const auto& [step, time] : parts_[part].times) list_step(part, step);
  }
  finish();
}

void SeriesWriter::write_step(std::size_t step) {
  for (std::size_t part = 0; part < parts_.size(); ++part) {
    if (!parts_[part].times.contains(step)) continue;
    const PlannedFile file = plan_step(part, step);
    folder_->write(file.name, file.fill);
    list_step(part, step);
  }
}

void SeriesWriter::finish() {
  std::ranges::stable_sort(index_, {}, &PvdEntry::time);
  if (ranks_->rank() == 0 && !index_.empty() && !folder_->has(index_name_))
    folder_->write(index_name_, [&](Sink& file) { write_pvd(file, index_); });
  folder_->finish();
}

}  // namespace fsi_analytic
