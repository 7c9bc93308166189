#include <fmt/ranges.h>

#include "formats/su2/su2_mesh.hpp"
#include "mesh/reshape.hpp"

namespace fsi_analytic {
namespace {

/// `numbers` has each node's number in the zone.
void write_su2_cells(Sink& file, const Mesh& mesh, std::span<const Index> cells,
                     const std::vector<Index>& numbers) {
  for (const Index cell : cells) {
    file.print("{}", static_cast<int>(mesh.types[cell]));
    for (const Index node : mesh.nodes(cell)) file.print(" {}", numbers[node]);
    file.write("\n");
  }
}

void write_zone(Sink& file, const Mesh& mesh, const Group& region) {
  const int dimension = mesh.dimension();
  const std::vector<Index> nodes = extract(mesh, region.cells).source_nodes;
  std::vector<Index> numbers(mesh.points.size(), -1);
  for (Index i = 0; i < std::ssize(nodes); ++i) numbers[nodes[i]] = i;
  file.print("% The {}\nNDIME= {}\nNELEM= {}\n", region.name, dimension, region.cells.size());
  write_su2_cells(file, mesh, region.cells, numbers);
  file.print("NPOIN= {}\n", nodes.size());
  for (const Index node : nodes) {
    if (dimension == 2 && mesh.points[node][2] != 0)
      refuse("a flat mesh for SU2 must lie in the plane z = 0");
    file.print("{}\n", fmt::join(std::span(mesh.points[node]).first(dimension), " "));
  }

  std::vector<const Group*> markers;
  for (const Group& group : mesh.groups) {
    const auto is_face_of_zone = [&](Index cell) {
      return mesh.dimension(cell) < dimension &&
             std::ranges::all_of(mesh.nodes(cell), [&](Index node) { return numbers[node] >= 0; });
    };
    if (std::ranges::all_of(group.cells, is_face_of_zone)) markers.push_back(&group);
  }
  file.print("NMARK= {}\n", markers.size());
  for (const Group* marker : markers) {
    file.print("MARKER_TAG= {}\nMARKER_ELEMS= {}\n", marker->name, marker->cells.size());
    write_su2_cells(file, mesh, marker->cells, numbers);
  }
}

}  // namespace

void write_su2(Sink& file, const Mesh& mesh, const MeshWriting& /*options*/) {
  if (mesh.element(0).order > 1) refuse("SU2 takes only linear cells; give --order 1");
  Mesh sound = mesh;
  make_right_handed(sound);
  std::vector<const Group*> regions;
  for (const Group& group : sound.groups) {
    if (sound.dimension(group.cells.front()) == sound.dimension()) regions.push_back(&group);
  }
  if (regions.size() > 1) file.print("NZONE= {}\n", regions.size());
  for (std::size_t zone = 0; zone < regions.size(); ++zone) {
    if (regions.size() > 1) file.print("IZONE= {}\n", zone + 1);
    write_zone(file, sound, *regions[zone]);
  }
}

}  // namespace fsi_analytic
