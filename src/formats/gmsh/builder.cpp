#include "formats/gmsh/builder.hpp"

#include <algorithm>
#include <cmath>

#include "support/errors.hpp"
#include "support/vec3.hpp"

namespace fsi_analytic {

void GmshBuilder::index_nodes() {
  nodes_by_tag_ = {};
  nodes_by_tag_.expect(mesh.node_ids.size());
  for (Index i = 0; i < std::ssize(mesh.node_ids); ++i) {
    const std::int64_t tag = mesh.node_ids[i];
    if (tag < 0) refuse("node number {} is out of range", tag);
    if (mesh.points[nodes_by_tag_.add(tag, i)] != mesh.points[i] && is_finite(mesh.points[i]))
      refuse("node {} is defined twice, at different places", tag);
  }
}

Index GmshBuilder::add_element(std::int64_t tag, const GmshType& type,
                               std::span<const std::int64_t> node_tags) {
  nodes_.resize(type.source.size());
  for (std::size_t i = 0; i < nodes_.size(); ++i) {
    nodes_[i] = node_index(node_tags[type.source[i]]);
    if (nodes_[i] < 0)
      refuse("element {} uses node {}, which is out of range: the file has no such node", tag,
             node_tags[type.source[i]]);
  }
  cell_tags_.push_back(tag);
  return mesh.add_cell(type.element->type, nodes_);
}

Index GmshBuilder::cell_index(std::int64_t tag) {
  for (; cells_indexed_ < mesh.cell_count(); ++cells_indexed_)
    cells_by_tag_.add(cell_tags_[cells_indexed_], cells_indexed_);
  return cells_by_tag_.find(tag);
}

void GmshBuilder::make_room(GmshField& field) const {
  const std::size_t entries = field.on_cells ? mesh.types.size() : mesh.points.size();
  field.array.values.resize(field.array.components * entries, std::nan(""));
}

GmshField& GmshBuilder::field(const GmshField& header) {
  const auto [position, is_new] = field_positions_.try_emplace(
      {header.array.name, header.array.components, header.on_cells, header.time, header.step},
      fields_.size());
  if (is_new) fields_.push_back(header);
  sections_.push_back(position->second);
  make_room(fields_[position->second]);
  return fields_[position->second];
}

Index GmshBuilder::add_element_once(std::int64_t tag, const GmshType& type,
                                    std::span<const std::int64_t> node_tags) {
  const std::size_t hash = std::hash<std::string_view>()(
      {reinterpret_cast<const char*>(node_tags.data()), node_tags.size_bytes()});
  for (auto [known, end] = cells_by_hash_.equal_range(hash); known != end; ++known) {
    const auto tag_of = [&](Index node) { return mesh.node_ids[node]; };
    const auto given = [&](int position) { return node_tags[position]; };
    if (mesh.types[known->second] == type.element->type &&
        std::ranges::equal(mesh.nodes(known->second), type.source, {}, tag_of, given)) {
      return known->second;
    }
  }
  return cells_by_hash_.emplace(hash, add_element(tag, type, node_tags))->second;
}

GmshFile GmshBuilder::finish() {
  for (GmshField& each : fields_) make_room(each);  // Nodes or elements may have come after it.
  for (auto& [key, cells] : group_cells) {
    mesh.groups.push_back({group_names[key], static_cast<int>(key.second), std::move(cells)});
  }
  if (!ghost_cells.empty()) {
    mesh.cell_data.push_back({ghost_array, 1, std::vector<double>(mesh.types.size()), false, true});
    for (const Index cell : ghost_cells) mesh.cell_data.back().values[cell] = 1;
  }
  return {std::move(mesh), std::move(fields_), std::move(sections_)};
}

}  // namespace fsi_analytic
