#include "norms/quantity_total.hpp"

#include <algorithm>
#include <cmath>

#include "support/names.hpp"

namespace fsi_analytic {

void NormSum::add(const Sums& sums, double constant, double weight) {
  error_ = {error_[0] + weight * sums.square(constant), error_[1] + weight * sums.slope,
            std::max(error_[2], sums.peak(constant))};
  exact_ = {exact_[0] + weight * sums.exact, exact_[1] + weight * sums.exact_slope,
            std::max(exact_[2], sums.exact_peak)};
  measure_ += weight * sums.size;
}

Norms NormSum::norms() const {
  Norms norms;
  for (const Norm norm : all_norms) {
    const auto finish = [&](const auto& totals) {
      return norm == Norm::max ? totals[slot(norm)] : std::sqrt(totals[slot(norm)]);
    };
    norms.absolute[slot(norm)] = finish(error_);
    if (finish(exact_) > 0) norms.relative[slot(norm)] = finish(error_) / finish(exact_);
  }
  return norms;
}

double NormSum::scaled_error(double typical_size) const {
  const double size =
      std::max(std::sqrt(exact_[0]), smallest_size * typical_size * std::sqrt(measure_));
  return size > 0 ? std::sqrt(error_[0]) / size : no_value;
}

void QuantityTotal::add(const FieldError& error, double constant, double weight) {
  over_cells.add(error.over_cells, constant, weight);
  at_sites.add(error.at_sites, constant, weight);
  roundings.push_back(error.rounding);
  is_zero &= error.is_zero;
}

void QuantityTotal::finish(QuantityErrors& errors, const Model& model) {
  errors.norms = over_cells.norms();
  errors.scaled = over_cells.scaled_error(probes.empty() ? 0 : typical_size(model, probes.back()));
  errors.at_nodes = at_sites.norms().relative[slot(Norm::l2)];
  errors.is_zero = is_zero;

  // The median is taken, since a step whose exact values are round numbers seems to have few
  // digits.
  std::ranges::sort(roundings);
  errors.rounding = roundings.at(roundings.size() / 2);
  // Values that were really rounded so could not be this close.
  constexpr double luckiest_rounding = 1e-3;
  if (errors.scaled < luckiest_rounding * errors.rounding) errors.rounding = float64_rounding;
}

}  // namespace fsi_analytic
