#include "run/subdomain.hpp"

#include "domain/axisymmetry.hpp"
#include "parallel/threads.hpp"
#include "solution/parameters.hpp"
#include "support/names.hpp"

namespace fsi_analytic {
namespace {

/// The relative error of the n-point Gauss rule for exp(growth x) on [0, 1]. For any f the rule
/// errs by (n!)⁴ / ((2n + 1) ((2n)!)³) times the derivative of order 2n, which is growth²ⁿ f here.
double gauss_error(int n, double growth) {
  double error = 1.0 / (2 * n + 1);
  for (int i = 1; i <= n; ++i)
    error *= growth * growth * i / ((n + i) * (n + i) * static_cast<double>(n + i));
  return error;
}

/// About how many times e the squared exact solution grows across a cell.
double growth_in(const CellSpan& span, Region region, const Wavenumbers& k, const Model& model) {
  constexpr double layer_depth = 50;  // Times 1/decay; the boundary layer is below rounding there.
  const double inner = model.parameters.geometry.inner;
  const double bend = model.placement.tube ? span.width / inner : 0;
  const double sag = bend * span.width / 4;
  const bool below_layer = (inner - span.radial.high) * k.decay > layer_depth;
  const double across = below_layer ? 0 : k.across * (span.radial.width() + sag);
  // At finite strain the pressure holds squares of the gradients.
  const double power = is_finite_strain(model.parameters, region) ? 2 : 1;
  return 2 * (power * (across + k.along * span.axial.width()) + 2 * bend);
}

/// Order + 2 points integrate the square of the interpolation error's leading term exactly, and
/// one more takes in the next term where it matters. More are taken until the squared exact
/// solution is integrated to `accuracy`.
void choose_rules(Subdomain& subdomain, const Model& model) {
  constexpr double accuracy = 1e-8;
  constexpr double rough = 1e-3;           // An error that would show in the printed digits
  constexpr double next_term_shows = 1.1;  // At this growth
  const Region region = subdomain.region;
  const Wavenumbers k = model.family->wavenumbers(region);
  const Mesh& mesh = subdomain.elements();
  for (Index cell = 0; cell < mesh.cell_count(); ++cell) {
    const Element& element = mesh.element(cell);
    subdomain.degree = std::max(subdomain.degree, element.order);
    const double growth = growth_in(span_of(mesh, cell, model.placement), region, k, model);
    const int most = element.dimension() == 3 ? 16 : 48;  // A few thousand points
    int n = element.order + (growth > next_term_shows ? 3 : 2);
    while (n < most && gauss_error(n, growth) > accuracy) ++n;
    subdomain.under_integrated |=
        n == most && gauss_error(n, growth) > rough * std::exp(std::min(growth / 2, 4.0 * n));
    subdomain.gauss_points.push_back(static_cast<std::uint8_t>(n));
  }
}

void measure_sizes(Subdomain& subdomain, const Model& model) {
  const int dimension = model.parameters.dimension -
                        (subdomain.support == Support::interface ? 1 : 0) -
                        (subdomain.revolved_about != nullptr ? 1 : 0);
  const bool slab = subdomain.mesh.dimension() > dimension;
  const Mesh& elements = subdomain.elements();
  std::vector<double> element_sizes(elements.types.size());
  parallel_for(element_sizes.size(), 4096, [&](std::size_t first, std::size_t count) {
    for (std::size_t i = first; i < first + count; ++i)
      element_sizes[i] = measure_cell(elements, static_cast<Index>(i)).size;
  });
  std::vector<double> sizes(subdomain.mesh.types.size());
  for (std::size_t i = 0; i < element_sizes.size(); ++i)
    sizes[subdomain.split ? subdomain.split->parents[i] : i] += element_sizes[i];
  Range depth;
  subdomain.sizes = {sizes.size(), dimension};
  for (Index cell = 0; cell < subdomain.mesh.cell_count(); ++cell) {
    const CellSpan span = span_of(subdomain.mesh, cell, model.placement);
    depth.add(span.depth);
    subdomain.sizes.volume +=
        sizes[cell] / (slab && span.depth.width() > 0 ? span.depth.width() : 1);
    subdomain.sizes.across += span.radial.width();
    subdomain.sizes.along += span.axial.width();
  }
  if (slab) subdomain.depth = depth.width();
}

}  // namespace

CellSpan span_of(const Mesh& mesh, Index cell, const Placement& placement) {
  CellSpan span;
  const Vec3 first = placement.offset(mesh.points[mesh.nodes(cell)[0]]);
  for (const Index node : mesh.corners(cell)) {
    const Vec3 offset = placement.offset(mesh.points[node]);
    span.radial.add(norm(offset));
    span.axial.add(placement.axial(mesh.points[node]));
    span.depth.add(dot(mesh.points[node], placement.binormal));
    span.width = std::max(span.width, norm(offset - first));
  }
  return span;
}

Subdomain::Subdomain(RegionMesh cells, Support where, std::size_t block_number, const Model& model)
    : RegionMesh(std::move(cells)), support(where), block(block_number) {
  if (has_polytopes(mesh)) split = split_polytopes(mesh);
  if (is_axisymmetric(mesh, model.placement)) revolved_about = &model.placement;
  run_together({[&] { choose_rules(*this, model); }, [&] { measure_sizes(*this, model); }});
}

}  // namespace fsi_analytic
