#include "formats/gmsh/writer.hpp"

#include <fmt/format.h>

#include <algorithm>

#include <fmt/ranges.h>
#include "formats/gmsh/types.hpp"
#include "support/vec3.hpp"

namespace fsi_analytic {
namespace {

int group_dimension(const Mesh& mesh, const Group& group) {
  return mesh.dimension(group.cells.front());
}

void write_entities(Sink& file, const Mesh& mesh) {
  std::array<std::string, 4> rows;
  std::array<int, 4> counts{};
  for (const Group& group : mesh.groups) {
    std::array<Range, 3> box;
    for (const Index cell : group.cells) {
      for (const Index node : mesh.nodes(cell)) {
        for (std::size_t k = 0; k < 3; ++k) box[k].add(mesh.points[node][k]);
      }
    }
    const int dimension = group_dimension(mesh, group);
    ++counts[dimension];
    rows[dimension] += fmt::format("{0} {1} {2} {3} {4} {5} {6} 1 {0} 0\n", group.tag, box[0].low,
                                   box[1].low, box[2].low, box[0].high, box[1].high, box[2].high);
  }
  file.print("$Entities\n{}\n{}$EndEntities\n", fmt::join(counts, " "), fmt::join(rows, ""));
}

void write_nodes(Sink& file, const Mesh& mesh) {
  const Group& owner = mesh.groups.front();
  const auto [lowest, highest] = std::ranges::minmax(mesh.node_ids);
  file.print("$Nodes\n1 {0} {1} {2}\n{3} {4} 0 {0}\n", mesh.points.size(), lowest, highest,
             group_dimension(mesh, owner), owner.tag);
  for (const std::int64_t id : mesh.node_ids) file.print("{}\n", id);
  for (const Vec3& point : mesh.points) file.print("{} {} {}\n", point[0], point[1], point[2]);
  file.write("$EndNodes\n");
}

void write_elements(Sink& file, const Mesh& mesh) {
  file.print("$Elements\n{0} {1} 1 {1}\n", mesh.groups.size(), mesh.cell_count());
  for (const Group& group : mesh.groups) {
    const GmshType& type = gmsh_type(mesh.element(group.cells.front()));
    file.print("{} {} {} {}\n", group_dimension(mesh, group), group.tag, type.code,
               group.cells.size());
    std::vector<std::int64_t> tags(type.nodes);
    for (const Index cell : group.cells) {
      for (std::size_t i = 0; i < tags.size(); ++i)
        tags[type.source[i]] = mesh.node_ids[mesh.nodes(cell)[i]];
      file.print("{} {}\n", cell + 1, fmt::join(tags, " "));
    }
  }
  file.write("$EndElements\n");
}

}  // namespace

void write_gmsh(Sink& file, const Mesh& mesh, const MeshWriting& /*unused*/) {
  file.print("$MeshFormat\n4.1 0 8\n$EndMeshFormat\n$PhysicalNames\n{}\n", mesh.groups.size());
  for (const Group& group : mesh.groups)
    file.print("{} {} \"{}\"\n", group_dimension(mesh, group), group.tag, group.name);
  file.write("$EndPhysicalNames\n");
  write_entities(file, mesh);
  write_nodes(file, mesh);
  write_elements(file, mesh);
}

}  // namespace fsi_analytic
