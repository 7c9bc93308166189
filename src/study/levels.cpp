#include "study/levels.hpp"

#include <algorithm>
#include <cmath>

#include "case/times.hpp"
#include "solution/parameters.hpp"

namespace fsi_analytic {
namespace {

/// The case's own, or enough for the scheme's error to fall at its order.
double coarsest_steps(const Model& model, const std::vector<double>& times, double time_order) {
  const double per_cycle = time_order < 1.5 ? 32 : 10;
  const double cycles =
      (times.back() - times.front()) * model.family->highest_harmonic() / model.family->period();
  return std::max(static_cast<double>(times.size() - 1),
                  std::ceil(per_cycle * cycles * (1 - 1e-9)));
}

std::vector<double> equal_steps(double start, double end, double steps) {
  constexpr double most = 1e6;
  if (steps > most)
    refuse(
        "the finest level would take {:.3g} steps, and the limit is {:g}; give fewer --levels, a "
        "shorter time.end or a higher --time-order",
        steps, most);
  return evenly_spaced(start, end, static_cast<std::size_t>(steps));
}

}  // namespace

std::vector<LevelSize> plan_levels(const Model& model, const std::vector<double>& case_times,
                                   const LevelOptions& options) {
  if (options.count < 2) refuse("--levels is {}; an order takes at least 2", options.count);
  if (!(options.space_order > 0 && options.time_order > 0))
    refuse("--space-order and --time-order must be positive");
  if (case_times.size() == 1 && options.vary == Vary::time)
    refuse("--vary time needs a case with more than one instant");
  const bool keeps_times = options.vary == Vary::space && options.region &&
                           inertia(model.parameters, *options.region) == 0;
  const int last = options.count - 1;
  std::vector<LevelSize> levels;
  for (int level = 0; level <= last; ++level) {
    LevelSize& size = levels.emplace_back(
        LevelSize{1 << (options.vary == Vary::time ? last : level), case_times});
    if (case_times.size() == 1 || keeps_times) continue;
    double halvings =
        (options.vary == Vary::space ? last : level) * options.space_order / options.time_order;
    if (options.vary == Vary::time) halvings = level;
    const double steps =
        std::round(coarsest_steps(model, case_times, options.time_order) * std::exp2(halvings));
    size.times = equal_steps(case_times.front(), case_times.back(), steps);
  }
  return levels;
}

}  // namespace fsi_analytic
