#include "solution/expression.hpp"

namespace fsi_analytic {
namespace {

template <std::size_t N>
Derivatives<N> by_chain_rule(const Operation::Partials& f, const Derivatives<N>& a,
                             const Derivatives<N>& b, bool with_hessian) {
  Derivatives<N> result{f.value};
  for (std::size_t i = 0; i < N; ++i) {
    result.gradient[i] = f.a * a.gradient[i] + f.b * b.gradient[i];
    const double with_a = f.aa * a.gradient[i] + f.ab * b.gradient[i];
    const double with_b = f.ab * a.gradient[i] + f.bb * b.gradient[i];
    for (std::size_t j = 0; with_hessian && j < N; ++j) {
      result.hessian[i][j] = f.a * a.hessian[i][j] + f.b * b.hessian[i][j] +
                             with_a * a.gradient[j] + with_b * b.gradient[j];
    }
  }
  return result;
}

}  // namespace

template <std::size_t N>
Derivatives<N> Expression::at(const std::array<double, N>& variables, bool with_hessian) const {
  thread_local std::vector<Derivatives<N>> results;
  results.clear();
  for (const Operation& step : operations) {
    Derivatives<N> result{step.number};
    if (step.rule != nullptr) {
      const Derivatives<N>& a = results[step.a];
      const Derivatives<N>& b = results[step.b];
      result = by_chain_rule(step.rule(a.value, b.value), a, b, with_hessian);
    } else if (step.variable >= 0) {
      result.value = variables.at(step.variable);
      result.gradient.at(step.variable) = 1;
    }
    results.push_back(result);
  }
  return results.back();
}

template Derivatives<1> Expression::at(const std::array<double, 1>&, bool) const;
template Derivatives<5> Expression::at(const std::array<double, 5>&, bool) const;

}  // namespace fsi_analytic
