#include "run/subdomain.hpp"

#include "domain/axisymmetry.hpp"
#include "parallel/threads.hpp"
#include "support/names.hpp"

namespace fsi_analytic {
namespace {

std::vector<CellMeasure> measure_elements(const Mesh& elements) {
  std::vector<CellMeasure> measures(elements.types.size());
  parallel_for(measures.size(), 4096, [&](std::size_t first, std::size_t count) {
    for (std::size_t i = first; i < first + count; ++i)
      measures[i] = measure_cell(elements, static_cast<Index>(i));
  });
  return measures;
}

void measure_sizes(Subdomain& subdomain, std::span<const CellMeasure> of_elements,
                   const Model& model) {
  const int dimension = model.parameters.dimension -
                        (subdomain.support == Support::interface ? 1 : 0) -
                        (subdomain.revolved_about != nullptr ? 1 : 0);
  const bool slab = subdomain.mesh.dimension() > dimension;
  std::vector<double> sizes(subdomain.mesh.types.size());
  for (std::size_t i = 0; i < of_elements.size(); ++i)
    sizes[subdomain.split ? subdomain.split->parents[i] : i] += of_elements[i].size;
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
  const std::vector<CellMeasure> measures = measure_elements(elements());
  run_together({[&] { batches = batch_cells(elements(), measures, region, model); },
                [&] { measure_sizes(*this, measures, model); }});
  for (const CellBatch& batch : batches)
    degree = std::max(degree, elements().element(batch.cells[0]).order);
}

}  // namespace fsi_analytic
