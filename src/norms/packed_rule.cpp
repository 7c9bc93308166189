#include "norms/packed_rule.hpp"

#include "mesh/element/quadrature.hpp"
#include "support/memo.hpp"
#include "support/simd.hpp"

namespace fsi_analytic {
namespace {

PackedRule pack_rule(const Element& element, int degree) {
  const Rule rule = compact_rule(element.shape, degree);
  const Tabulation basis = tabulate(element, rule.points);
  PackedRule packed{basis.nodes, element.dimension(),
                    element.shape == Shape::tetrahedron && element.order == 2 && basis.nodes == 10};
  for (std::size_t point = 0; point < basis.points; ++point) {
    const auto [x, y, z] = rule.points[point];
    packed.points.push_back({{x, y, z}, rule.weights[point]});
    for (std::size_t node = 0; node < packed.nodes; ++node) {
      const auto [by_x, by_y, by_z] = basis.gradient(node, point);
      packed.basis.push_back({basis.value(node, point), by_x, by_y, by_z});
    }
  }
  return packed;
}

/// Replaces the values at the ten nodes with the terms that PackedRule::taylor() takes.
void to_taylor(Pack* values) {
  const auto f = [&](std::size_t node) { return values[node] - values[0]; };
  const std::array terms{
      4 * f(4) - f(1),          4 * f(6) - f(2),          4 * f(7) - f(3),
      4 * (f(1) - 2 * f(4)),    4 * (f(2) - 2 * f(6)),    4 * (f(3) - 2 * f(7)),
      4 * (f(5) - f(4) - f(6)), 4 * (f(8) - f(4) - f(7)), 4 * (f(9) - f(6) - f(7))};
#pragma GCC unroll 9
  for (std::size_t i = 0; i < terms.size(); ++i) values[i + 1] = terms[i];
}

FSI_ANALYTIC_VECTORISED [[gnu::flatten]] void gather_lanes(const PackedRule& rule,
                                                           Pack* coefficients, const double* values,
                                                           std::size_t width,
                                                           const LaneNodes& cells, double offset) {
  const std::size_t nodes = rule.nodes;
  for (std::size_t i = 0; i < nodes; ++i) {
    const auto at = [&](std::size_t lane) { return values + cells[lane][i] * width; };
    const std::array rows{at(0), at(1), at(2), at(3)};
    for (std::size_t c = 0; c < width; ++c)
      coefficients[c * nodes + i].lane =
          Pack::Vector{rows[0][c], rows[1][c], rows[2][c], rows[3][c]} - offset;
  }
  for (std::size_t c = 0; rule.by_taylor && c < width; ++c) to_taylor(coefficients + c * nodes);
}

}  // namespace

void PackedRule::gather(std::vector<Pack>& coefficients, const double* values, std::size_t width,
                        const LaneNodes& cells, double offset) const {
  coefficients.resize(nodes * width);
  gather_lanes(*this, coefficients.data(), values, width, cells, offset);
}

const PackedRule& packed_rule(const Element& element, int degree) {
  static Memo<std::pair<const Element*, int>, PackedRule> known;
  return known.get({&element, degree}, [&] { return pack_rule(element, degree); });
}

}  // namespace fsi_analytic
