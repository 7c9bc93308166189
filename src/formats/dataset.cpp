#include "formats/dataset.hpp"

#include <algorithm>
#include <numeric>
#include <set>

#include <cmath>
#include "formats/restarts.hpp"
#include "formats/table.hpp"
#include "support/errors.hpp"
#include "support/text.hpp"

namespace fsi_analytic {
namespace {

std::vector<StoredStep> own_steps(const Path& file) {
  if (format_of(file).content == Content::file_list)
    refuse("{}: this is a time series, not a mesh; give one of the files that it lists",
           file.string());
  return open_file(file).steps;
}

void add_whole_group(Mesh& mesh, const std::string& name, bool is_file) {
  std::vector<Index> cells(mesh.types.size());
  std::iota(cells.begin(), cells.end(), 0);
  mesh.groups.push_back({name, 0, std::move(cells), is_file});
}

std::set<std::string> names_of_fields(const Dataset& dataset) {
  std::set<std::string> names;
  for (const auto* meshes : {&dataset.blocks, &dataset.overlays}) {
    for (const Mesh& mesh : *meshes) {
      for (const auto* arrays : {&mesh.point_data, &mesh.cell_data}) {
        for (const DataArray& array : *arrays) {
          if (!array.integral) names.insert(array.name);
        }
      }
    }
  }
  return names;
}

}  // namespace

StoredStep restarting_from(StoredStep earlier, StoredStep first) {
  StoredStep step = first;
  step.reader = [earlier = std::move(earlier), first = std::move(first)](KnownMeshes& known) {
    Dataset again = first.read(known);
    try {
      Dataset before = earlier.read(known);
      if (!std::ranges::includes(names_of_fields(again), names_of_fields(before))) return before;
    } catch (const InputError&) {
      return again;  // The run may have stopped while it wrote that step.
    }
    return again;
  };
  return step;
}

std::string StoredStep::label() const { return join(files); }

void add_series(OpenedFile& opened, std::vector<StoredStep> steps) {
  // Writers that have no time give every step the same. Then the steps' numbers put them in order.
  const bool has_times =
      std::ranges::all_of(steps, [](const StoredStep& step) { return step.time.has_value(); }) &&
      std::ranges::any_of(steps,
                          [&](const StoredStep& step) { return step.time != steps[0].time; });
  std::vector<double> times(steps.size());
  for (std::size_t i = 0; i < steps.size(); ++i) {
    const double time = steps[i].time.value_or(0);
    if (!std::isfinite(time)) refuse("the time of its step {} is {}", i + 1, time);
    steps[i].counter = static_cast<double>(i);
    times[i] = has_times ? time : static_cast<double>(i);
  }
  std::vector<std::size_t> restarts;
  const std::vector<std::size_t> kept = steps_that_count(times, restarts);
  for (const std::size_t i : restarts) {
    add_to(opened.warnings, {restart_warning(steps[i].files[0], times[i])});
    std::size_t earlier = i - 1;
    while (earlier > 0 && !same_time(times[earlier], times[i], 0)) --earlier;
    if (earlier > 0) steps[i] = restarting_from(steps[earlier], steps[i]);
  }
  for (const std::size_t i : kept) opened.steps.push_back(std::move(steps[i]));
}

double time_as_meant(double time, bool single_precision) {
  return single_precision ? parse_number(fmt::to_string(static_cast<float>(time))).value_or(time)
                          : time;
}

Index checked_index(double number, std::size_t count, std::string_view noun) {
  if (!(number >= 0 && number < static_cast<double>(std::min(count, max_count))) ||
      static_cast<Index>(number) != number)
    refuse("it refers to {} {} (counted from 0), but has {}", noun, number, counted(count, noun));
  return static_cast<Index>(number);
}

Dataset StoredStep::read(KnownMeshes& known) const {
  if (reader) return reader(known);
  Dataset whole;
  for (const std::string& file : files) {
    const std::vector<StoredStep> steps = own_steps(file);
    if (steps.size() > 1)
      refuse(
          "{}: it holds {} steps, but is listed as one; give the file itself, not an index of it",
          file, steps.size());
    Dataset part = steps[0].read(known);
    if (!whole.time) whole.time = part.time;
    whole.sources.insert(whole.sources.end(), part.sources.begin(), part.sources.end());
    std::ranges::move(part.blocks, std::back_inserter(whole.blocks));
    std::ranges::move(part.overlays, std::back_inserter(whole.overlays));
  }
  return whole;
}

std::size_t as_count(double number, std::string_view holder) {
  constexpr double largest = 1e15;
  if (!(number >= 0 && number <= largest && number == std::round(number)))
    refuse("{} holds {}, which is no count or offset", holder, number);
  return static_cast<std::size_t>(number);
}

StoredStep step_of_files(const std::vector<Path>& files) { return {{files.begin(), files.end()}}; }

StoredStep first_step(const Path& file) {
  // The other files of its run may have other meshes.
  const std::vector<StoredStep> steps = own_steps(file);
  const auto own =
      std::ranges::find(steps, file.string(), [](const StoredStep& step) { return step.files[0]; });
  return own != steps.end() ? *own : steps.front();
}

Dataset read_dataset(const Path& file) { return first_step(file).read(); }

Dataset read_joined(const std::vector<Path>& files) {
  Dataset joined{{Mesh{}}, {}, {}};
  std::vector<std::string> names;
  for (const Path& file : without_repeats(files)) {
    Dataset dataset = read_dataset(file);
    std::erase_if(dataset.blocks, [](const Mesh& block) { return block.types.empty(); });
    if (dataset.blocks.empty()) refuse("{}: the file has no cells", file.string());
    const auto first_node = static_cast<Index>(joined.blocks[0].points.size());
    for (Mesh& block : dataset.blocks) {
      if (!block.name.empty()) add_whole_group(block, block.name, false);
      if (files.size() > 1) add_whole_group(block, file.string(), true);
      block.point_data.clear();
      append(joined.blocks[0], std::move(block));
    }
    joined.node_ranges.push_back(
        {file, first_node, static_cast<Index>(joined.blocks[0].points.size()) - first_node});
    joined.sources.insert(joined.sources.end(), dataset.sources.begin(), dataset.sources.end());
    for (const std::string& warning : dataset.warnings)
      joined.warnings.push_back(file.string() + ": " + warning);
    names.push_back(file.string());
  }
  joined.blocks[0].name = join(names);
  return joined;
}

}  // namespace fsi_analytic
