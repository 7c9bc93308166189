#include "export/series_export.hpp"

#include "solution/parameters.hpp"

namespace fsi_analytic {
namespace {

std::string describe_force(const SeriesRequest& request) {
  if (!request.force_measure)
    return "The body force is per deformed volume in the fluid, and per undeformed volume in the "
           "solid.";
  return fmt::format(
      "The body force is per {}.",
      std::array{"mass", "deformed volume", "undeformed volume"}[slot(*request.force_measure)]);
}

Warnings check_force(const Model& model, const SeriesRequest& request) {
  const Parameters& parameters = model.parameters;
  if (request.force_measure == ForceMeasure::mass &&
      !(parameters.fluid.density > 0 && parameters.solid.density > 0))
    refuse("a force per mass needs fluid.density and solid.density; give them in the case");
  if (!model.interface_moves() || request.region == Region::solid) return {};
  Warnings warnings;
  if (request.conventions.frame == Frame::reference)
    warnings.emplace_back(
        "in the reference frame, the fluid's body force is that where our mesh is, and not yours; "
        "take it from a second export with --frame current");
  if (request.force_measure == ForceMeasure::undeformed_volume)
    warnings.emplace_back(
        "per undeformed volume, the fluid's body force holds our mesh's change of volume, and not "
        "yours; take it from a second export with --force-per deformed-volume");
  return warnings;
}

}  // namespace

const std::vector<SeriesExport>& series_exports() {
  using enum Field;
  static const std::vector<SeriesExport> all{
      {"c",
       "The solution as C99 that needs only libm",
       1e-10,
       {velocity, displacement, pressure, stress, piola_stress},
       series_in_c},
      {"fortran",
       "The solution as a Fortran module",
       1e-10,
       {velocity, displacement, pressure, stress, piola_stress},
       series_in_fortran},
      {"formulas",
       "The solution as formulas in x, y, z and t, to paste",
       1e-6,
       {velocity, displacement, pressure},
       series_as_formulas}};
  return all;
}

Export plan_series(const SeriesExport& format, const Model& model, SeriesRequest request) {
  if (request.fields.empty()) {
    request.fields = format.fields;
    if (has_body_force(model.parameters)) request.fields.push_back(Field::body_force);
  }
  const bool has_force =
      has_body_force(model.parameters) && std::ranges::count(request.fields, Field::body_force) > 0;
  if (request.force_measure && !has_force)
    refuse("--force-per concerns the body force, but this export has none");
  Export plan{.warnings = has_force ? check_force(model, request) : Warnings{}};
  require_series_tolerance(request.tolerance);
  const SolutionSeries series(model, request);
  const double error = std::ranges::max(series.fields, {}, &FieldSeries::error).error;
  std::vector<std::string> heading{
      fmt::format("An exact solution, written by fsi-analytic {}:", FSI_ANALYTIC_VERSION),
      summarise(model.parameters) + ".",
      fmt::format("Coordinates are {} positions.",
                  request.conventions.frame == Frame::current ? "deformed" : "undeformed"),
      fmt::format("Within its region, each field is right to {} of its peak. Outside it, the error "
                  "grows quickly.",
                  request.tolerance)};
  if (has_force) heading.push_back(describe_force(request));
  for (auto& [name, text] : format.write(series, request, heading))
    plan.files.push_back({name, static_cast<double>(text.size()),
                          [content = std::move(text)](Sink& file) { file.write(content); }});
  plan.advice =
      fmt::format("Reached  {:.1e} of each field's peak, at points that were not fitted\n", error);
  return plan;
}

}  // namespace fsi_analytic
