#include "norms/rule_choice.hpp"

#include "norms/packed_rule.hpp"

namespace fsi_analytic {
namespace {

/// For each of some parts of a sample, the sums of each field.
using SumsByPart = std::vector<std::vector<Sums>>;

SumsByPart integrate_parts(const Integrand& integrand, std::span<const Index> sample, int degree) {
  SumsByPart parts;
  for (std::size_t first = 0; first < sample.size(); first += lanes)
    parts.push_back(integrate_cells(integrand, sample.subspan(first, lanes), degree));
  return parts;
}

/// The parts' differences are added by their sizes, since they may cancel by chance in a sample.
bool agree(const SumsByPart& found, const SumsByPart& safe, std::size_t index,
           const NodalField& field, double least_of_peak) {
  constexpr double tolerance = 1e-4;  // It holds for the squares, so the norms have half of it.
  constexpr double rounding = 1e-22;  // No rule can settle a square that is this small.
  Sums whole;
  double of_squares = 0;
  double of_slopes = 0;
  double peak = field.peak_at_nodes;
  for (std::size_t part = 0; part < safe.size(); ++part) {
    const Sums& ours = found[part][index];
    const Sums& right = safe[part][index];
    whole.add(right);
    of_squares += std::abs(ours.square(field.offset) - right.square(field.offset));
    of_slopes += std::abs(ours.slope - right.slope);
    peak = std::max(peak, ours.peak(field.offset));
  }
  if (whole.spread <= rounding * whole.exact) return true;
  // A field without a gradient has NaN for its slope, which passes here.
  return of_squares <= tolerance * whole.spread && !(of_slopes > tolerance * whole.slope) &&
         peak >= least_of_peak * whole.peak(field.offset);
}

}  // namespace

int choose_degree(Integrand integrand, const CellBatch& batch) {
  if (batch.sample.empty()) return batch.safe_degree;
  for (NodalField& field : integrand.fields) field.by_cell = {};
  const Element& element = integrand.discrete.subdomain->elements().element(batch.cells[0]);
  const SumsByPart safe = integrate_parts(integrand, batch.sample, batch.safe_degree);
  const auto points_of = [&](int degree) { return packed_rule(element, degree).points.size(); };
  // The least degree integrates the square of the first term that the element lacks.
  const int least = 2 * element.order + 2;
  for (int degree = least; degree < batch.safe_degree; ++degree) {
    if (points_of(degree) == points_of(degree + 1) || !is_useful_degree(element, degree)) continue;
    const SumsByPart found = integrate_parts(integrand, batch.sample, degree);
    // From two degrees more on, the points are dense enough to come near the largest error.
    const double least_of_peak = degree < least + 2 ? 0.93 : 0;
    bool is_enough = true;
    for (std::size_t i = 0; i < integrand.fields.size(); ++i)
      is_enough &= agree(found, safe, i, integrand.fields[i], least_of_peak);
    if (is_enough) return degree;
  }
  return batch.safe_degree;
}

}  // namespace fsi_analytic
