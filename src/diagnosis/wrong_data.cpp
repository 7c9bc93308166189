// We do not know what a solver prescribes on a boundary. But in each direction it is the motion or
// the traction, so one of the two agrees with ours if the data are right.
#include "diagnosis/wrong_data.hpp"

#include "diagnosis/error_history.hpp"
#include "solution/parameters.hpp"

namespace fsi_analytic {
namespace {

/// A right solver usually stays within this multiple of the error of interpolation.
constexpr double over_interpolation = 10;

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
  constexpr double above_noise = 7;
  constexpr double over_residual = 4;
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
      const double relative = motion / std::sqrt(whole.exact / whole.volume);
      if (traction > above_noise * traction_noise(run, region, side) &&
          relative > over_interpolation * whole.relative(whole.interpolation_error) &&
          relative > over_residual * run.table.worst_share()) {
        mismatches.push_back(
            {boundary, i, relative,
             std::min(motion / std::sqrt(errors.motion_square / errors.volume),
                      traction / std::sqrt(errors.stress_square / errors.volume))});
      }
    }
  }
}

}  // namespace

std::vector<Finding> find_wrong_boundaries(const RunResiduals& run) {
  // A right load that follows the deformation differs from ours by a small part of the error.
  constexpr double least_score = 0.5;
  constexpr double of_the_best = 0.7;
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
  return findings;
}

std::optional<Finding> find_slow_wall_velocity(const Refinement& study) {
  constexpr double shortfall = 0.6;
  constexpr double comparable = 0.5;  // A far smaller error on the wall cannot cause the fluid's.
  constexpr Quantity on_wall = Quantity::interface_velocity;
  if (!study.lacks_order || study.levels.size() < 2) return std::nullopt;
  const Refinement::Level& fine = study.levels.back();
  const Refinement::Level& coarse = study.levels.end()[-2];
  const ErrorReport& report = fine.run->report;
  if (!report.has(on_wall) || !coarse.run->report.has(on_wall) ||
      !report.has(Quantity::fluid_velocity) || report.has(Quantity::solid_displacement))
    return std::nullopt;
  const auto mean_error = [](const ErrorReport& run, Quantity quantity) {
    const QuantityErrors& errors = run.errors.at(quantity);
    return errors.norms.absolute[slot(Norm::l2)] / std::sqrt(errors.volume);
  };
  const double error = mean_error(report, on_wall);
  const double order =
      std::log(mean_error(coarse.run->report, on_wall) / error) / std::log(coarse.size / fine.size);
  if (!(order < study.expected_order - shortfall &&
        error > comparable * mean_error(report, Quantity::fluid_velocity)))
    return std::nullopt;
  return Finding{
      "boundary.fluid_interface",
      fmt::format("The velocity that the wall gives the fluid is off by {:.3g}%, and that error "
                  "falls with order {:.1f} and not {:g}",
                  100 * report.errors.at(on_wall).scaled, order + 0.0, study.expected_order),
      "Look at the condition on the wall. One that takes the velocity from the mesh's last step, "
      "as "
      "OpenFOAM's movingWallVelocity does along the wall, has first order whatever the time "
      "scheme."};
}

std::optional<Finding> find_wrong_start(const RunResiduals& run) {
  constexpr double over_residual = 5;  // One step with wrong equations adds far less than that.
  constexpr double negligible = 1e-4;
  constexpr double early = 0.5;  // An error that has to grow starts far below its largest value.
  constexpr double one_step = 1.5;
  double least = std::max(negligible, over_residual * run.table.worst_share());
  for (const ErrorMap& map : run.errors)
    least = std::max(least, over_interpolation * map.whole.relative(map.whole.interpolation_error));
  const ErrorReport& report = run.measurement->report;
  const Run& source = *run.measurement->run;
  // The files may be many steps apart, and an ordinary error has grown after a part of a period.
  const double soon = std::min(one_step * report.dt, source.model().family->period() / 12);
  std::optional<Finding> finding;
  for (const Quantity quantity : state_quantities) {
    const std::vector<std::array<double, 2>> history = error_history(report, quantity);
    if (history.size() < 2 || inertia(source.model().parameters, traits(quantity).region()) == 0)
      continue;
    const auto [time, error] = history[0];
    const double largest = std::ranges::max(history, {}, [](auto& entry) { return entry[1]; })[1];
    if (!(time - source.loaded.description.times.front() < soon && error > least &&
          error > early * largest))
      continue;
    least = error;
    finding = {
        "initial",
        fmt::format("The error is there from the start: {} is off by {:.3g}% already at t = {:.6g}",
                    traits(quantity).name, 100 * error, time),
        "Look at the initial data, and at the earlier values that a scheme of several steps "
        "needs."};
  }
  return finding;
}

}  // namespace fsi_analytic
