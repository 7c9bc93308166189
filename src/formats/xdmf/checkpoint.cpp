#include "formats/xdmf/checkpoint.hpp"

#include <algorithm>
#include <cmath>
#include "mesh/element/basis.hpp"
#include "support/text.hpp"
#include "support/vec3.hpp"

namespace fsi_analytic {
namespace {

using Corners = std::vector<int>;

/// The vertices, edges, faces and interior of a simplex, as FEniCS numbers them: each edge of a
/// triangle and each face of a tetrahedron faces the vertex of its own number.
std::vector<Corners> fenics_entities(Shape shape) {
  if (shape == Shape::line) return {{0}, {1}, {0, 1}};
  if (shape == Shape::triangle) return {{0}, {1}, {2}, {1, 2}, {0, 2}, {0, 1}, {0, 1, 2}};
  return {{0},    {1},    {2},       {3},       {2, 3},    {1, 3},    {1, 2},      {0, 3},
          {0, 2}, {0, 1}, {1, 2, 3}, {0, 2, 3}, {0, 1, 3}, {0, 1, 2}, {0, 1, 2, 3}};
}

/// Adds the lattice's points strictly within an entity, times the degree. The way to its second
/// corner runs fastest. `left` is the weight that the corners up to `last` still share.
void add_inner_points(const std::vector<Vec3>& corners, const Corners& entity, std::size_t last,
                      int left, const Vec3& so_far, std::vector<Vec3>& points) {
  if (last == 0) return points.push_back(so_far + left * corners[entity[0]]);
  for (int weight = 1; weight < left; ++weight)
    add_inner_points(corners, entity, last - 1, left - weight,
                     so_far + weight * corners[entity[last]], points);
}

/// For each node of the element, its position among FEniCS's.
std::vector<std::size_t> fenics_positions(const Element& element) {
  std::vector<Vec3> points;
  for (const Corners& entity : fenics_entities(element.shape))
    add_inner_points(reference_cell(element.shape).corners, entity, entity.size() - 1,
                     element.order, {}, points);
  std::vector<std::size_t> positions;
  for (const Vec3& node : element.nodes) {
    const auto is_here = [&](const Vec3& point) {
      return norm(point - element.order * node) < 0.5;
    };
    positions.push_back(std::ranges::find_if(points, is_here) - points.begin());
  }
  return positions;
}

/// Each cell's degrees of freedom: first those of one component, then those of the next.
class CellValues {
 public:
  CellValues(const XdmfAttribute& function, std::size_t nodes_per_cell) : nodes_(nodes_per_cell) {
    if (function.items.size() < 3) refuse("it lacks one of cell_dofs, vector and x_cell_dofs");
    dofs_ = function.items[0]->read().values;
    vector = function.items[1]->read();
    const std::vector<double> starts = function.items[2]->read().values;
    cells = std::max<std::size_t>(starts.size(), 1) - 1;
    components = cells == 0 ? 0 : dofs_.size() / cells / nodes_;
    bool is_even = components > 0 && dofs_.size() == cells * components * nodes_ &&
                   (function.type != "scalar" || components == 1);
    for (std::size_t cell = 0; is_even && cell <= cells; ++cell)
      is_even = starts[cell] == static_cast<double>(cell * components * nodes_);
    if (!is_even)
      refuse("its cell_dofs and x_cell_dofs do not give each cell {} for each component",
             counted(nodes_, "value"));
  }

  [[nodiscard]] Index dof(Index cell, std::size_t component, std::size_t position) const {
    return checked_index(dofs_[(cell * components + component) * nodes_ + position],
                         vector.values.size(), "value");
  }

  DataArray vector;
  std::size_t cells = 0;
  std::size_t components = 0;

 private:
  std::size_t nodes_;
  std::vector<double> dofs_;
};

const Element& geometry_of(const XdmfAttribute& function, const Mesh& mesh) {
  validate(mesh);
  const auto is_other = [&](CellType type) { return type != mesh.types[0] || is_polytope(type); };
  if (mesh.types.empty() || std::ranges::any_of(mesh.types, is_other))
    refuse("its mesh must have cells, all of one kind");
  const Element& geometry = mesh.element(0);
  const bool is_simplex =
      geometry.dimension() > 0 && geometry.corners() == geometry.dimension() + 1U;
  if ((function.family != "cg" && function.family != "dg") ||
      (!is_simplex && function.degree > 0) || function.degree > max_order) {
    refuse(
        "it is in {} {} on a {}; only CG and DG on triangles and tetrahedra are read, so "
        "interpolate it into one of those",
        quote(function.family), function.degree, reference_cell(geometry.shape).name);
  }
  return geometry;
}

}  // namespace

Mesh read_finite_element_function(const XdmfAttribute& function, const Mesh& mesh) {
  const Element& geometry = geometry_of(function, mesh);
  const Element* const element =
      function.degree == 0 ? nullptr
                           : &complete_element(geometry.shape, static_cast<int>(function.degree));
  const CellValues values(function, element == nullptr ? 1 : element->nodes.size());
  if (values.cells != mesh.types.size())
    refuse("it has values for {} cells, but its mesh has {}", values.cells, mesh.types.size());
  DataArray array{function.name, values.components, {}, values.vector.single_precision};
  const auto add_values = [&](Index cell, std::size_t position) {
    for (std::size_t k = 0; k < values.components; ++k)
      array.values.push_back(values.vector.values[values.dof(cell, k, position)]);
  };

  Mesh result{.name = mesh.name, .single_precision = mesh.single_precision};
  std::ranges::copy_if(mesh.cell_data, std::back_inserter(result.cell_data), &DataArray::integral);
  if (element == nullptr) {
    result.points = mesh.points;
    result.node_ids = mesh.node_ids;
    result.take_cells(mesh);
    for (Index cell = 0; cell < mesh.cell_count(); ++cell) add_values(cell, 0);
    result.cell_data.push_back(std::move(array));
    return result;
  }

  const std::vector<std::size_t> positions = fenics_positions(*element);
  const Tabulation weights = tabulate(geometry, element->nodes);
  std::vector<Index> node_of(values.vector.values.size(),
                             -1);  // By the first component's degree of freedom
  std::vector<Index> nodes(positions.size());
  for (Index cell = 0; cell < mesh.cell_count(); ++cell) {
    const double tolerance = 1e-3 * mesh.diameter(cell);
    for (std::size_t i = 0; i < nodes.size(); ++i) {
      Vec3 point{};
      for (std::size_t j = 0; j < weights.nodes; ++j)
        point += weights.value(j, i) * mesh.points[mesh.nodes(cell)[j]];
      const Index dof = values.dof(cell, 0, positions[i]);
      // A periodic space has one degree of freedom at two places.
      if (node_of[dof] < 0 || norm(result.points[node_of[dof]] - point) > tolerance) {
        node_of[dof] = result.add_point(point, std::ssize(result.points));
        add_values(cell, positions[i]);
      }
      nodes[i] = node_of[dof];
    }
    result.add_cell(element->type, nodes);
  }
  result.point_data.push_back(std::move(array));
  return result;
}

}  // namespace fsi_analytic
