#include "formats/xdmf/writer.hpp"

#include <algorithm>
#include <numeric>
#include <set>
#include <utility>
#include "formats/xdmf/cell_types.hpp"
#include "support/escape.hpp"
#include "support/text.hpp"
#include "support/vec3.hpp"

namespace fsi_analytic {
namespace {

/// A Lagrange cell of order 1 or 2 is a plain one with its nodes in another order.
struct PlainCell {
  PlainCell(const Mesh& mesh, Index cell) {
    CellType own = mesh.types[cell];
    if (own >= CellType::lagrange_line) {
      const Element& given = mesh.element(cell);
      if (given.order > 2) refuse("XDMF has no cells of order {}; write VTU instead", given.order);
      const Element& plain = complete_element(given.shape, given.order);
      own = plain.type;
      for (const Vec3& node : plain.nodes)
        order.push_back(
            std::ranges::min_element(given.nodes, {},
                                     [&](const Vec3& other) { return norm(other - node); }) -
            given.nodes.begin());
    }
    type = std::ranges::find(xdmf_types, own, &XdmfType::type);
  }

  const XdmfType* type;
  std::vector<std::size_t> order;  ///< Empty if it is the same
};

std::set<const XdmfType*> kinds_in(const std::vector<const Mesh*>& meshes) {
  std::set<const XdmfType*> kinds;
  for (const Mesh* mesh : meshes) {
    for (Index cell = 0; cell < mesh->cell_count(); ++cell) {
      if (!mesh->repeats_kind(cell)) kinds.insert(PlainCell(*mesh, cell).type);
    }
  }
  return kinds;
}

/// Adds the cells of these kinds, and returns their number.
std::size_t add_cells(const Mesh& mesh, Index first_node, const std::set<const XdmfType*>& kinds,
                      bool mixed, std::vector<Index>& numbers) {
  const auto add_nodes = [&](std::span<const Index> nodes, bool with_count) {
    if (with_count) numbers.push_back(static_cast<Index>(nodes.size()));
    for (const Index node : nodes) numbers.push_back(first_node + node);
  };
  std::size_t count = 0;
  PlainCell plain(mesh, 0);
  for (Index cell = 0; cell < mesh.cell_count(); ++cell) {
    if (!mesh.repeats_kind(cell)) plain = PlainCell(mesh, cell);
    if (!kinds.contains(plain.type)) continue;
    ++count;
    if (mixed) numbers.push_back(plain.type->code);
    if (plain.type->type == CellType::polyhedron) {
      numbers.push_back(static_cast<Index>(mesh.polyhedron_faces.at(cell).size()));
      for (const std::vector<Index>& face : mesh.polyhedron_faces.at(cell)) add_nodes(face, true);
    } else {
      add_nodes(mesh.nodes(cell), mixed && plain.type->nodes == 0);
      std::ranges::transform(plain.order, numbers.end() - std::ssize(plain.order),
                             [&](std::size_t i) { return first_node + mesh.nodes(cell)[i]; });
    }
  }
  return count;
}

XdmfTopology topology_of_kinds(const std::vector<const Mesh*>& meshes,
                               const std::set<const XdmfType*>& kinds, std::string array_name) {
  const XdmfType& first = **kinds.begin();
  const bool mixed = kinds.size() > 1 || is_polytope(first.type);
  XdmfTopology topology{mixed ? "Mixed" : first.name};
  std::vector<Index> numbers;
  std::size_t nodes = 0;
  for (const Mesh* mesh : meshes) {
    if (nodes + mesh->points.size() > max_count)
      refuse("together the regions have more than the limit of {} nodes", max_count);
    numbers.reserve(numbers.size() + mesh->connectivity.size());
    topology.cell_counts.push_back(
        add_cells(*mesh, static_cast<Index>(nodes), kinds, mixed, numbers));
    nodes += mesh->points.size();
  }
  const std::size_t width = mixed ? 1
                                  : numbers.size() / std::reduce(topology.cell_counts.begin(),
                                                                 topology.cell_counts.end());
  topology.array = {std::move(array_name), owning_source(width, std::move(numbers))};
  return topology;
}

void write_data_item(Sink& file, const NamedSource& array, std::string_view data) {
  const BlockSource& source = array.source;
  file.print(
      "<DataItem Dimensions=\"{}{}\" NumberType=\"{}\" Precision=\"{}\" "
      "Format=\"HDF\">{}:/{}</DataItem>",
      source.tuples, source.components == 1 ? "" : fmt::format(" {}", source.components),
      source.type == Scalar::float64 ? "Float" : "Int", source.tuple_bytes() / source.components,
      escape_xml(data), escape_xml(array.name));
}

}  // namespace

std::vector<XdmfTopology> xdmf_topologies(const std::vector<const Mesh*>& meshes,
                                          const std::string& array_name) {
  const std::set<const XdmfType*> kinds = kinds_in(meshes);
  const auto is_quadratic = [](const XdmfType* kind) { return contains(kind->name, "_"); };
  if (kinds.size() == 1 || std::ranges::none_of(kinds, is_quadratic))
    return {topology_of_kinds(meshes, kinds, array_name)};
  std::vector<XdmfTopology> topologies;
  topologies.reserve(kinds.size());
  for (const XdmfType* kind : kinds)
    topologies.push_back(
        topology_of_kinds(meshes, {kind}, fmt::format("{}_{}", array_name, kind->name)));
  return topologies;
}

void write_xdmf_mesh_elements(Sink& file, const XdmfTopology& topology, const NamedSource& points,
                              std::string_view data) {
  file.print(R"(<Topology TopologyType="{}" NumberOfElements="{}")", topology.type,
             std::reduce(topology.cell_counts.begin(), topology.cell_counts.end()));
  if (topology.type != "Mixed")
    file.print(" NodesPerElement=\"{}\"", topology.array.source.components);
  file.write(">");
  write_data_item(file, topology.array, data);
  file.print("</Topology>\n<Geometry GeometryType=\"{}\">",
             points.source.components == 2 ? "XY" : "XYZ");
  write_data_item(file, points, data);
  file.write("</Geometry>\n");
}

void write_xdmf_attribute(Sink& file, std::string_view name, const NamedSource& array,
                          bool on_cells, std::string_view data) {
  const std::size_t width = array.source.components;
  file.print(R"(<Attribute Name="{}" AttributeType="{}" Center="{}">)", escape_xml(name),
             width == 1   ? "Scalar"
             : width == 3 ? "Vector"
                          : "Tensor",
             on_cells ? "Cell" : "Node");
  write_data_item(file, array, data);
  file.write("</Attribute>\n");
}

void write_xdmf(Sink& file, const std::function<void()>& write_grids) {
  file.write("<?xml version=\"1.0\"?>\n<Xdmf Version=\"3.0\">\n<Domain>\n");
  write_grids();
  file.write("</Domain>\n</Xdmf>\n");
}

void write_xdmf_mesh(Sink& file, const Mesh& mesh, const MeshWriting& options) {
  if (contains(options.data_name, ":"))
    refuse("XDMF cannot name a data file that has a colon in its name");
  // A solver takes the number of coordinates for its dimension.
  std::vector<std::array<double, 2>> flat_points;
  if (mesh.is_flat_in_xy()) {
    for (const Vec3& point : mesh.points) flat_points.push_back({point[0], point[1]});
  }
  const NamedSource points{
      "points", flat_points.empty()
                    ? source_of(Scalar::float64, 3, std::span(mesh.points))
                    : source_of(Scalar::float64, 2, std::span(std::as_const(flat_points)))};
  std::vector<NamedSource> arrays{points};

  std::vector<Index> tag_of(mesh.types.size());
  for (const Group& group : mesh.groups) {
    for (const Index cell : group.cells) tag_of[cell] = group.tag;
  }
  const auto write_grid = [&](std::string_view name, const XdmfTopology& topology,
                              const NamedSource* tags) {
    file.print("<Grid Name=\"{}\" GridType=\"Uniform\">\n", name);
    write_xdmf_mesh_elements(file, topology, points, options.data_name);
    if (tags != nullptr) write_xdmf_attribute(file, name, *tags, true, options.data_name);
    file.write("</Grid>\n");
  };
  const auto write_tagged = [&](const std::string& name, int dimension) {
    Mesh cells;
    std::vector<Index> tags;
    for (Index cell = 0; cell < mesh.cell_count(); ++cell) {
      if (mesh.dimension(cell) != dimension) continue;
      cells.add_cell(mesh.types[cell], mesh.nodes(cell));
      tags.push_back(tag_of[cell]);
    }
    if (tags.empty()) return;
    const std::vector<XdmfTopology> topologies = xdmf_topologies({&cells}, name + "_cells");
    if (topologies.size() > 1)
      refuse(
          "readers of XDMF cannot mix quadratic cells of two shapes; add --cells, or write each "
          "--region on its own");
    const XdmfTopology& topology = topologies[0];
    if (name == "region") write_grid("mesh", topology, nullptr);
    arrays.push_back(topology.array);
    write_grid(name, topology,
               &arrays.emplace_back(NamedSource{name, owning_source(1, std::move(tags))}));
  };
  write_xdmf(file, [&] {
    write_tagged("region", mesh.dimension());
    write_tagged("boundary", mesh.dimension() - 1);
  });
  Hdf5Writer(arrays).write(*options.data_file, arrays);
}

}  // namespace fsi_analytic
