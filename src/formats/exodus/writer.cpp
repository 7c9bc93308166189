#include "formats/exodus/writer.hpp"

#include <algorithm>
#include "formats/arrays/array_file.hpp"
#include "formats/exodus/element_types.hpp"
#include "mesh/faces.hpp"
#include "mesh/reshape.hpp"

namespace fsi_analytic {
namespace {

class ExodusContent {
 public:
  explicit ExodusContent(const Mesh& mesh)
      : mesh_(mesh), sides_(sides_under_faces(mesh)), numbers_(mesh.types.size()) {
    constexpr float format_version = 8.03F;
    constexpr int longest_name = 32;
    content.texts = {{"title", "A mesh from fsi-analytic"}};
    content.reals = {{"api_version", format_version}, {"version", format_version}};
    content.integers = {{"floating_point_word_size", 8},
                        {"file_size", 1},
                        {"int64_status", 0},
                        {"maximum_name_length", longest_name}};
    content.dimensions = {{"len_name", longest_name + 1},
                          {"len_string", longest_name + 1},
                          {"len_line", 81},
                          {"four", 4},
                          {"time_step", 0}};
    content.variables.push_back({"time_whole", Type::real, {"time_step"}});
    add_nodes();

    std::vector<const Group*> blocks;
    std::vector<const Group*> side_sets;
    for (const Group& group : mesh.groups)
      (sides_.contains(group.cells.front()) ? side_sets : blocks).push_back(&group);
    add_names("eb", "num_el_blk", blocks);
    add_names("ss", "num_side_sets", side_sets);
    for (std::size_t i = 0; i < blocks.size(); ++i) add_block(i + 1, *blocks[i]);
    for (std::size_t i = 0; i < side_sets.size(); ++i) add_side_set(i + 1, *side_sets[i]);
  }

  NetcdfContent content;

 private:
  using Type = NetcdfContent::Variable::Type;

  void add_nodes() {
    const std::size_t dimension = content.dimensions["num_dim"] = mesh_.is_flat_in_xy() ? 2 : 3;
    content.dimensions["num_nodes"] = mesh_.points.size();
    std::vector<std::string> axes{"x", "y", "z"};
    axes.resize(dimension);
    for (std::size_t k = 0; k < dimension; ++k) {
      std::vector<double> values(mesh_.points.size());
      std::ranges::transform(mesh_.points, values.begin(),
                             [k](const Vec3& point) { return point[k]; });
      content.variables.push_back(
          {"coord" + axes[k], Type::real, {"num_nodes"}, std::move(values)});
    }
    content.variables.push_back({"coor_names", Type::text, {"num_dim", "len_name"}, {}, axes});
    content.variables.push_back({"node_num_map",
                                 Type::integer,
                                 {"num_nodes"},
                                 {mesh_.node_ids.begin(), mesh_.node_ids.end()}});
  }

  void add_names(const std::string& kind, const std::string& dimension,
                 const std::vector<const Group*>& groups) {
    if (groups.empty()) return;
    content.dimensions[dimension] = groups.size();
    std::vector<double> tags;
    std::vector<std::string> names;
    for (const Group* group : groups) {
      tags.push_back(group->tag);
      names.push_back(group->name);
    }
    content.variables.push_back(
        {kind + "_status", Type::integer, {dimension}, std::vector<double>(groups.size(), 1)});
    content.variables.push_back(
        {kind + "_prop1", Type::integer, {dimension}, tags, {}, {{"name", "ID"}}});
    content.variables.push_back({kind + "_names", Type::text, {dimension, "len_name"}, {}, names});
  }

  /// All cells of a generated region are of one kind.
  void add_block(std::size_t number, const Group& group) {
    const ExodusType type = exodus_type(mesh_.element(group.cells.front()));
    const std::size_t width = type.source.size();
    const std::vector<std::string> shape{fmt::format("num_el_in_blk{}", number),
                                         fmt::format("num_nod_per_el{}", number)};
    content.dimensions.insert({{shape[0], group.cells.size()}, {shape[1], width}});
    std::vector<double> nodes(group.cells.size() * width);
    for (std::size_t row = 0; row < group.cells.size(); ++row) {
      numbers_[group.cells[row]] = ++content.dimensions["num_elem"];
      for (std::size_t i = 0; i < width; ++i)
        nodes[row * width + type.source[i]] = mesh_.nodes(group.cells[row])[i] + 1;
    }
    content.variables.push_back({fmt::format("connect{}", number),
                                 Type::integer,
                                 shape,
                                 std::move(nodes),
                                 {},
                                 {{"elem_type", type.name}}});
  }

  void add_side_set(std::size_t number, const Group& group) {
    const std::string dimension = fmt::format("num_side_ss{}", number);
    content.dimensions[dimension] = group.cells.size();
    std::vector<double> elements;
    std::vector<double> sides;
    for (const Index face : group.cells) {
      const Side side = sides_.at(face);
      const std::vector<int> ours = exodus_type(mesh_.element(side.cell)).sides;
      elements.push_back(static_cast<double>(numbers_[side.cell]));
      sides.push_back(static_cast<double>(std::ranges::find(ours, side.number) - ours.begin() + 1));
    }
    content.variables.push_back(
        {fmt::format("elem_ss{}", number), Type::integer, {dimension}, std::move(elements)});
    content.variables.push_back(
        {fmt::format("side_ss{}", number), Type::integer, {dimension}, std::move(sides)});
  }

  const Mesh& mesh_;
  std::map<Index, Side> sides_;
  std::vector<std::size_t> numbers_;  ///< Of the cells as elements
};

}  // namespace

void write_exodus(Sink& file, const Mesh& mesh, const MeshWriting& /*options*/) {
  Mesh sound = mesh;
  make_right_handed(sound);
  write_netcdf(file, ExodusContent(sound).content);
}

}  // namespace fsi_analytic
