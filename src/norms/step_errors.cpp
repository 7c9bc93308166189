#include "norms/step_errors.hpp"

#include <nlohmann/json.hpp>

#include "norms/comparison.hpp"

namespace fsi_analytic {

NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Range, low, high)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Sums, size, mean, spread, exact, slope, exact_slope, range,
                                   exact_peak)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(CellSizes, cells, dimension, volume, across, along)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Measured, sums, at_sites, sizes, rounding, degree, is_zero)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Conventions, frame, stress_form)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Probe, quantity, conventions, deformed, time, points, values)
NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(StepErrors, time, quantities, probes, failures, warnings,
                                   sources, missing, omissions)

namespace {

void add_fields(StepErrors& errors, const Result& result, const DiscreteFields& discrete,
                bool with_probes) {
  const Subdomain& subdomain = *discrete.subdomain;
  const bool placed = std::ranges::all_of(discrete.points, is_finite);
  std::vector<Comparison> comparisons(discrete.fields.size());
  if (placed) comparisons = compare(result.model(), discrete);
  for (std::size_t i = 0; i < comparisons.size(); ++i) {
    const FieldValues& field = discrete.fields[i];
    const std::string& name = traits(field.quantity).name;
    Measured& measured = errors.quantities[field.quantity];
    measured.sums.add(comparisons[i].over_cells);
    measured.at_sites.add(comparisons[i].at_sites);
    if (!field.on_cells) measured.degree = std::max(measured.degree, subdomain.degree);
    measured.is_zero &= std::ranges::all_of(field.values, [](double value) { return value == 0; });
    measured.sizes = {measured.sizes.cells + subdomain.sizes.cells, subdomain.sizes.dimension,
                      measured.sizes.volume + subdomain.sizes.volume,
                      measured.sizes.across + subdomain.sizes.across,
                      measured.sizes.along + subdomain.sizes.along};
    measured.rounding = std::max(measured.rounding, field.rounding);
    if (!placed || !std::isfinite(comparisons[i].over_cells.square(0))) {
      errors.failures[field.quantity] =
          fmt::format("{}: {} is NaN, infinite or too large to square, at time {}", discrete.file,
                      placed ? name : "the displacement", errors.time);
    } else if (with_probes) {
      errors.probes.push_back(
          make_probe(discrete, field, result.is_deformed(traits(field.quantity).region())));
    }
    if (subdomain.under_integrated && !field.on_cells && !discrete.against_interpolant) {
      errors.warnings.push_back(
          fmt::format("the cells are far too large for {}, so its norms are rough; fsi-analytic "
                      "info gives a cell size",
                      name));
    }
  }
}

}  // namespace

StepErrors measure_step(const Result& result, std::size_t series, std::size_t step,
                        bool with_probes) {
  const Snapshot snapshot = result.read(series, step);
  StepErrors errors{.time = snapshot.time,
                    .warnings = snapshot.warnings,
                    .sources = {snapshot.sources.begin(), snapshot.sources.end()},
                    .missing = snapshot.missing,
                    .omissions = snapshot.omissions};
  for (const DiscreteFields& discrete : snapshot.parts) {
    concerning(discrete.file, [&] { add_fields(errors, result, discrete, with_probes); });
  }
  for (const auto& [quantity, source] : result.matches()) {
    if (source.series != series || quantity == Quantity::mesh_displacement ||
        errors.quantities.contains(quantity) || std::ranges::count(errors.missing, quantity) > 0)
      continue;
    refuse("{}: it lacks {}, which an earlier step has",
           result.series()[series].steps[step].label(), traits(quantity).name);
  }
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
