// This is the active-set method of Stark and Parker, "Bounded-variable least-squares" (1995). It
// minimises f = x·G x + 2 b·x, which is |r + A x|² - |r|², and whose gradient is 2 g = 2 (G x + b).
#include "diagnosis/bounded_minimum.hpp"

#include <numeric>

namespace fsi_analytic {
namespace {

/// Returns the step that makes g zero for the unknowns that are not held, by Gauss-Jordan
/// elimination. G is positive definite, so it needs no pivoting.
std::vector<double> newton_step(std::vector<std::vector<double>> gram, std::vector<double> g,
                                const std::vector<bool>& held) {
  for (std::size_t k = 0; k < g.size(); ++k) {
    for (std::size_t i = 0; i < g.size(); ++i) {
      if (held[k] || i == k) continue;
      const double multiple = gram[i][k] / gram[k][k];
      for (std::size_t j = k; j < g.size(); ++j) gram[i][j] -= multiple * gram[k][j];
      g[i] -= multiple * g[k];
    }
  }
  for (std::size_t k = 0; k < g.size(); ++k) g[k] = held[k] ? 0 : -g[k] / gram[k][k];
  return g;
}

/// Moves x by the step, or until an unknown meets its bound, and then holds that one. Returns
/// whether the whole step was taken.
bool take_step(std::vector<double>& x, const std::vector<double>& step,
               const std::vector<Range>& bounds, std::vector<bool>& held) {
  double share = 1;
  std::size_t blocked = 0;
  for (std::size_t i = 0; i < x.size(); ++i) {
    const double room = (step[i] > 0 ? bounds[i].high : bounds[i].low) - x[i];
    if (!(std::abs(room) < share * std::abs(step[i]))) continue;
    share = std::abs(room / step[i]);
    blocked = i;
  }
  for (std::size_t i = 0; i < x.size(); ++i) x[i] += share * step[i];
  if (share < 1) held[blocked] = true;
  return share == 1;
}

}  // namespace

std::vector<double> bounded_minimum(std::vector<std::vector<double>> gram,
                                    const std::vector<double>& b,
                                    const std::vector<Range>& bounds) {
  std::vector<double> x(b.size());
  for (std::size_t i = 0; i < x.size(); ++i) {
    gram[i][i] = (1 + 1e-10) * gram[i][i] + 1e-200;  // G is now definite, despite rounding.
    x[i] = std::clamp(0.0, bounds[i].low, bounds[i].high);
  }
  std::vector<bool> held(x.size());
  std::vector<double> g(x.size());
  for (double least = std::numeric_limits<double>::infinity();;) {
    const auto update_gradient = [&] {
      for (std::size_t i = 0; i < x.size(); ++i)
        g[i] = std::inner_product(x.begin(), x.end(), gram[i].begin(), b[i]);
    };
    update_gradient();
    if (!take_step(x, newton_step(gram, g, held), bounds, held)) continue;
    update_gradient();

    // The free unknowns are now at their best. Release the held one that pulls inwards the most.
    double f = 0;
    std::pair<double, std::size_t> strongest{0, 0};
    for (std::size_t i = 0; i < x.size(); ++i) {
      f += x[i] * (g[i] + b[i]);
      const double pull = x[i] > bounds[i].middle() ? g[i] : -g[i];
      if (held[i]) strongest = std::max(strongest, {pull / std::sqrt(gram[i][i]), i});
    }
    // Each release lowers f, so no active set recurs. If f has not fallen, the pull was rounding.
    if (!(strongest.first > 0 && f < least)) return x;
    least = f;
    held[strongest.second] = false;
  }
}

}  // namespace fsi_analytic
