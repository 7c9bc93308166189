// We do not know what a solver prescribes on a boundary. But in each direction it is the motion or
// the traction, so one of the two agrees with ours if the data are right.
#include "diagnosis/wrong_data.hpp"

#include "diagnosis/error_history.hpp"

namespace fsi_analytic {
namespace {

/// Returns the root mean square of an error over a boundary and over the instants.
double size_of(const BoundaryErrors::Series& series, const BoundaryErrors& errors) {
  const Eigen::Map<const Eigen::VectorXd> moments(series.data(), std::ssize(series));
  const double instants = static_cast<double>(series.size()) / BoundaryErrors::modes;
  return moments.norm() / std::sqrt(2 * instants) / (errors.volume / instants);
}

/// A solver that joins its ends has no data there, and the same error on both.
bool is_periodic(const BoundaryErrors& errors) {
  constexpr double alike = 0.2;
  double difference = 0;
  double size = 0;
  for (const Direction i : {axial, radial}) {
    BoundaryErrors::Series gap = errors.motion[slot(Place::inlet)][i];
    std::ranges::transform(gap, errors.motion[slot(Place::outlet)][i], gap.begin(), std::minus());
    difference = std::hypot(difference, size_of(gap, errors));
    size = std::hypot(size, size_of(errors.motion[slot(Place::inlet)][i], errors));
  }
  return difference < alike * size;
}

struct Mismatch {
  Boundary boundary;
  Direction direction;
  double motion;  ///< Over the exact motion's size in the region
  /// The lesser of the errors of the motion and the traction, each over its mean in the region
  double score;
};

/// Returns the traction by which a region's own residual can falsify that on a boundary.
double traction_noise(const RunResiduals& run, Region region, Place side) {
  const ResidualTable& table = run.table;
  const RegionSpan& span = table.functions.spans[slot(region)];
  const double instants =
      static_cast<double>(table.residual.size()) / static_cast<double>(table.functions.rows());
  const double area = run.boundaries[slot(region)].volume / instants /
                      (side <= Place::outlet ? span.along : span.across).width();
  return 2 * table.size_in(momentum_of(region), table.residual - run.interpolant) / area;
}

void add_mismatches(std::vector<Mismatch>& mismatches, const RunResiduals& run, Region region) {
  constexpr double above_noise = 5;
  const std::vector<Equation>& equations = run.table.functions.equations;
  const auto is_checked = [&](Equation equation) {
    return std::ranges::count(equations, equation) > 0;
  };
  if (!is_checked(momentum_of(region))) return;
  const BoundaryErrors& errors = run.boundaries[slot(region)];
  const ErrorIntegrals& whole = run.errors[slot(region)].whole;
  const bool is_alone = run.errors[1 - slot(region)].whole.volume == 0;
  for (const Boundary& boundary : possible_boundaries()) {
    const Place side = boundary.place;
    if (boundary.region != region || (side == Place::interface && !is_alone) ||
        (side <= Place::outlet && is_periodic(errors)))
      continue;
    for (const Direction i : {axial, radial}) {
      const double motion = size_of(errors.motion[slot(side)][i], errors);
      const double traction = size_of(errors.traction[slot(side)][i], errors);
      if (traction > above_noise * traction_noise(run, region, side) &&
          motion > std::sqrt(whole.interpolation_error / whole.volume)) {
        mismatches.push_back(
            {boundary, i, motion / std::sqrt(whole.exact / whole.volume),
             std::min(motion / std::sqrt(errors.motion_square / errors.volume),
                      traction / std::sqrt(errors.stress_square / errors.volume))});
      }
    }
  }
}

}  // namespace

std::vector<Finding> find_wrong_data(const RunResiduals& run) {
  // A right load that follows the deformation differs from ours by a small part of the error.
  constexpr double least_score = 0.2;
  constexpr double of_the_best = 0.6;
  std::vector<Mismatch> mismatches;
  for (const Region region : both_regions) add_mismatches(mismatches, run, region);
  std::ranges::stable_sort(mismatches, std::greater(), &Mismatch::score);
  std::vector<Finding> findings;
  for (const auto& [boundary, direction, motion, score] : mismatches) {
    const std::string fault = "boundary." + boundary.name();
    if (score < std::max(least_score, of_the_best * mismatches[0].score) ||
        std::ranges::count(findings, fault, &Finding::fault) > 0)
      continue;
    findings.push_back(
        {fault,
         fmt::format(
             "The equations hold, but on {} neither the traction nor the motion {} the axis is "
             "ours; {} is off by {:.3g}% there",
             boundary.name(), direction == axial ? "along" : "across",
             traits(motion_of(boundary.region)).name, 100 * motion),
         "Look at the boundary condition there: at its data, at their instant, and at the normal "
         "and area of a load."});
  }
  if (!findings.empty()) return findings;

  constexpr double over_interpolation = 10;  // A right solver stays within this factor of it.
  double explicable = 0;
  for (const ErrorMap& map : run.errors)
    explicable = std::max(explicable,
                          over_interpolation * map.whole.relative(map.whole.interpolation_error));
  if (std::optional<Finding> start = find_wrong_start(*run.measurement, std::max(explicable, 1e-4)))
    findings.push_back(std::move(*start));
  return findings;
}

}  // namespace fsi_analytic
