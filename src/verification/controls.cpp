#include "verification/controls.hpp"

#include <numbers>

#include "support/same_time.hpp"

namespace fsi_analytic {
namespace {

/// Multiples of the golden ratio fill the unit interval evenly, and fall in step with no period.
double golden_fraction(std::size_t i) {
  return std::fmod(static_cast<double>(i) * std::numbers::phi, 1);
}

/// Undeformed points that are spread over a support.
std::vector<Vec3> points_in(Support support, const Model& model) {
  constexpr std::size_t count = 100;
  const Geometry& geometry = model.parameters.geometry;
  const double low = support == Support::fluid ? 0 : geometry.inner;
  const double high = support == Support::solid ? geometry.outer : geometry.inner;
  std::vector<Vec3> points(count);
  for (std::size_t i = 0; i < count; ++i)
    points[i] = model.placement.point(std::lerp(low, high, (static_cast<double>(i) + 0.5) / count),
                                      geometry.length * golden_fraction(i));
  return points;
}

/// The instants at which a run was measured, or a sample of them if there are many.
std::vector<double> instants_of(const ErrorReport& run) {
  constexpr std::size_t most = 64;
  const double spacing = std::isnan(run.spacing) ? run.dt : run.spacing;
  const double count = std::fmax(1, std::round((run.to - run.from) / spacing));
  std::vector<double> instants;
  for (std::size_t i = 0; static_cast<double>(i) < std::min<double>(count, most); ++i) {
    const double back =
        count > most ? std::floor(count * golden_fraction(i)) : static_cast<double>(i);
    instants.push_back(run.to + run.options.shift.with_step(run.dt) -
                       (back > 0 ? back * spacing : 0));
  }
  return instants;
}

/// The root mean square errors of the two controls over some instants.
struct ControlErrors {
  ControlErrors(const LoadedCase& loaded, Quantity quantity, const std::vector<double>& instants) {
    const std::vector<Vec3> points = points_in(traits(quantity).support, loaded.model());
    const auto exact_at = [&](double time) {
      return exact_values(loaded.model(), quantity, {}, points, time);
    };
    const std::vector<double> initial = exact_at(loaded.description.times.front());
    for (const double time : instants) {
      const std::vector<double> exact = exact_at(time);
      for (std::size_t i = 0; i < exact.size(); ++i) {
        zeros = std::hypot(zeros, exact[i] / std::sqrt(instants.size()));
        held = std::hypot(held, (exact[i] - initial[i]) / std::sqrt(instants.size()));
      }
    }
  }

  double zeros = 0;
  double held = 0;
};

}  // namespace

bool equals_exact_values(const QuantityErrors& errors) {
  // Our own formulas are right to 4e-14, and so two evaluations may differ by a few times that.
  return errors.at_nodes <= std::max(1e-13, 2 * errors.rounding);
}

std::optional<Objection> compare_with_controls(const Verification& study, Quantity quantity) {
  constexpr double far_better = 4;  // It takes one more level of a second-order method.
  constexpr double nothing = 1e-6;  // Six digits of a time can change the solution by this much.
  const ErrorReport& run = study.finest();
  const QuantityErrors& errors = run.errors.at(quantity);
  if (std::isnan(run.to)) return std::nullopt;
  const std::vector<double>& times = study.loaded.description.times;
  std::vector<double> period(8);
  for (std::size_t i = 0; i < period.size(); ++i)
    period[i] = times.front() + golden_fraction(i + 1) * study.loaded.model().family->period();
  const ControlErrors usual(study.loaded, quantity, period);
  const ControlErrors here(study.loaded, quantity, instants_of(run));
  const double error = errors.scaled * std::max(here.zeros, smallest_size * usual.zeros);
  const auto is_something = [&](double control) { return control > nothing * usual.zeros; };
  const auto is_beaten = [&](double control) {
    return is_something(control) && !(far_better * error > control);
  };

  // A steady field is its own initial state, and a static solve at the start has none.
  const bool is_at_start = same_time(run.to, times.front(), no_value);
  const bool could_be_held =
      is_something(usual.held) && times.size() > 1 && (!is_at_start || is_transient(study));
  const bool beats_zeros = usual.zeros == 0 || is_beaten(here.zeros);
  if (beats_zeros && (!could_be_held || is_beaten(here.held))) return std::nullopt;

  const double control = beats_zeros ? here.held : here.zeros;
  const std::string idler = beats_zeros ? "only holds its initial state" : "only writes zeros";
  if (is_something(control)) {
    if (errors.scaled >= size_of_solution) return std::nullopt;  // That is a flaw of its own.
    return Objection{
        Verdict::inconclusive,
        fmt::format(
            "{} errs by {:.2g} times as much as in a solver that {}, and must err by less than "
            "{:.2g}; use finer levels, or times at which the solution has changed more",
            traits(quantity).name, error / control, idler, 1 / far_better)};
  }
  // No run can beat a control that is exact. But a solver that has worked has some error.
  const bool is_the_control = beats_zeros ? equals_exact_values(errors) : errors.is_zero;
  return Objection{is_the_control ? Verdict::failed : Verdict::inconclusive,
                   fmt::format("the exact solution {} at all measured instants, so a solver that "
                               "{} does as well; write more instants, or choose another time.end",
                               beats_zeros ? "equals its initial state" : "vanishes", idler)};
}

}  // namespace fsi_analytic
