#include "norms/step_errors.hpp"

#include <nlohmann/json.hpp>

#include "norms/pressure_level.hpp"

namespace fsi_analytic {

NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Range, low, high)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Sums, size, mean, spread, exact, slope, exact_slope, range,
                                   exact_peak)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(CellSizes, cells, dimension, volume, across, along)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(FieldError, over_cells, at_sites, sizes, rounding, degree,
                                   is_zero)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Conventions, frame, stress_form)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Probe, quantity, conventions, deformed, time, points, values)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(StepErrors, time, quantities, probes, failures, warnings, label,
                                   files, missing, omissions)

namespace {

void add_fields(StepErrors& errors, const Run& run, const DiscreteFields& discrete,
                bool with_probes) {
  const bool is_placed = std::ranges::all_of(discrete.points, is_finite);
  const std::vector<FieldError> found = compare(run.model(), discrete);
  for (std::size_t i = 0; i < found.size(); ++i) {
    const FieldValues& field = discrete.fields[i];
    const std::string& name = traits(field.quantity).name;
    errors.quantities[field.quantity].add(found[i]);
    if (!is_placed || !std::isfinite(found[i].over_cells.square(0))) {
      errors.failures[field.quantity] =
          fmt::format("{}: {} is NaN, infinite or too large to square, at time {}", discrete.label,
                      is_placed ? name : "the displacement", errors.time);
    } else if (with_probes) {
      errors.probes.push_back(
          make_probe(discrete, field, run.is_deformed(discrete.subdomain->region)));
    }
    if (discrete.subdomain->is_under_integrated() && !field.on_cells &&
        !discrete.against_interpolant) {
      errors.warnings.push_back(
          fmt::format("the cells are far too large for {}, so its norms are rough; fsi-analytic "
                      "info gives a cell size",
                      name));
    }
  }
}

}  // namespace

StepErrors measure_step(const Run& run, std::size_t series, std::size_t step, bool with_probes) {
  const Snapshot read = read_with_levelled_stresses(run, series, step);
  StepErrors errors{read.time, read.label, read.missing, read.omissions, read.warnings, read.files};
  for (const DiscreteFields& discrete : read.parts)
    concerning(discrete.label, [&] { add_fields(errors, run, discrete, with_probes); });
  return errors;
}

std::string pack(const StepErrors& errors) {
  std::string bytes;
  nlohmann::json::to_msgpack(errors, bytes);
  return bytes;
}

StepErrors unpack(const std::string& bytes) {
  return nlohmann::json::from_msgpack(bytes).get<StepErrors>();
}

}  // namespace fsi_analytic
