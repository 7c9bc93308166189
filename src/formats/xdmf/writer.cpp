#include "formats/xdmf/writer.hpp"

#include <algorithm>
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

void add_cell_numbers(const Mesh& mesh, Index cell, const PlainCell& plain, bool mixed,
                      std::vector<std::int64_t>& numbers) {
  const auto nodes = mesh.nodes(cell);
  if (mixed) numbers.push_back(plain.type->code);
  if (plain.type->type == CellType::polyhedron) {
    numbers.push_back(std::ssize(mesh.polyhedron_faces.at(cell)));
    for (const std::vector<Index>& face : mesh.polyhedron_faces.at(cell)) {
      numbers.push_back(std::ssize(face));
      numbers.insert(numbers.end(), face.begin(), face.end());
    }
    return;
  }
  if (mixed && plain.type->nodes == 0) numbers.push_back(std::ssize(nodes));
  if (plain.order.empty()) numbers.insert(numbers.end(), nodes.begin(), nodes.end());
  for (const std::size_t i : plain.order) numbers.push_back(nodes[i]);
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

XdmfTopology::XdmfTopology(const Mesh& mesh, std::span<const Index> cells, std::string array_name)
    : cell_count(cells.size()) {
  const auto is_alike = [&](Index a, Index b) {
    return mesh.types[a] == mesh.types[b] && mesh.nodes(a).size() == mesh.nodes(b).size();
  };
  const bool mixed =
      is_polytope(mesh.types[cells[0]]) ||
      !std::ranges::all_of(cells, [&](Index cell) { return is_alike(cell, cells[0]); });
  std::vector<std::int64_t> numbers;
  numbers.reserve(cells.size() * mesh.nodes(cells[0]).size());
  PlainCell plain(mesh, cells[0]);
  for (std::size_t i = 0; i < cells.size(); ++i) {
    if (i > 0 && !is_alike(cells[i], cells[i - 1])) plain = PlainCell(mesh, cells[i]);
    add_cell_numbers(mesh, cells[i], plain, mixed, numbers);
  }
  type = mixed ? "Mixed" : plain.type->name;
  array = {
      std::move(array_name),
      whole_numbers(Scalar::int32, mixed ? 1 : mesh.nodes(cells[0]).size(), std::move(numbers))};
}

void write_xdmf_mesh_elements(Sink& file, const XdmfTopology& topology, const NamedSource& points,
                              std::string_view data) {
  file.print(R"(<Topology TopologyType="{}" NumberOfElements="{}")", topology.type,
             topology.cell_count);
  if (topology.type != "Mixed")
    file.print(" NodesPerElement=\"{}\"", topology.array.source.components);
  file.write(">");
  write_data_item(file, topology.array, data);
  file.print("</Topology>\n<Geometry GeometryType=\"{}\">",
             points.source.components == 2 ? "XY" : "XYZ");
  write_data_item(file, points, data);
  file.write("</Geometry>\n");
}

void write_xdmf_attribute(Sink& file, const NamedSource& array, bool on_cells,
                          std::string_view data) {
  const std::size_t width = array.source.components;
  file.print(R"(<Attribute Name="{}" AttributeType="{}" Center="{}">)", escape_xml(array.name),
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
  if (mesh.dimension() == 2 &&
      std::ranges::all_of(mesh.points, [](const Vec3& point) { return point[2] == 0; })) {
    for (const Vec3& point : mesh.points) flat_points.push_back({point[0], point[1]});
  }
  const NamedSource points{
      "points", flat_points.empty()
                    ? source_of(Scalar::float64, 3, std::span(mesh.points))
                    : source_of(Scalar::float64, 2, std::span(std::as_const(flat_points)))};
  std::vector<NamedSource> arrays{points};

  std::vector<std::int64_t> tag_of(mesh.types.size());
  for (const Group& group : mesh.groups) {
    for (const Index cell : group.cells) tag_of[cell] = group.tag;
  }
  const auto write_grid = [&](std::string_view name, const XdmfTopology& topology,
                              const NamedSource* tags) {
    file.print("<Grid Name=\"{}\" GridType=\"Uniform\">\n", name);
    write_xdmf_mesh_elements(file, topology, points, options.data_name);
    if (tags != nullptr) write_xdmf_attribute(file, *tags, true, options.data_name);
    file.write("</Grid>\n");
  };
  const auto write_tagged = [&](const std::string& name, int dimension) {
    std::vector<Index> cells;
    std::vector<std::int64_t> tags;
    for (Index cell = 0; cell < mesh.cell_count(); ++cell) {
      if (mesh.dimension(cell) != dimension) continue;
      cells.push_back(cell);
      tags.push_back(tag_of[cell]);
    }
    if (cells.empty()) return;
    const XdmfTopology topology(mesh, cells, name + "_cells");
    if (name == "region") write_grid("mesh", topology, nullptr);
    arrays.push_back(topology.array);
    write_grid(
        name, topology,
        &arrays.emplace_back(NamedSource{name, whole_numbers(Scalar::int32, 1, std::move(tags))}));
  };
  write_xdmf(file, [&] {
    write_tagged("region", mesh.dimension());
    write_tagged("boundary", mesh.dimension() - 1);
  });
  Hdf5Writer(arrays).write(*options.data_file, arrays);
}

}  // namespace fsi_analytic
