#include "measure/layout.hpp"

#include <numeric>

#include "evaluate/fit.hpp"
#include "io/checksum.hpp"
#include "measure/coverage.hpp"
#include "parallel/threads.hpp"
#include "solution/parameters.hpp"
#include "support/names.hpp"

namespace fsi_analytic {
namespace {

/// The relative error of the n-point Gauss rule for exp(growth x) on [0, 1].
double gauss_error(int n, double growth) {
  double error = 1.0 / (2 * n + 1);
  for (int i = 1; i <= n; ++i)
    error *= growth * growth * i / ((n + i) * (n + i) * static_cast<double>(n + i));
  return error;
}

/// Order + 2 points integrate the square of the interpolation error's leading term exactly, and
/// one more takes in the next term where it matters. More are taken until the squared exact
/// solution, which varies as exp(2 k s), is right to 1e-8.
void choose_rules(Piece& piece, const Model& model) {
  const Parameters& parameters = model.parameters;
  const Region region = piece.support == Support::solid ? Region::solid : Region::fluid;
  const bool squared = region == Region::solid && parameters.solid.law == Law::neo_hookean;
  const double k = wavenumber(parameters, region, highest_harmonic(parameters)) * (squared ? 2 : 1);
  const double slowest_decay = wavenumber(parameters, region, lowest_harmonic(parameters));
  const Mesh& mesh = piece.elements();
  for (Index cell = 0; cell < mesh.cell_count(); ++cell) {
    const Element& element = mesh.element(cell);
    const CellSpan span = span_of(mesh, cell, model.placement);
    const bool in_plug = region == Region::fluid &&
                         (parameters.geometry.inner - span.radial.high) * slowest_decay > 50;
    const double bend = model.placement.tube ? span.width / parameters.geometry.inner : 0;
    const double sag = bend * span.width / 4;
    const double growth = 2 * ((in_plug ? 0 : k * (span.radial.width() + sag)) + 2 * bend);
    const int most = element.dimension() == 3 ? 16 : 48;
    int n = element.order + (growth > 1.1 ? 3 : 2);
    while (n < most && gauss_error(n, growth) > 1e-8) ++n;
    piece.under_integrated |=
        n == most && gauss_error(n, growth) > 1e-3 * std::exp(std::min(growth / 2, 4.0 * n));
    piece.gauss_points.push_back(static_cast<std::uint8_t>(n));
  }
}

void measure_sizes(Piece& piece, const Model& model) {
  const int dimension = model.parameters.dimension - (piece.support == Support::interface ? 1 : 0);
  const bool slab = piece.mesh.dimension() > dimension;
  const Mesh& elements = piece.elements();
  std::vector<double> element_sizes(elements.types.size());
  parallel_for(element_sizes.size(), 4096, [&](std::size_t first, std::size_t count) {
    for (std::size_t i = first; i < first + count; ++i)
      element_sizes[i] = measure_cell(elements, static_cast<Index>(i)).size;
  });
  std::vector<double> sizes(piece.mesh.types.size());
  for (std::size_t i = 0; i < element_sizes.size(); ++i)
    sizes[piece.split ? piece.split->parents[i] : i] += element_sizes[i];
  Range depth;
  piece.sizes.cells = sizes.size();
  for (Index cell = 0; cell < piece.mesh.cell_count(); ++cell) {
    const CellSpan span = span_of(piece.mesh, cell, model.placement);
    depth.add(span.depth);
    piece.sizes.volume += sizes[cell] / (slab && span.depth.width() > 0 ? span.depth.width() : 1);
    piece.sizes.across += span.radial.width();
  }
  if (slab) piece.depth = depth.width();
}

Piece sides_of(const RegionMesh& part, const Boundary& boundary, std::size_t block) {
  Mesh faces{.points = part.mesh.points, .node_ids = part.mesh.node_ids};
  SideNodes nodes;
  for (const Side& side : boundary.sides) {
    get_side(part.mesh, side, nodes);
    faces.add_cell(nodes.type, nodes.nodes);
  }
  Submesh used = extract(faces, faces.body_cells());
  for (Index& node : used.source_nodes) node = part.source_nodes[node];
  return {Support::interface, block, std::move(used.mesh), std::move(used.source_nodes)};
}

void add_body(Layout& layout, const Mesh& mesh, std::size_t block, const Model& model,
              DomainOptions options) {
  options.frame = Frame::current;  // The coordinates may be deformed, whatever the user says.
  Domain domain = make_domain(mesh, model, options);
  layout.warnings.insert(layout.warnings.end(), domain.warnings.begin(), domain.warnings.end());
  if (const Boundary* interface = domain.regions[0].boundary(Place::interface))
    layout.pieces.push_back(sides_of(domain.regions[0], *interface, block));
  for (RegionMesh& part : domain.regions) {
    require_distinct_cells(part.mesh);
    layout.pieces.push_back({static_cast<Support>(part.region), block, std::move(part.mesh),
                             std::move(part.source_nodes), std::move(part.source_cells)});
  }
}

/// The cells that lie along the interface, and do not merely start from it.
std::vector<Index> cells_on_interface(const Mesh& mesh, const Model& model) {
  const Geometry& geometry = model.parameters.geometry;
  const double tolerance =
      std::min(facet_allowance(geometry.inner), 0.5 * (geometry.outer - geometry.inner));
  std::vector<Index> cells = mesh.body_cells();
  std::erase_if(cells, [&](Index cell) {
    const Range radial = span_of(mesh, cell, model.placement).radial;
    return std::max(radial.high - geometry.inner, geometry.inner - radial.low) > tolerance ||
           radial.width() > 0.02 * mesh.diameter(cell);
  });
  return cells;
}

}  // namespace

CellSpan span_of(const Mesh& mesh, Index cell, const Placement& placement) {
  CellSpan span;
  const Vec3 first = placement.offset(mesh.points[mesh.nodes(cell)[0]]);
  for (const Index node : mesh.corners(cell)) {
    const Vec3 offset = placement.offset(mesh.points[node]);
    span.radial.add(norm(offset));
    span.depth.add(dot(mesh.points[node], placement.binormal));
    span.width = std::max(span.width, norm(offset - first));
  }
  return span;
}

void prepare(Piece& piece, const Model& model) {
  if (has_polytopes(piece.mesh)) piece.split = split_polytopes(piece.mesh);
  choose_rules(piece, model);
  measure_sizes(piece, model);
}

std::uint32_t topology_of(const std::vector<Mesh>& blocks) {
  std::uint32_t sum = 0;
  for (const Mesh& mesh : blocks) {
    const std::array counts{mesh.points.size(), mesh.types.size()};
    for (const auto bytes : {bytes_of(counts), bytes_of(mesh.types), bytes_of(mesh.connectivity)})
      sum = checksum(bytes, sum);
  }
  return sum;
}

Layout make_layout(const std::vector<Mesh>& blocks, const Model& model,
                   const DomainOptions& options) {
  Layout layout{{}, topology_of(blocks), bounds_of(blocks), {}};
  int highest = model.parameters.dimension;
  for (const Mesh& mesh : blocks) highest = std::max(highest, mesh.dimension());
  for (std::size_t block = 0; block < blocks.size(); ++block) {
    const Mesh& mesh = blocks[block];
    if (mesh.dimension() == highest) {
      // In a set of files, the user's tags need not be in all.
      const bool tags_elsewhere =
          !applies_to(options.regions, mesh) && std::ranges::any_of(blocks, [&](const Mesh& other) {
            return applies_to(options.regions, other);
          });
      add_body(layout, mesh, block, model,
               tags_elsewhere ? DomainOptions{.scale = options.scale} : options);
    } else if (auto cells = cells_on_interface(mesh, model);
               mesh.dimension() == highest - 1 && !cells.empty()) {
      Submesh part = extract(mesh, cells);
      layout.pieces.push_back({Support::interface, block, std::move(part.mesh),
                               std::move(part.source_nodes), std::move(cells)});
    }
  }
  if (layout.pieces.empty()) {
    refuse(
        "{}: there is nothing to integrate over: its cells have dimension {} and the case has {}, "
        "and they are not the interface",
        blocks[0].name, blocks[0].dimension(), model.parameters.dimension);
  }
  for (Piece& piece : layout.pieces) prepare(piece, model);
  return layout;
}

}  // namespace fsi_analytic
