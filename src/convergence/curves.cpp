#include "convergence/curves.hpp"

#include <algorithm>
#include <cmath>

#include "support/names.hpp"

namespace fsi_analytic {
namespace {

/// The relative error that rounding in double precision can reach in a solve.
constexpr double rounding_level = 1e-11;

bool is_rounding(const QuantityErrors& errors, Norm norm) {
  // A gradient magnifies rounding, so an exact field counts as exact in every norm.
  return std::fmin(errors.scaled, errors.norms.relative[slot(norm)]) <= rounding_level ||
         errors.norms.absolute[slot(Norm::l2)] == 0;
}

void add_orders(ErrorCurve& curve) {
  constexpr double no_order = 0.25;  // Halving the size then takes less than a sixth off the error.
  constexpr double clear_drop = 0.6;  // Of the best order so far: from 3 to 2 is none, to 1.5 is.
  double best = 0;
  for (std::size_t i = 0; i + 1 < curve.sizes.size(); ++i) {
    double order = no_value;
    if (!curve.exact && !same_level(curve.sizes[i], curve.sizes[i + 1]))
      order =
          fitted_order(std::span(curve.sizes).subspan(i, 2), std::span(curve.errors).subspan(i, 2));
    curve.pairwise.push_back(order);
    curve.flat.push_back(order < no_order || order < clear_drop * best);
    best = std::fmax(best, order);
  }
  if (!curve.exact && !same_level(curve.sizes.front(), curve.sizes.back()))
    curve.fitted = fitted_order(curve.sizes, curve.errors);
}

/// Neither a solver's tolerance nor rounding falls like this, so such errors have an order however
/// small they are.
bool falls_steadily(const ErrorCurve& curve) {
  constexpr double lowest_order = 0.5;
  constexpr double steady_within = 0.3;
  const auto is_steady = [&](double order) {
    return order > lowest_order && std::abs(order - curve.fitted) < steady_within;
  };
  return curve.pairwise.size() > 1 && std::ranges::all_of(curve.pairwise, is_steady);
}

/// Errors below `given_floor` are put down to the solver's tolerance. Errors below ten times their
/// file's precision are put down to rounding.
void find_floor(const Convergence& study, ErrorCurve& curve, double given_floor) {
  constexpr double rounding_shows = 10;
  // Files with fewer digits than this cannot show that a field is right.
  constexpr double highest_floor = 1e-5;
  curve.above_floor = curve.exact ? 0 : curve.sizes.size();
  curve.floor = given_floor;
  if (falls_steadily(curve)) return;
  for (; curve.above_floor > 0; --curve.above_floor) {
    const QuantityErrors& errors = study.level(curve.above_floor - 1).errors.at(curve.quantity);
    const double floor =
        std::max(given_floor, std::min(rounding_shows * errors.rounding, highest_floor));
    if (!(errors.scaled <= floor)) return;
    curve.floor = std::max(curve.floor, floor);
  }
}

ErrorCurve make_curve(const Convergence& study, Quantity quantity, Norm norm, double floor) {
  ErrorCurve curve{.quantity = quantity, .norm = norm, .exact = true};
  for (const std::size_t i : study.sequence) {
    const QuantityErrors& errors = study.runs[i].errors.at(quantity);
    curve.sizes.push_back(study.size(study.runs[i], quantity));
    curve.errors.push_back(errors.norms.absolute[slot(norm)]);
    curve.exact &= is_rounding(errors, norm);
    curve.finest_scaled = errors.scaled;
  }
  add_orders(curve);
  find_floor(study, curve, floor);
  return curve;
}

}  // namespace

std::string curve_name(Quantity quantity, Norm norm) {
  return norm == Norm::l2 ? traits(quantity).name
                          : fmt::format("{}.{}", traits(quantity).name, name(norm));
}

std::string ErrorCurve::describe_floor() const {
  if (is_of_changes()) return "unchanged by the time step";
  if (exact) return "exact to rounding";
  return fmt::format("right to {:.1g} of the solution (--floor)", floor);
}

double fitted_order(std::span<const double> sizes, std::span<const double> errors) {
  double mean = 0;
  for (const double size : sizes) mean += std::log(size) / static_cast<double>(sizes.size());
  double covariance = 0;
  double variance = 0;
  for (std::size_t i = 0; i < sizes.size(); ++i) {
    covariance += (std::log(sizes[i]) - mean) * std::log(errors[i]);
    variance += std::pow(std::log(sizes[i]) - mean, 2);
  }
  return std::isfinite(covariance / variance) ? covariance / variance : no_value;
}

std::vector<ErrorCurve> error_curves(const Convergence& study, double floor) {
  std::vector<ErrorCurve> curves;
  for (const Quantity quantity : all_quantities()) {
    if (!study.all_have(quantity)) continue;
    for (const Norm norm : all_norms) {
      const auto known = [&](const ErrorReport& run) {
        return !run.failures.empty() ||
               !std::isnan(run.errors.at(quantity).norms.absolute[slot(norm)]);
      };
      if (std::ranges::all_of(study.runs, known))
        curves.push_back(make_curve(study, quantity, norm, floor));
    }
  }
  if (curves.empty()) refuse("the runs have no quantity in common");
  return curves;
}

}  // namespace fsi_analytic
