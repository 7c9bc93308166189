#include "run/run_mesh.hpp"

#include <map>
#include <set>
#include "domain/axisymmetry.hpp"
#include "domain/cell_check.hpp"
#include "run/coverage.hpp"
#include "support/names.hpp"

namespace fsi_analytic {
namespace {

RegionMesh sides_of(const RegionMesh& part, const Boundary& boundary) {
  Mesh faces{.points = part.mesh.points, .node_ids = part.mesh.node_ids};
  SideNodes nodes;
  for (const Side& side : boundary.sides) {
    get_side(part.mesh, side, nodes);
    faces.add_cell(nodes.type, nodes.nodes);
  }
  Submesh used = extract(faces, faces.body_cells());
  for (Index& node : used.source_nodes) node = part.source_nodes[node];
  return {Region::fluid, std::move(used.mesh), std::move(used.source_nodes)};
}

void add_body(RunMesh& run_mesh, const Mesh& mesh, std::size_t block, const Model& model,
              DomainOptions options) {
  options.is_result = true;
  Domain domain = make_domain(mesh, model, options);
  add_to(run_mesh.warnings, domain.warnings);
  if (const Boundary* interface = domain.regions[0].boundary(Place::interface))
    run_mesh.subdomains.emplace_back(sides_of(domain.regions[0], *interface), Support::interface,
                                     block, model);
  for (RegionMesh& part : domain.regions) {
    const auto support = static_cast<Support>(part.region);
    run_mesh.subdomains.emplace_back(std::move(part), support, block, model);
  }
}

/// Returns the blocks that are pieces of one mesh, after checking that no cell is in two of them.
/// Pieces have the same arrays; other blocks may rightly hold other fields on the same cells.
std::set<const Mesh*> check_pieces(const std::vector<Mesh>& blocks, int dimension,
                                   Warnings& warnings) {
  std::map<std::set<std::string>, std::vector<const Mesh*>> by_arrays;
  for (const Mesh& mesh : blocks) {
    if (mesh.dimension() != dimension) continue;
    std::set<std::string> names;
    for (const auto* arrays : {&mesh.point_data, &mesh.cell_data}) {
      for (const DataArray& array : *arrays) {
        if (!array.integral) names.insert(array.name);
      }
    }
    by_arrays[names].push_back(&mesh);
  }
  std::set<const Mesh*> all;
  for (const auto& entry : by_arrays) {
    const std::vector<const Mesh*>& pieces = entry.second;
    if (pieces.size() < 2) continue;
    add_to(warnings, concerning(pieces[0]->name + " and the other pieces",
                                [&] { return check_each_cell_once(pieces); }));
    all.insert(pieces.begin(), pieces.end());
  }
  return all;
}

/// The cells that lie along the interface, and do not merely start from it.
std::vector<Index> cells_on_interface(const Mesh& mesh, const Outline& outline) {
  const Geometry& geometry = outline.geometry();
  const double tolerance =
      std::min(facet_allowance(geometry.inner), 0.5 * (geometry.outer - geometry.inner));
  constexpr double most_tilt = 0.02;  // Of a facet against the interface
  std::vector<Index> cells = mesh.body_cells();
  std::erase_if(cells, [&](Index cell) {
    Range radial;
    for (const Index corner : mesh.corners(cell)) radial.add(outline.distance(mesh.points[corner]));
    return std::max(radial.high - geometry.inner, geometry.inner - radial.low) > tolerance ||
           radial.width() > most_tilt * mesh.diameter(cell);
  });
  return cells;
}

}  // namespace

RunMesh make_run_mesh(const std::vector<Mesh>& blocks, const Model& model,
                      const DomainOptions& options) {
  RunMesh run_mesh{.bounds = bounds_of(blocks)};
  const bool revolved = std::ranges::all_of(
      blocks, [&](const Mesh& mesh) { return is_axisymmetric(mesh, model.placement); });
  int highest = revolved ? 2 : model.parameters.dimension;
  for (const Mesh& mesh : blocks) highest = std::max(highest, mesh.dimension());
  const std::set<const Mesh*> pieces = check_pieces(blocks, highest, run_mesh.warnings);
  for (std::size_t block = 0; block < blocks.size(); ++block) {
    const Mesh& mesh = blocks[block];
    if (mesh.dimension() == highest) {
      // In a set of files, the user's tags need not be in all.
      const bool tags_elsewhere =
          !applies_to(options.regions, mesh) && std::ranges::any_of(blocks, [&](const Mesh& other) {
            return applies_to(options.regions, other);
          });
      DomainOptions own = options;
      own.is_piece = pieces.contains(&mesh);
      if (tags_elsewhere) own.regions = {};
      add_body(run_mesh, mesh, block, model, own);
    } else if (auto cells = cells_on_interface(mesh, Outline(model, options.frame, options.time));
               mesh.dimension() == highest - 1 && !cells.empty()) {
      Submesh part = extract(mesh, cells);
      run_mesh.subdomains.emplace_back(RegionMesh{Region::fluid, std::move(part.mesh),
                                                  std::move(part.source_nodes), std::move(cells)},
                                       Support::interface, block, model);
    }
  }
  if (run_mesh.subdomains.empty()) {
    throw NothingToMeasure(fmt::format(
        "{}: there is nothing to integrate over: its cells have dimension {} and the case has {}, "
        "and they are not the interface{}",
        blocks[0].name, blocks[0].dimension(), model.parameters.dimension,
        blocks[0].is_flat_in_xy()
            ? ". If the mesh is axisymmetric, name its axis, as in --set geometry.axis=y"
            : ""));
  }
  return run_mesh;
}

}  // namespace fsi_analytic
