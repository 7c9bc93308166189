#include "formats/xdmf/grid.hpp"

#include <fmt/ranges.h>
#include <algorithm>
#include <cmath>
#include "formats/vtk/cells.hpp"
#include "formats/xdmf/cell_types.hpp"
#include "support/text.hpp"

namespace fsi_analytic {
namespace {

XdmfNode only_child(XdmfDocument& document, const XdmfNode& grid, std::string_view name) {
  const std::vector<XdmfNode> found = document.children(grid, name);
  if (found.size() != 1)
    refuse("the grid {} has {} {} elements, not one", quote(grid.attribute({"Name"})), found.size(),
           name);
  return found[0];
}

std::optional<std::size_t> count_in(const XdmfNode& node, std::initializer_list<const char*> keys) {
  const Extents numbers = parse_extents(node.attribute(keys));
  return numbers.empty() ? std::nullopt : std::optional(numbers[0]);
}

/// Null for a mixed topology.
const XdmfType* xdmf_type_called(const std::string& name) {
  for (const XdmfType& type : xdmf_types) {
    if (!name.empty() && (name == lower_case(type.name) || name == lower_case(type.short_name)))
      return &type;
  }
  if (name.ends_with("mesh"))
    refuse("its topology {} is a structured grid; only unstructured ones are read from XDMF",
           quote(name));
  if (name != "mixed") refuse("cells of the TopologyType {} are not supported", quote(name));
  return nullptr;
}

void read_xdmf_points(const XdmfGrid& grid, Mesh& mesh) {
  static const std::map<std::string, std::pair<std::size_t, std::size_t>> layouts{
      {"xyz", {1, 3}}, {"xy", {1, 2}}, {"x_y_z", {3, 1}}, {"x_y", {2, 1}}};
  if (!layouts.contains(grid.geometry_type))
    refuse("the GeometryType {} is not supported", quote(grid.geometry_type));
  const auto [items, width] = layouts.at(grid.geometry_type);
  if (grid.geometry.size() != items)
    refuse("a Geometry of the type {} needs {}", quote(grid.geometry_type),
           counted(items, "DataItem"));
  for (std::size_t item = 0; item < items; ++item) {
    const DataArray array = grid.geometry[item]->read();
    const Extents& shape = grid.geometry[item]->shape;
    if (item == 0) mesh.points.resize(array.values.size() / width);
    if (array.values.size() != width * mesh.points.size() ||
        (shape.size() == 2 && width > 1 && shape[1] != width))
      refuse("the Dimensions {} do not suit a Geometry of the type {}", fmt::join(shape, " "),
             quote(grid.geometry_type));
    for (std::size_t node = 0; node < mesh.points.size(); ++node)
      std::copy_n(&array.values[node * width], width, &mesh.points[node][item]);
    mesh.single_precision |= array.single_precision;
  }
  mesh.number_nodes(0);
}

/// The numbers of a topology, taken from the front.
class CellStream {
 public:
  CellStream(const XdmfGrid& grid, Mesh& mesh)
      : values_(grid.topology->read().values), first_node_(grid.first_node), mesh_(mesh) {}

  [[nodiscard]] std::size_t left() const { return values_.size() - next_; }

  const XdmfType& take_type() {
    const double code = take();
    const auto* const type =
        std::ranges::find_if(xdmf_types, [&](const XdmfType& each) { return each.code == code; });
    if (type == xdmf_types.end())
      refuse("cell {} of the mixed topology has the type {}, which is not supported",
             mesh_.cell_count(), code);
    return *type;
  }

  std::size_t take_count() {
    const double count = take();
    if (!(count >= 1 && count <= static_cast<double>(left())))
      refuse("the Topology ends within cell {}", mesh_.cell_count());
    return static_cast<std::size_t>(count);
  }

  /// `count` is that of the nodes, or of a polyhedron's faces.
  void take_cell(CellType type, std::size_t count) {
    if (type == CellType::polyhedron) {
      std::vector<std::vector<Index>> faces(count);
      for (std::vector<Index>& face : faces) face = take_nodes(take_count());
      mesh_.add_polyhedron(std::move(faces));
    } else if ((type == CellType::vertex && count > 1) || (type == CellType::line && count > 2)) {
      mesh_.add_cell(CellType::vertex,
                     std::span(take_nodes(count)).first(1));  // A chain only marks a place.
    } else {
      mesh_.add_cell(type, take_nodes(count));
    }
  }

 private:
  double take() {
    if (left() == 0) refuse("the Topology ends within cell {}", mesh_.cell_count());
    return values_[next_++];
  }

  const std::vector<Index>& take_nodes(std::size_t count) {
    nodes_.clear();
    while (nodes_.size() < count)
      nodes_.push_back(checked_index(take() - first_node_, mesh_.points.size(), "node"));
    return nodes_;
  }

  std::vector<double> values_;
  std::size_t next_ = 0;
  double first_node_;
  Mesh& mesh_;
  std::vector<Index> nodes_;
};

void read_xdmf_cells(const XdmfGrid& grid, Mesh& mesh) {
  const XdmfType* const uniform = xdmf_type_called(grid.topology_type);
  if (!grid.topology) {  // Loose points need no list.
    for (Index node = 0; node < std::ssize(mesh.points); ++node)
      mesh.add_cell(CellType::vertex, {&node, 1});
    return;
  }
  std::size_t width = uniform == nullptr ? 0 : uniform->nodes;
  if (uniform != nullptr && width == 0 && uniform->type != CellType::polyhedron) {
    const Extents& shape = grid.topology->shape;
    width = grid.nodes_per_cell.value_or(
        shape.size() == 2 ? shape[1] : static_cast<std::size_t>(uniform->code));
  }
  for (CellStream stream(grid, mesh); stream.left() > 0;) {
    const XdmfType& type = uniform != nullptr ? *uniform : stream.take_type();
    stream.take_cell(type.type, width > 0        ? width
                                : type.nodes > 0 ? type.nodes
                                                 : stream.take_count());
  }
}

/// XDMF lists the upper triangle row by row, and we have VTK's order.
void reorder_symmetric(std::vector<double>& values) {
  for (std::size_t first = 0; first < values.size(); first += 6) {
    const double* const t = &values[first];
    std::ranges::copy(std::array{t[0], t[3], t[5], t[1], t[4], t[2]}, &values[first]);
  }
}

DataArray read_attribute(const XdmfAttribute& attribute, std::size_t entries) {
  static const std::map<std::string, std::vector<std::size_t>> widths{
      {"scalar", {1}}, {"vector", {2, 3}}, {"tensor", {4, 9}}, {"tensor6", {6}}};
  if (attribute.items.size() != 1) refuse("it has {} DataItems, not one", attribute.items.size());
  DataArray array = attribute.items[0]->read();
  array.name = attribute.name;
  array.components = entries == 0 ? 1 : array.values.size() / entries;
  // Writers often leave out the type, so a table of the right length may have any width.
  const Extents& shape = attribute.items[0]->shape;
  const bool is_table = shape.size() > 1 && shape[0] == entries;
  const bool suits_type = widths.contains(attribute.type)
                              ? std::ranges::count(widths.at(attribute.type), array.components) > 0
                              : array.components > 0;
  if (array.values.size() != array.components * entries ||
      !((is_table && array.components > 0) || suits_type))
    refuse("it has {} values, which do not make a {} on {}", array.values.size(), attribute.type,
           counted(entries, attribute.center));
  if (attribute.type == "tensor6" && array.components == 6) reorder_symmetric(array.values);
  return array;
}

/// What a cell has where an array does not reach: no tag, or no value.
double filler_of(const DataArray& array) { return array.integral ? 0 : std::nan(""); }

std::vector<Index> sorted_nodes(const Mesh& mesh, Index cell) {
  std::vector<Index> nodes(mesh.nodes(cell).begin(), mesh.nodes(cell).end());
  std::ranges::sort(nodes);
  return nodes;
}

}  // namespace

XdmfGrid::XdmfGrid(const XdmfNode& node, XdmfDocument& document, DataItems& items)
    : name(node.attribute({"Name"})) {
  const XdmfNode cells = only_child(document, node, "Topology");
  topology_type = cells.keyword({"TopologyType", "Type"});
  xdmf_type_called(topology_type);
  if (!cells.attribute({"Order"}).empty())
    refuse("a Topology with an Order of its own is not supported");
  const std::vector<SharedItem> lists = items.within(cells);
  if (lists.empty() && topology_type != "polyvertex")
    refuse("the Topology of the grid {} has no DataItem", quote(name));
  topology = lists.empty() ? nullptr : lists[0];
  cell_count = count_in(cells, {"NumberOfElements", "Dimensions"});
  nodes_per_cell = count_in(cells, {"NodesPerElement"});
  first_node = static_cast<double>(count_in(cells, {"BaseOffset"}).value_or(0));

  const XdmfNode points = only_child(document, node, "Geometry");
  geometry_type = points.keyword({"GeometryType", "Type"}, "xyz");
  geometry = items.within(points);

  for (const XdmfNode& each : document.children(node, "Attribute")) {
    attributes.push_back({std::string(each.attribute({"Name"})), each.keyword({"Center"}, "node"),
                          each.keyword({"AttributeType", "Type"}, "scalar"), items.within(each),
                          each.keyword({"ElementFamily"}),
                          count_in(each, {"ElementDegree"}).value_or(0)});
  }
}

std::string XdmfGrid::points_key() const {
  std::string key = geometry_type;
  for (const SharedItem& item : geometry) key += "\n" + item->key;
  return key;
}

std::string XdmfGrid::mesh_key() const {
  return fmt::format("{}\n{} {} {} {}\n{}", points_key(), topology_type, cell_count.value_or(0),
                     nodes_per_cell.value_or(0), first_node, topology ? topology->key : "");
}

std::vector<Path> XdmfGrid::files() const {
  std::vector<SharedItem> all = geometry;
  if (topology) all.push_back(topology);
  for (const XdmfAttribute& attribute : attributes)
    all.insert(all.end(), attribute.items.begin(), attribute.items.end());
  std::vector<Path> found;
  for (const SharedItem& item : all)
    found.insert(found.end(), item->files.begin(), item->files.end());
  return found;
}

Mesh XdmfGrid::read_mesh() const {
  Mesh mesh;
  read_xdmf_points(*this, mesh);
  read_xdmf_cells(*this, mesh);
  if (cell_count.value_or(mesh.types.size()) != mesh.types.size())
    refuse("the Topology claims {} cells, but its list holds {}", *cell_count, mesh.types.size());
  tidy_vtk_cells(mesh);
  return mesh;
}

void XdmfGrid::read_attributes(Mesh& mesh) const {
  for (const XdmfAttribute& attribute : attributes) {
    const bool on_cells = attribute.center == "cell";
    if (!attribute.family.empty() || !(on_cells || attribute.center == "node")) continue;
    DataArray array = concerning("the attribute " + quote(attribute.name), [&] {
      return read_attribute(attribute,
                            on_cells ? cell_count.value_or(mesh.types.size()) : mesh.points.size());
    });
    if (on_cells) array.values.resize(mesh.types.size() * array.components, filler_of(array));
    std::vector<DataArray>& arrays = on_cells ? mesh.cell_data : mesh.point_data;
    const DataArray* const twin = find_array(arrays, array.name);
    if (twin != nullptr && twin->values != array.values)
      refuse("two attributes of one instant are called {}; give each function a name",
             quote(array.name));
    if (twin == nullptr) arrays.push_back(std::move(array));
  }
  adopt_node_ids(mesh);
}

void XdmfGrid::tag(Mesh& host) const {
  Mesh own = read_mesh();
  read_attributes(own);
  std::map<std::vector<Index>, Index> by_nodes;
  for (Index cell = 0; cell < own.cell_count(); ++cell) by_nodes[sorted_nodes(own, cell)] = cell;
  std::vector<Index> places(own.types.size(), -1);
  for (Index cell = 0; cell < host.cell_count(); ++cell) {
    if (const auto found = by_nodes.find(sorted_nodes(host, cell)); found != by_nodes.end())
      places[found->second] = cell;
  }
  for (Index cell = 0; cell < own.cell_count(); ++cell) {
    if (places[cell] < 0) places[cell] = host.add_cell(own.types[cell], own.nodes(cell));
  }
  for (DataArray& array : host.cell_data)
    array.values.resize(host.types.size() * array.components, filler_of(array));
  for (const DataArray& tags : own.cell_data) {
    DataArray& array = host.cell_data.emplace_back(tags);
    array.values.assign(host.types.size() * array.components, filler_of(array));
    for (std::size_t cell = 0; cell < places.size(); ++cell)
      std::copy_n(&tags.values[cell * array.components], array.components,
                  &array.values[places[cell] * array.components]);
  }
}

}  // namespace fsi_analytic
