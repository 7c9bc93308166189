#include "run/cell_batches.hpp"

#include <algorithm>
#include <array>
#include <map>

#include "parallel/threads.hpp"
#include "run/subdomain.hpp"
#include "solution/parameters.hpp"

namespace fsi_analytic {
namespace {

/// About how many times e the exact solution grows across a cell.
double growth_in(const CellSpan& span, Region region, const Wavenumbers& k, const Model& model) {
  constexpr double layer_depth = 50;  // Times 1/decay; the boundary layer is below rounding there.
  const double inner = model.parameters.geometry.inner;
  const double bend = model.placement.tube ? span.width / inner : 0;
  const double sag = bend * span.width / 4;
  const bool below_layer = (inner - span.radial.high) * k.decay > layer_depth;
  const double across = below_layer ? 0 : k.across * (span.radial.width() + sag);
  // At finite strain the pressure holds squares of the gradients.
  const double power = is_finite_strain(model.parameters, region) ? 2 : 1;
  return power * (across + k.along * span.axial.width()) + 2 * bend;
}

struct SafeRule {
  int degree;
  bool is_too_coarse;
};

/// Expand the solution on a cell in Chebyshev's polynomials. An element of order p holds the terms
/// up to degree p, so the error is the rest of the series. The square of the error has the products
/// of two such terms, and a rule of degree d misses those whose degrees add up to more than d. We
/// raise d until the first products that it misses are negligible beside the largest term's square.
SafeRule safe_rule(const Element& element, double growth, double distortion, bool in_tube) {
  constexpr double negligible = 1e-5;  // It leaves room for a first term that happens to be small.
  constexpr double rough = 1e-3;
  constexpr int most_in_plane = 95;  // Either rule has a few thousand points.
  constexpr int most_in_space = 31;
  const int most = element.dimension() == 3 ? most_in_space : most_in_plane;
  constexpr double most_distortion = 0.3;  // A collapsed cell has 1, and yet is easy to integrate.
  const double from_distortion = 0.5 * std::min(distortion, most_distortion);

  // The term of degree m in exp(i g x) on a unit interval is at most 1, and at most (g / 4)^m / m!.
  // `bound` is the latter, and `terms` are relative to the first that the element lacks.
  // A curved cell holds a field that points away from a tube's axis to one degree more.
  const int first = element.order + (in_tube && element.order > 1 ? 2 : 1);
  double bound = 1;
  for (int m = 1; m <= first; ++m) bound *= growth / (4 * m);
  std::array<double, most_in_plane> terms;
  terms[0] = 1;
  for (int degree = 2 * first;; ++degree) {
    const int last = degree + 1 - 2 * first;
    const double ratio = growth / (4 * (first + last));
    bound *= ratio;
    terms[last] = terms[last - 1] * (bound > 1 ? 1 : std::min(1.0, ratio + from_distortion));
    // Gauss's rules have odd degrees.
    if (degree % 2 == 0 || !is_useful_degree(element, degree)) continue;
    double missed = 0;
    for (int i = 0; i <= last; ++i) missed += terms[i] * terms[last - i];
    if (missed <= negligible || degree >= most) return {degree, missed > rough};
  }
}

/// Errors may gather in a thin layer, so the sample goes by the distance from the axis.
std::vector<Index> sample_of(const std::vector<Index>& cells, std::span<const CellMeasure> measures,
                             const Placement& placement) {
  constexpr std::size_t sample_size = 32;
  if (cells.size() < 8 * sample_size) return {};
  std::vector<std::pair<float, Index>> by_distance(cells.size());
  std::ranges::transform(cells, by_distance.begin(), [&](Index cell) {
    return std::pair(static_cast<float>(placement.distance(measures[cell].centroid)), cell);
  });
  std::ranges::sort(by_distance);
  std::vector<Index> sample(sample_size);
  for (std::size_t i = 0; i < sample_size; ++i)
    sample[i] = by_distance[i * (cells.size() - 1) / (sample_size - 1)].second;
  return sample;
}

}  // namespace

bool is_useful_degree(const Element& element, int degree) {
  const bool is_simplex = element.shape == Shape::triangle || element.shape == Shape::tetrahedron;
  const int points = degree / 2 + 1;
  constexpr int enough_anyway = 8;
  return is_simplex || element.order > 1 || points % 2 == 1 || points >= enough_anyway;
}

std::vector<CellBatch> batch_cells(const Mesh& mesh, std::span<const CellMeasure> measures,
                                   Region region, const Model& model) {
  const Wavenumbers k = model.family->wavenumbers(region);
  std::vector<SafeRule> rules(measures.size());
  parallel_for(rules.size(), 4096, [&](std::size_t first, std::size_t count) {
    for (std::size_t i = first; i < first + count; ++i) {
      const auto cell = static_cast<Index>(i);
      const double growth = growth_in(span_of(mesh, cell, model.placement), region, k, model);
      rules[i] =
          safe_rule(mesh.element(cell), growth, measures[i].distortion, model.placement.tube);
    }
  });
  std::vector<CellBatch> batches;
  std::map<std::pair<const Element*, int>, std::size_t> places;
  for (Index cell = 0; cell < mesh.cell_count(); ++cell) {
    const SafeRule& rule = rules[cell];
    const auto [place, is_new] =
        places.try_emplace({&mesh.element(cell), rule.degree}, batches.size());
    if (is_new) batches.push_back({rule.degree});
    batches[place->second].cells.push_back(cell);
    batches[place->second].is_too_coarse |= rule.is_too_coarse;
  }
  for (CellBatch& batch : batches) batch.sample = sample_of(batch.cells, measures, model.placement);
  return batches;
}

}  // namespace fsi_analytic
