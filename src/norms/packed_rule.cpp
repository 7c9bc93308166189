#include "norms/packed_rule.hpp"

#include "mesh/element/quadrature.hpp"
#include "support/memo.hpp"

namespace fsi_analytic {
namespace {

PackedRule pack_rule(const Element& element, int n) {
  const Rule rule = compact_rule(element.shape, n);
  const Tabulation basis = tabulate(element, rule.points);
  PackedRule packed{basis.nodes, element.dimension(),
                    element.shape == Shape::tetrahedron && element.order == 2 && basis.nodes == 10};
  packed.groups.resize((basis.points + lanes - 1) / lanes);
  packed.basis.resize(packed.groups.size() * packed.nodes);
  for (std::size_t q = 0; q < packed.groups.size() * lanes; ++q) {
    const std::size_t point = std::min(q, basis.points - 1);
    PackedRule::Group& group = packed.groups[q / lanes];
    group.weights[q % lanes] = q == point ? rule.weights[point] : 0;
    for (std::size_t k = 0; k < 3; ++k) group.points[k][q % lanes] = rule.points[point][k];
    for (std::size_t node = 0; node < packed.nodes; ++node) {
      Jet& jet = packed.basis[q / lanes * packed.nodes + node];
      jet.value[q % lanes] = basis.value(node, point);
      for (std::size_t k = 0; k < 3; ++k) jet.slopes[k][q % lanes] = basis.gradient(node, point)[k];
    }
  }
  return packed;
}

/// Replaces the values at the ten nodes with the terms that PackedRule::taylor() takes.
void to_taylor(double* values, std::size_t stride) {
  const auto f = [&](std::size_t node) { return values[node * stride] - values[0]; };
  const std::array terms{
      4 * f(4) - f(1),          4 * f(6) - f(2),          4 * f(7) - f(3),
      4 * (f(1) - 2 * f(4)),    4 * (f(2) - 2 * f(6)),    4 * (f(3) - 2 * f(7)),
      4 * (f(5) - f(4) - f(6)), 4 * (f(8) - f(4) - f(7)), 4 * (f(9) - f(6) - f(7))};
  for (std::size_t i = 0; i < terms.size(); ++i) values[(i + 1) * stride] = terms[i];
}

}  // namespace

void PackedRule::gather(std::vector<double>& coefficients, const double* values, std::size_t width,
                        std::span<const Index> cell_nodes, double offset) const {
  coefficients.resize(nodes * width);
  for (std::size_t c = 0; c < width; ++c) {
    for (std::size_t i = 0; i < nodes; ++i)
      coefficients[i * width + c] = values[cell_nodes[i] * width + c] - offset;
    if (by_taylor) to_taylor(&coefficients[c], width);
  }
}

const PackedRule& packed_rule(const Element& element, int n) {
  static Memo<std::pair<const Element*, int>, PackedRule> known;
  return known.get({&element, n}, [&] { return pack_rule(element, n); });
}

}  // namespace fsi_analytic
