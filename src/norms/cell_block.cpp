#include "norms/cell_block.hpp"

#include <numbers>
#include "support/simd.hpp"

namespace fsi_analytic {
namespace {

Pack inner(const Pack3& a, const Pack3& b) { return a[0] * b[0] + a[1] * b[1] + a[2] * b[2]; }

Pack3 wedge(const Pack3& a, const Pack3& b) {
  return {a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]};
}

Pack3 load3(CellBlock::Columns columns, std::size_t point) {
  return {Pack::load(&columns[0][point * lanes]), Pack::load(&columns[1][point * lanes]),
          Pack::load(&columns[2][point * lanes])};
}

Pack3 scaled3(const Pack& factor, const Pack3& a) {
  return {factor * a[0], factor * a[1], factor * a[2]};
}

template <bool ByTaylor>
void place_points(CellBlock& block, const Pack* nodes, const Pack& share) {
  const PackedRule& rule = *block.rule;
  const int dimension = ByTaylor ? 3 : rule.dimension;
  for (std::size_t i = 0, first = block.first, count = block.count; i < count; ++i) {
    const std::array x{rule.interpolate<ByTaylor>(first + i, nodes, 0),
                       rule.interpolate<ByTaylor>(first + i, nodes, 1),
                       rule.interpolate<ByTaylor>(first + i, nodes, 2)};
#pragma GCC unroll 3
    for (std::size_t c = 0; c < 3; ++c) x[c].value.store(&block.exact.position[c][i * lanes]);
    const auto tangent = [&](std::size_t k) {
      return Pack3{x[0].slopes[k], x[1].slopes[k], x[2].slopes[k]};
    };
    const Pack3 normal = wedge(tangent(0), tangent(1));
    const Pack3 third = dimension < 3 ? normal : tangent(2);
    const Pack determinant = inner(normal, third);
    Pack size = larger(determinant, -determinant);
    if (dimension < 3) size = sqrt(dimension == 2 ? determinant : inner(tangent(0), tangent(0)));
    const Pack inverse = inverse_or_zero(determinant);
    block.metrics[i] = {size * share * rule.points[first + i].weight,
                        {scaled3(inverse, wedge(tangent(1), third)),
                         scaled3(inverse, wedge(third, tangent(0))), scaled3(inverse, normal)}};
  }
}

/// Makes each point stand for its circle. The third reference coordinate becomes the angle.
void revolve_points(CellBlock& block) {
  const Placement& tube = *block.revolved_about;
  for (std::size_t i = 0; i < block.exact.count; ++i) {
    const Vec3 offset = tube.offset(block.exact.point(i));
    const Vec3 angle_gradient = cross(tube.axis, offset) / dot(offset, offset);
    CellBlock::Metric& metric = block.metrics[i / lanes];
    metric.weight.lane[i % lanes] *= 2 * std::numbers::pi * norm(offset);
    for (std::size_t c = 0; c < 3; ++c) metric.dual[2][c].lane[i % lanes] = angle_gradient[c];
  }
}

/// |grad f - exact|²
Pack slope_error(const Pack3& slopes, const CellBlock::Metric& metric, const Pack3& exact) {
  const auto at = [&](std::size_t c) {
    return slopes[0] * metric.dual[0][c] - exact[c] + slopes[1] * metric.dual[1][c] +
           slopes[2] * metric.dual[2][c];
  };
  const Pack3 error{at(0), at(1), at(2)};
  return inner(error, error);
}

template <bool ByTaylor, bool Revolved>
void add_vector_at_points(const CellBlock& __restrict block, Totals& __restrict totals,
                          const Pack* __restrict coefficients, CellBlock::Columns __restrict values,
                          CellBlock::Columns __restrict gradients) {
  for (std::size_t i = 0; i < block.count; ++i) {
    const auto component = [&](std::size_t c) {
      return block.rule->interpolate<ByTaylor>(block.first + i, coefficients, c);
    };
    const CellBlock::Metric& metric = block.metrics[i];
    Pack errors = 0;
    Pack exact = 0;
    Pack slopes = 0;
    Pack exact_slopes = 0;
#pragma GCC unroll 3
    for (std::size_t c = 0; c < 3; ++c) {
      Jet f = component(c);
      if constexpr (Revolved) {  // A vector turns with the angle.
        const Vec3& axis = block.revolved_about->axis;
        f.slopes[2] = wedge({axis[0], axis[1], axis[2]},
                            {component(0).value, component(1).value, component(2).value})[c];
      }
      const Pack value = Pack::load(&values[c][i * lanes]);
      errors += (f.value - value) * (f.value - value);
      exact += value * value;
      const Pack3 gradient = load3(gradients + 3 * c, i);
      slopes += slope_error(f.slopes, metric, gradient);
      exact_slopes += inner(gradient, gradient);
    }
    totals.add_squares(metric.weight, errors, exact);
    totals.slope += metric.weight * slopes;
    totals.exact_slope += metric.weight * exact_slopes;
  }
}

template <bool ByTaylor>
void add_pressure_at_points(const CellBlock& __restrict block, Totals& __restrict totals,
                            const Pack* __restrict coefficients,
                            CellBlock::Columns __restrict values,
                            CellBlock::Columns __restrict gradients) {
  for (std::size_t i = 0; i < block.count; ++i) {
    const Jet f = block.rule->interpolate<ByTaylor>(block.first + i, coefficients, 0);
    const CellBlock::Metric& metric = block.metrics[i];
    const Pack exact = Pack::load(&values[0][i * lanes]);
    const Pack3 gradient = load3(gradients, i);
    const Pack error = f.value - exact;
    totals.size += metric.weight;
    totals.error += metric.weight * error;
    totals.square += metric.weight * error * error;
    totals.exact += metric.weight * exact * exact;
    totals.slope += metric.weight * slope_error(f.slopes, metric, gradient);
    totals.exact_slope += metric.weight * inner(gradient, gradient);
    totals.high = larger(totals.high, error);
    totals.minus_low = larger(totals.minus_low, -error);
    totals.exact_peak = larger(totals.exact_peak, larger(exact, -exact));
  }
}

FSI_ANALYTIC_VECTORISED [[gnu::flatten]] void place_any(CellBlock& block, const Pack* nodes,
                                                        const Pack& share) {
  if (block.rule->by_taylor) return place_points<true>(block, nodes, share);
  place_points<false>(block, nodes, share);
}

FSI_ANALYTIC_VECTORISED [[gnu::flatten]] void add_any_vector(const CellBlock& block, Totals& totals,
                                                             const Pack* coefficients,
                                                             CellBlock::Columns values,
                                                             CellBlock::Columns gradients) {
  if (block.rule->by_taylor)
    return add_vector_at_points<true, false>(block, totals, coefficients, values, gradients);
  if (block.revolved_about != nullptr)
    return add_vector_at_points<false, true>(block, totals, coefficients, values, gradients);
  add_vector_at_points<false, false>(block, totals, coefficients, values, gradients);
}

FSI_ANALYTIC_VECTORISED [[gnu::flatten]] void add_any_pressure(const CellBlock& block,
                                                               Totals& totals,
                                                               const Pack* coefficients,
                                                               CellBlock::Columns values,
                                                               CellBlock::Columns gradients) {
  if (block.rule->by_taylor)
    return add_pressure_at_points<true>(block, totals, coefficients, values, gradients);
  add_pressure_at_points<false>(block, totals, coefficients, values, gradients);
}

}  // namespace

void CellBlock::place(const Pack* nodes, const Pack& share) {
  exact.count = count * lanes;
  place_any(*this, nodes, share);
  if (revolved_about != nullptr) revolve_points(*this);
}

void CellBlock::add_vector(Totals& totals, const Pack* coefficients, Columns values,
                           Columns gradients) const {
  add_any_vector(*this, totals, coefficients, values, gradients);
}

void CellBlock::add_pressure(Totals& totals, const Pack* coefficients, Columns values,
                             Columns gradients) const {
  add_any_pressure(*this, totals, coefficients, values, gradients);
}

void CellBlock::add_values(Totals& totals, const Pack* coefficients,
                           std::span<const double> values) const {
  const std::size_t width = values.size() / exact.count;
  for (std::size_t i = 0; i < count; ++i) {
    Pack errors = 0;
    Pack squares = 0;
    for (std::size_t c = 0; c < width; ++c) {
      const Pack found = (rule->by_taylor ? rule->interpolate<true>(first + i, coefficients, c)
                                          : rule->interpolate<false>(first + i, coefficients, c))
                             .value;
      Pack value = 0;
      for (std::size_t lane = 0; lane < lanes; ++lane)
        value.lane[lane] = values[(i * lanes + lane) * width + c];
      errors += (found - value) * (found - value);
      squares += value * value;
    }
    totals.add_squares(metrics[i].weight, errors, squares);
  }
}

}  // namespace fsi_analytic
