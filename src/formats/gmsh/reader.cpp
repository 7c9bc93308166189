#include "formats/gmsh/reader.hpp"

#include <set>

#include "formats/gmsh/builder.hpp"
#include "formats/gmsh/data_sections.hpp"
#include "formats/scanner.hpp"
#include "support/encoding.hpp"
#include "support/errors.hpp"
#include "support/text.hpp"

namespace fsi_analytic {
namespace {

[[noreturn]] void refuse_as_foreign(std::string_view bytes) {
  const std::string_view start = trim(bytes.substr(0, 200));
  if (start.starts_with("$NOD"))
    refuse(
        "this is Gmsh's format 1, which is not supported; convert it with: gmsh FILE -save -format "
        "msh41 -o mesh.msh");
  if (start.starts_with('('))
    refuse(
        "not a Gmsh file: it looks like Fluent; convert it with: meshio convert -i ansys FILE "
        "mesh.vtu");
  refuse(
      "not a Gmsh file: it does not start with $MeshFormat. If it is FreeFEM's, write it with "
      "savevtk instead; meshio converts most other formats to VTU");
}

class GmshParser {
 public:
  explicit GmshParser(std::string_view bytes) : in_(bytes) {}

  GmshFile parse() {
    const std::string_view whole = in_.rest();
    in_.accept("\xEF\xBB\xBF");
    while (in_.accept("$Comments")) in_.skip_past("$EndComments");
    if (!in_.accept("$MeshFormat")) refuse_as_foreign(whole);
    read_format();
    std::set<std::string> seen;
    for (in_.skip_blanks(); !in_.rest().empty(); in_.skip_blanks()) {
      if (!in_.accept("$")) {
        in_.line();  // Gmsh too ignores text between sections.
        continue;
      }
      const std::string section(in_.line());
      if (read_section(section)) {
        in_.expect("$End" + section);
      } else {
        in_.skip_past("$End" + section);
      }
      seen.insert(section);
    }
    if (!seen.contains("Elements"))
      refuse("the file has no $Elements section; it is truncated, or was saved before meshing");
    return builder_.finish();
  }

 private:
  enum class Version { v2, v40, v41 };

  std::int64_t integer() { return in_.number<std::int32_t>(); }
  std::int64_t size() {
    return size_bytes_ == 8 ? in_.number<std::int64_t>() : in_.number<std::uint32_t>();
  }
  std::int64_t item_tag() { return version_ == Version::v41 ? size() : integer(); }
  std::size_t count(std::string_view items, std::size_t numbers_each = 1) {
    return in_.count(size(), 2 * numbers_each, items);
  }
  Vec3 point() { return {in_.number<double>(), in_.number<double>(), in_.number<double>()}; }

  void skip_reals(std::int64_t how_many) {
    for (std::int64_t i = 0; i < how_many; ++i) in_.number<double>();
  }

  std::vector<std::int64_t> tag_list() {
    std::vector<std::int64_t> tags(count("tags"));
    for (std::int64_t& tag : tags) tag = integer();
    return tags;
  }

  /// Format 2.2 and $PhysicalNames give their counts as text, even in a binary file.
  std::size_t count_line(std::string_view items, std::size_t numbers_each) {
    const std::size_t result = in_.count(in_.written<std::int64_t>(), 2 * numbers_each, items);
    in_.line();
    return result;
  }

  std::int64_t entity_dimension() {
    const std::int64_t dimension = integer();
    if (dimension < 0 || dimension > 3)
      in_.fail(fmt::format("an entity has dimension {}", dimension));
    return dimension;
  }

  void read_format() {
    const auto version = in_.written<double>();
    const auto file_type = in_.written<std::int64_t>();
    const auto data_size = in_.written<std::int64_t>();
    in_.line();
    if (!(version >= 2 && version < 3) && version != 4 && version != 4.1) {
      refuse("Gmsh format {} is not supported; save the mesh in format 2.2 or 4.1", version);
    }
    version_ = version < 3 ? Version::v2 : version == 4 ? Version::v40 : Version::v41;
    in_.binary = file_type != 0;
    if (in_.binary) {
      if (data_size != 8 && (data_size != 4 || version_ != Version::v41))
        in_.fail(fmt::format("the data size is {}, not 8", data_size));
      size_bytes_ = data_size;
      const auto one = in_.stored<std::int32_t>();
      in_.swapped = one != 1;
      if (in_.swapped && one != 1 << 24)
        in_.fail("the byte-order mark is damaged; was the file transferred as text?");
    }
    in_.expect("$EndMeshFormat");
  }

  /// Returns false for a section that we do not need.
  bool read_section(std::string_view section) {
    const bool old = version_ == Version::v2;
    if (section == "PhysicalNames") {
      read_names();
    } else if (!old && (section == "Entities" || section == "PartitionedEntities")) {
      read_entities(section == "PartitionedEntities");
    } else if (section == "Nodes" || (old && section == "ParametricNodes")) {
      old ? read_node_list(section == "ParametricNodes") : read_node_blocks();
      builder_.index_nodes();
    } else if (section == "Elements") {
      old ? read_element_list() : read_element_blocks();
    } else if (section == "NodeData" || section == "ElementData") {
      read_gmsh_data(in_, builder_, section == "ElementData");
    } else {
      return false;
    }
    return true;
  }

  void read_names() {
    for (std::size_t left = count_line("names", 3); left > 0; --left) {
      const GmshKey key{in_.written<std::int64_t>(), in_.written<std::int64_t>()};
      std::string_view name = in_.line();
      if (name.size() >= 2 && name.starts_with('"') && name.ends_with('"'))
        name = name.substr(1, name.size() - 2);
      builder_.group_names[key] = valid_utf8(name);
    }
  }

  void read_entities(bool partitioned) {
    if (partitioned) {
      size();  // Partitions
      for (std::size_t left = count("ghost entities", 2); left > 0; --left) {
        ghost_entities_.insert(integer());
        integer();
      }
    }
    const std::array counts{count("points"), count("curves"), count("surfaces"), count("volumes")};
    for (int dimension = 0; dimension < 4; ++dimension) {
      for (std::size_t left = counts[dimension]; left > 0; --left) {
        const GmshKey entity{dimension, integer()};
        std::int64_t parent_dimension = dimension;
        if (partitioned) {
          parent_dimension = integer();
          integer();
          tag_list();
        }
        skip_reals(dimension == 0 && version_ == Version::v41 ? 3 : 6);
        // A cut between partitions inherits the tags of the volume that it cuts.
        if (auto groups = tag_list(); parent_dimension == dimension)
          entity_groups_[entity] = std::move(groups);
        if (dimension > 0) tag_list();
      }
    }
  }

  void read_node_list(bool parametric) {
    for (std::size_t left = count_line("nodes", 4); left > 0; --left) {
      const std::int64_t tag = integer();
      builder_.mesh.add_point(point(), tag);
      if (!parametric) continue;
      const std::int64_t dimension = entity_dimension();
      integer();
      skip_reals(dimension % 3);
    }
  }

  /// Reads a section's header, and calls `read_block(entity, third number, count)` for each block.
  template <class ReadBlock>
  void read_blocks(std::string_view items, std::size_t numbers_each, ReadBlock read_block) {
    const std::size_t blocks = count("blocks", 4);
    const std::size_t claimed = count(items, numbers_each);
    for (int i = 0; i < 2 && version_ == Version::v41; ++i) size();  // The lowest and highest tags
    std::size_t found = 0;
    for (std::size_t block = 0; block < blocks; ++block) {
      GmshKey entity;
      if (version_ == Version::v40) entity.second = integer();
      entity.first = entity_dimension();
      if (version_ == Version::v41) entity.second = integer();
      const std::int64_t kind = integer();
      const std::size_t in_block = count(items, numbers_each);
      read_block(entity, kind, in_block);
      found += in_block;
    }
    if (found != claimed)
      in_.fail(fmt::format("the section claims {} {} but holds {}", claimed, items, found));
  }

  void read_node_blocks() {
    Mesh& mesh = builder_.mesh;
    read_blocks("nodes", 4, [&](const GmshKey& entity, std::int64_t parametric, std::size_t nodes) {
      for (std::size_t i = 0; i < nodes && version_ == Version::v41; ++i)
        mesh.node_ids.push_back(size());
      for (std::size_t i = 0; i < nodes; ++i) {
        if (version_ == Version::v40) mesh.node_ids.push_back(integer());
        mesh.points.push_back(point());
        if (parametric != 0) skip_reals(entity.first % 3);
      }
    });
  }

  std::span<const std::int64_t> element_nodes(const GmshType& type) {
    node_tags_.resize(type.nodes);
    for (std::int64_t& tag : node_tags_) tag = item_tag();
    return node_tags_;
  }

  void read_element_list() {
    for (std::size_t left = count_line("elements", 4); left > 0;) {
      // Text has the type and the number of tags in each row; binary has them before each run.
      std::int64_t tag = in_.binary ? 0 : integer();
      const GmshType& type = gmsh_type(integer());
      const std::size_t run = in_.binary ? in_.count(integer(), 8, "elements") : 1;
      const std::size_t tags = in_.count(integer(), 2, "tags");
      if (run == 0 || run > left) in_.fail("a run of elements does not fit the section's count");
      for (std::size_t i = 0; i < run; ++i, --left) {
        if (in_.binary) tag = integer();
        const std::int64_t group = tags > 0 ? integer() : 0;
        for (std::size_t skipped = 1; skipped < tags; ++skipped) integer();
        const Index cell = builder_.add_element_once(tag, type, element_nodes(type));
        if (group != 0) builder_.group_cells[{type.element->dimension(), group}].push_back(cell);
      }
    }
  }

  void read_element_blocks() {
    read_blocks("elements", 2, [&](const GmshKey& entity, std::int64_t code, std::size_t elements) {
      const GmshType& type = gmsh_type(code);
      const Index first = builder_.mesh.cell_count();
      for (std::size_t i = 0; i < elements; ++i) {
        const std::int64_t tag = item_tag();
        builder_.add_element(tag, type, element_nodes(type));
      }
      const auto add_block_to = [&](std::vector<Index>& cells) {
        for (Index cell = first; cell < builder_.mesh.cell_count(); ++cell) cells.push_back(cell);
      };
      // Ghost entities are named in the header only, and share their tags with listed entities of
      // other dimensions.
      const auto groups = entity_groups_.find(entity);
      if (groups == entity_groups_.end()) {
        if (ghost_entities_.contains(entity.second)) add_block_to(builder_.ghost_cells);
        return;
      }
      for (const std::int64_t group : groups->second) {
        // A negative tag reverses the entity's orientation within the group.
        add_block_to(builder_.group_cells[{
            entity.first, std::abs(std::int64_t{static_cast<std::int32_t>(group)})}]);
      }
    });
  }

  Scanner in_;
  Version version_ = Version::v41;
  std::int64_t size_bytes_ = 8;
  GmshBuilder builder_;
  std::map<GmshKey, std::vector<std::int64_t>> entity_groups_;
  std::set<std::int64_t> ghost_entities_;
  std::vector<std::int64_t> node_tags_;
};

}  // namespace

GmshFile parse_gmsh(std::string_view bytes) {
  const bool utf16 = bytes.starts_with("\xFF\xFE") || bytes.starts_with("\xFE\xFF");
  return utf16 ? GmshParser(decode_text(bytes)).parse() : GmshParser(bytes).parse();
}

}  // namespace fsi_analytic
