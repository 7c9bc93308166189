#include "measure/error_fields.hpp"

#include <deque>
#include <set>

#include "io/output_folder.hpp"
#include "io/vtu_writer.hpp"
#include "measure/comparison.hpp"
#include "support/names.hpp"
#include "support/text.hpp"

namespace fsi_analytic {
namespace {

void add_error_arrays(Mesh& mesh, const Model& model, const Observation& observation,
                      FieldValues field, double pressure_constant) {
  const std::string name = split(traits(field.quantity).name, '.')[1];
  const std::size_t width = traits(field.quantity).components;
  for (double& value : field.values) value -= is_pressure(field.quantity) ? pressure_constant : 0;
  std::vector<double> exact = exact_values(model, field.quantity, observation.conventions,
                                           sites_of(observation, field), observation.time);
  std::vector<double> error(exact.size());
  std::ranges::transform(field.values, exact, error.begin(), std::minus());
  if (!field.on_cells)
    mesh.cell_data.push_back({name + "_error_rms", 1, error_by_cell(model, observation, field)});
  auto& arrays = field.on_cells ? mesh.cell_data : mesh.point_data;
  arrays.push_back({name + "_error", width, std::move(error)});
  arrays.push_back({name + "_exact", width, std::move(exact)});
  arrays.push_back({name, width, std::move(field.values)});
}

void write_error_step(AtomicFile& file, const Result& result, const MeasuredStep& step,
                      Support support) {
  Mesh whole;
  const Snapshot snapshot = result.read(step.series, step.step);
  for (const Observation& observation : snapshot.observations) {
    if (observation.piece->support != support) continue;
    Mesh mesh = observation.piece->mesh;
    if (std::ranges::all_of(observation.points, is_finite)) {
      for (const FieldValues& field : observation.fields)
        add_error_arrays(mesh, result.model(), observation, field, step.pressure_constant);
    }
    append(whole, std::move(mesh));
  }
  const std::vector<DataArray> cell_data = std::exchange(whole.cell_data, {});
  std::vector<FieldSource> fields;
  fields.reserve(whole.point_data.size() + cell_data.size());
  for (const DataArray& array : whole.point_data)
    fields.push_back(stored_field(array.name, array.components, array.values));
  for (const DataArray& array : cell_data)
    fields.push_back(stored_field(array.name, array.components, array.values, true));
  VtuWriter(whole, Encoding::zlib).write(file, fields, step.time);
}

}  // namespace

Path write_error_fields(const Result& result, const Measurement& measurement, const Path& folder,
                        Ranks& ranks, const Progress& progress) {
  // One part for each support of each series. Where a support has several, its quantities name
  // them.
  std::map<std::pair<Support, std::size_t>, Quantity> parts;
  for (const auto& [quantity, errors] : measurement.report.errors)
    parts.try_emplace({traits(quantity).support, result.matches().at(quantity).series}, quantity);
  std::vector<PlannedFile> files;
  std::vector<PvdEntry> index;
  int number = 0;
  for (const auto& [key, quantity] : parts) {
    const Support support = key.first;
    const bool alone = std::ranges::count_if(parts, [&](const auto& part) {
                         return part.first.first == support;
                       }) == 1;
    const auto words = split(traits(quantity).name, '.');
    const std::string name = alone ? words[0] : join(words, "_");
    for (const MeasuredStep& step : measurement.steps) {
      if (step.series != key.second) continue;
      index.push_back({step.time, number, name,
                       step_file(name, step.step, result.series()[step.series].steps.size())});
      files.push_back({index.back().file,
                       100.0 * static_cast<double>(measurement.report.errors.at(quantity).cells),
                       [&result, step, support](AtomicFile& file) {
                         write_error_step(file, result, step, support);
                       }});
    }
    ++number;
  }
  std::ranges::stable_sort(index, {}, &PvdEntry::time);
  const std::string index_name = "error.pvd";
  OutputPlan plan{.writer = "error",
                  .folder = folder,
                  .files = {{index_name, 0}},
                  .inputs = measurement.sources};
  plan.add(files);
  for (const Path& source : measurement.sources) {
    // There, the error's files would be taken for part of the result.
    std::error_code ignored;
    if (std::filesystem::equivalent(std::filesystem::absolute(source).parent_path(), folder,
                                    ignored))
      refuse("{} holds the result; choose another folder for --write-fields", folder.string());
  }
  OutputFolder output(std::move(plan), ranks);
  output.write_all(files, progress);
  if (ranks.rank() == 0)
    output.write(index_name, [&](AtomicFile& file) { write_pvd(file, index); });
  output.finish();
  return folder / index_name;
}

}  // namespace fsi_analytic
