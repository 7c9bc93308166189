#include "report/error_fields.hpp"

#include "norms/comparison.hpp"
#include "norms/pressure_level.hpp"
#include "output/series_writer.hpp"
#include "support/names.hpp"
#include "support/text.hpp"

namespace fsi_analytic {
namespace {

void add_error_arrays(Mesh& mesh, const Model& model, const DiscreteFields& discrete,
                      FieldValues field, double pressure_constant) {
  const std::string name = split(traits(field.quantity).name, '.')[1];
  const std::size_t width = traits(field.quantity).components;
  for (double& value : field.values) value -= is_pressure(field.quantity) ? pressure_constant : 0;
  std::vector<double> exact = exact_values(model, field.quantity, discrete.conventions,
                                           sites_of(discrete, field), discrete.time);
  std::vector<double> error(exact.size());
  std::ranges::transform(field.values, exact, error.begin(), std::minus());
  if (!field.on_cells)
    mesh.cell_data.push_back({name + "_error_rms", 1, error_by_cell(model, discrete, field)});
  auto& arrays = field.on_cells ? mesh.cell_data : mesh.point_data;
  arrays.push_back({name + "_error", width, std::move(error)});
  arrays.push_back({name + "_exact", width, std::move(exact)});
  arrays.push_back({name, width, std::move(field.values)});
}

StepContent error_step(const Run& run, const CountedStep& step, Support support) {
  Mesh whole;
  const Snapshot snapshot = read_with_levelled_stresses(run, step.series, step.step);
  for (const Subdomain& subdomain : snapshot.mesh->subdomains) {
    if (subdomain.support != support ||
        std::ranges::count(snapshot.parts, &subdomain, &DiscreteFields::subdomain) == 0)
      continue;
    Mesh mesh = subdomain.mesh;
    for (const DiscreteFields& discrete : snapshot.parts) {
      if (discrete.subdomain != &subdomain || !std::ranges::all_of(discrete.points, is_finite))
        continue;
      for (const FieldValues& field : discrete.fields)
        add_error_arrays(mesh, run.model(), discrete, field, step.pressure_constant);
    }
    append(whole, std::move(mesh));
  }
  StepContent content;
  for (DataArray& array : whole.point_data)
    content.fields.push_back(stored_field(std::move(array)));
  for (DataArray& array : whole.cell_data)
    content.fields.push_back(stored_field(std::move(array), true));
  content.mesh = std::move(whole);
  return content;
}

/// Plans a part for each support of each series. Where a support has several, its quantities name
/// them.
std::vector<SeriesPart> error_series(const Measurement& measurement) {
  constexpr double bytes_per_cell = 100;
  const Run& run = *measurement.run;
  std::map<std::pair<Support, std::size_t>, Quantity> first_quantities;
  std::map<Support, int> series_on;
  for (const auto& [quantity, errors] : measurement.report.errors) {
    const Support support = traits(quantity).support;
    if (first_quantities.try_emplace({support, run.quantities().at(quantity).series}, quantity)
            .second)
      ++series_on[support];
  }
  std::vector<SeriesPart> parts;
  for (const auto& [key, quantity] : first_quantities) {
    const auto [support, series] = key;
    const auto words = split(traits(quantity).name, '.');
    SeriesPart& part = parts.emplace_back(SeriesPart{
        .name = series_on[support] == 1 ? words[0] : join(words, "_"),
        .run_steps = run.series()[series].steps,
        .step_bytes =
            bytes_per_cell * static_cast<double>(measurement.report.errors.at(quantity).cells)});
    std::map<std::size_t, CountedStep> steps;
    for (const CountedStep& step : measurement.steps) {
      if (step.series != series) continue;
      steps[step.step] = step;
      part.times[step.step] = step.time;
    }
    part.content = [&run, steps, where = support](std::size_t step) {
      return error_step(run, steps.at(step), where);
    };
  }
  return parts;
}

}  // namespace

Path write_error_fields(const Measurement& measurement, const Path& folder, Ranks& ranks,
                        const Progress& progress) {
  for (const std::string& source : measurement.files) {
    // There, the error's files would be taken for part of the result.
    std::error_code ignored;
    if (std::filesystem::equivalent(std::filesystem::absolute(source).parent_path(), folder,
                                    ignored))
      refuse("{} holds the result; choose another folder for --write-fields", folder.string());
  }
  const std::string index_name = "error.pvd";
  SeriesWriter({.writer = "error", .folder = folder, .inputs = measurement.paths()}, index_name,
               error_series(measurement), Encoding::zlib, ranks)
      .write_all(progress);
  return folder / index_name;
}

}  // namespace fsi_analytic
