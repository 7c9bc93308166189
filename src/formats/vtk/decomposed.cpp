#include "formats/vtk/decomposed.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <set>

#include "support/vec3.hpp"

namespace fsi_analytic {
namespace {

using Faces = std::vector<std::vector<Index>>;

/// The sides that face the cones' common apex, if they close around it.
Faces closed_bases(const Mesh& mesh, const std::vector<Index>& cones) {
  Faces bases;
  std::map<std::pair<Index, Index>, int> uses;
  for (const Index cone : cones) {
    const auto& base = bases.emplace_back(mesh.nodes(cone).rbegin() + 1, mesh.nodes(cone).rend());
    for (std::size_t i = 0; i < base.size(); ++i)
      ++uses[std::minmax(base[i], base[(i + 1) % base.size()])];
  }
  const bool closed =
      std::ranges::all_of(uses, [](const auto& edge) { return edge.second % 2 == 0; });
  return closed && bases.size() >= 4 ? bases : Faces{};
}

bool have_same_data(const Mesh& mesh, Index a, Index b) {
  return std::ranges::all_of(mesh.cell_data, [&](const DataArray& array) {
    const auto row = [&](Index cell) {
      return std::span(array.values).subspan(cell * array.components, array.components);
    };
    return std::ranges::equal(row(a), row(b));
  });
}

/// Equal data means one cell only if the data could have differed: a cell's number, or a field.
bool data_tells_cells_apart(const Mesh& mesh) {
  return std::ranges::any_of(mesh.cell_data, [](const DataArray& array) {
    const auto is_fraction = [](double value) { return value != std::round(value); };
    const auto next = array.values.begin() + static_cast<std::ptrdiff_t>(array.components);
    return array.name == "cellID" || (std::ranges::any_of(array.values, is_fraction) &&
                                      !std::equal(next, array.values.end(), array.values.begin()));
  });
}

/// By the last node, the cells that have it, if they all are cones with one value.
std::map<Index, std::vector<Index>> cones_by_apex(const Mesh& mesh) {
  std::vector<bool> in_base(mesh.points.size());
  std::vector<Index> cones;
  for (Index cell = 0; cell < mesh.cell_count(); ++cell) {
    const auto nodes = mesh.nodes(cell);
    const bool is_cone = (mesh.types[cell] == CellType::tetrahedron && nodes.size() == 4) ||
                         (mesh.types[cell] == CellType::pyramid && nodes.size() == 5);
    if (is_cone) cones.push_back(cell);
    for (const Index node : nodes.first(nodes.size() - (is_cone ? 1 : 0))) in_base[node] = true;
  }
  std::map<Index, std::vector<Index>> by_apex;
  for (const Index cone : cones) {
    if (const Index apex = mesh.nodes(cone).back(); !in_base[apex]) by_apex[apex].push_back(cone);
  }
  std::erase_if(by_apex, [&](const auto& entry) {
    return !std::ranges::all_of(
        entry.second, [&](Index cone) { return have_same_data(mesh, cone, entry.second[0]); });
  });
  return by_apex;
}

/// The rim of faces that adjoin each other; empty if it is not one loop.
std::vector<Index> rim_of(const Faces& pieces) {
  std::set<std::pair<Index, Index>> edges;
  for (const auto& piece : pieces) {
    for (std::size_t i = 0; i < piece.size(); ++i) {
      const Index next = piece[(i + 1) % piece.size()];
      if (edges.erase({next, piece[i]}) == 0) edges.emplace(piece[i], next);
    }
  }
  std::vector<Index> rim;
  for (auto edge = edges.begin();
       edge != edges.end() && (rim.empty() || edge->first == rim.back());) {
    rim.push_back(edge->second);
    edges.erase(edge);
    edge = edges.lower_bound({rim.back(), 0});
  }
  return edges.empty() ? rim : std::vector<Index>{};
}

/// The cut has split faces too, and a warped face's split moves the cell's centroid.
class FaceJoiner {
 public:
  explicit FaceJoiner(const Mesh& mesh) : mesh_(mesh), cells_at_(mesh.points.size()) {
    for (Index cell = 0; cell < mesh.cell_count(); ++cell) {
      for (const Index node : mesh.nodes(cell)) cells_at_[node].push_back(cell);
    }
  }

  [[nodiscard]] Faces whole_faces(Index cell) const {
    Faces faces = mesh_.polyhedron_faces.at(cell);
    for (std::size_t i = 0; i < faces.size(); ++i) {
      const Index neighbour = neighbour_across(cell, faces[i]);
      for (std::size_t j = i + 1; j < faces.size(); ++j) {
        if (neighbour_across(cell, faces[j]) != neighbour) continue;
        // On the boundary, only the angle tells a cut from an edge.
        constexpr double least_cosine = 0.8;
        if (neighbour < 0 && !(dot(normal_of(faces[i]), normal_of(faces[j])) > least_cosine))
          continue;
        std::vector<Index> rim = rim_of({faces[i], faces[j]});
        if (rim.empty() || rim.size() >= faces[i].size() + faces[j].size() || faces.size() == 4)
          continue;
        faces[i] = std::move(rim);
        faces.erase(faces.begin() + static_cast<std::ptrdiff_t>(j));
        j = i;  // A piece that was passed over may adjoin the larger face.
      }
    }
    return faces;
  }

 private:
  /// -1 on the boundary.
  [[nodiscard]] Index neighbour_across(Index cell, const std::vector<Index>& face) const {
    for (const Index other : cells_at_[face[0]]) {
      const auto has = [&](Index node) { return std::ranges::count(cells_at_[node], other) > 0; };
      if (other != cell && std::ranges::all_of(face, has)) return other;
    }
    return -1;
  }

  [[nodiscard]] Vec3 normal_of(const std::vector<Index>& face) const {
    Vec3 area{};
    const Vec3& first = mesh_.points[face[0]];
    for (std::size_t i = 2; i < face.size(); ++i)
      area += cross(mesh_.points[face[i - 1]] - first, mesh_.points[face[i]] - first);
    return unit(area);
  }

  const Mesh& mesh_;
  std::vector<std::vector<Index>> cells_at_;  ///< By node
};

}  // namespace

void join_decomposed_polyhedra(Mesh& mesh) {
  if (mesh.types.empty() || !data_tells_cells_apart(mesh)) return;
  std::map<Index, Faces> joined;  // By the first piece
  std::vector<bool> is_later_piece(mesh.types.size());
  for (const auto& [apex, cones] : cones_by_apex(mesh)) {
    Faces bases = closed_bases(mesh, cones);
    if (bases.empty()) continue;
    joined[cones[0]] = std::move(bases);
    for (const Index cone : std::span(cones).subspan(1)) is_later_piece[cone] = true;
  }
  if (joined.empty()) return;

  Mesh cells;
  std::vector<Index> polyhedra;
  for (Index cell = 0; cell < mesh.cell_count(); ++cell) {
    if (is_later_piece[cell]) continue;
    const Index copy = cells.cell_count();
    if (const auto faces = joined.find(cell); faces != joined.end()) {
      polyhedra.push_back(cells.add_polyhedron(std::move(faces->second)));
    } else {
      cells.add_cell(mesh.types[cell], mesh.nodes(cell));
      if (mesh.polyhedron_faces.contains(cell))
        cells.polyhedron_faces[copy] = mesh.polyhedron_faces[cell];
    }
    for (DataArray& array : mesh.cell_data) {
      for (std::size_t k = 0; k < array.components; ++k)
        array.values[copy * array.components + k] = array.values[cell * array.components + k];
    }
  }
  for (DataArray& array : mesh.cell_data)
    array.values.resize(cells.types.size() * array.components);
  mesh.take_cells(std::move(cells));

  const FaceJoiner joiner(mesh);
  for (const Index cell : polyhedra) mesh.polyhedron_faces[cell] = joiner.whole_faces(cell);
}

}  // namespace fsi_analytic
