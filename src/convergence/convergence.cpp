#include "convergence/convergence.hpp"

#include "convergence/comparable.hpp"
#include "convergence/curves.hpp"
#include "convergence/refinement.hpp"

namespace fsi_analytic {

double Convergence::step_exponent(Quantity quantity, std::size_t from, std::size_t to) const {
  const auto h = [&](const ErrorReport& run) {
    return against == Abscissa::h ? size(run, quantity) : run.errors.at(quantity).h;
  };
  return std::log(level(from).dt / level(to).dt) / std::log(h(level(from)) / h(level(to)));
}

bool Convergence::windows_differ() const {
  const auto differ = [](const ErrorReport& a, const ErrorReport& b) {
    return !same_level(a.to - a.from, b.to - b.from);
  };
  return std::ranges::adjacent_find(runs, differ) != runs.end();
}

const ErrorCurve* Convergence::find(Quantity quantity, Norm norm) const {
  const auto found = std::ranges::find_if(curves, [&](const ErrorCurve& curve) {
    return curve.quantity == quantity && curve.norm == norm;
  });
  return found == curves.end() ? nullptr : &*found;
}

double Convergence::size(const ErrorReport& run, Quantity quantity) const {
  if (against == Abscissa::dt) return run.dt;
  return cell_size(run, quantity,
                   sizes.contains(quantity) ? sizes.at(quantity) : &QuantityErrors::h);
}

double cell_size(const ErrorReport& run, Quantity quantity, CellSize size) {
  const double own = run.errors.at(quantity).*size;
  return std::isnan(own) ? run.errors.begin()->second.*size : own;
}

Convergence find_convergence(std::vector<ErrorReport> runs, double start,
                             std::optional<Abscissa> against, double floor) {
  require_comparable(runs, start);
  Convergence study{std::move(runs)};
  arrange_runs(study, against);
  study.curves = error_curves(study, floor);
  return study;
}

}  // namespace fsi_analytic
