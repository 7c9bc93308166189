#include "formats/vtk/usual_vtu.hpp"

#include <algorithm>
#include <bit>
#include <pugixml.hpp>
#include <set>
#include "formats/arrays/store.hpp"
#include "formats/checksum.hpp"
#include "formats/vtk/cells.hpp"
#include "formats/vtk/decode.hpp"
#include "support/encoding.hpp"
#include "support/text.hpp"
#include "support/vec3.hpp"

namespace fsi_analytic {
namespace {

std::string_view value_in(const pugi::xml_node& node, const char* key) {
  return node.attribute(key).value();
}

bool is_real(const pugi::xml_node& array) { return value_in(array, "type").starts_with("Float"); }

class UsualVtu {
 public:
  explicit UsualVtu(std::string bytes) : bytes_(std::move(bytes)) {
    // Appended data need not be XML.
    if (const std::size_t appended = std::string_view(bytes_).find("<AppendedData");
        appended != std::string::npos) {
      const std::size_t start = bytes_.find('_', appended);
      const std::size_t end = bytes_.rfind("</AppendedData>");
      require(end != std::string::npos && start < end);
      head_ = bytes_.substr(0, start) + "</AppendedData></VTKFile>";
      appended_ = std::string_view(bytes_).substr(start + 1, end - start - 1);
    }
    std::string& xml = head_.empty() ? bytes_ : head_;
    require(document_.load_buffer_inplace(xml.data(), xml.size(), pugi::parse_escapes,
                                          pugi::encoding_utf8));
    root_ = document_.child("VTKFile");
    piece_ = root_.child("UnstructuredGrid").child("Piece");
    const std::string_view compressor = value_in(root_, "compressor");
    require(!piece_.empty() && piece_.next_sibling("Piece").empty() &&
            (compressor.empty() || compressor == "vtkZLibDataCompressor") &&
            std::endian::native == std::endian::little &&
            value_in(root_, "byte_order") == "LittleEndian" &&
            parse_number(value_in(root_, "version")) < 3);
    for (const pugi::xpath_node& array : root_.select_nodes("*/*/*[@offset] | */*/*/*[@offset]"))
      offsets_.insert(array.node().attribute("offset").as_ullong());
    points_ = count_of(piece_, "NumberOfPoints", 0);
    cells_ = count_of(piece_, "NumberOfCells", 0);
  }

  Dataset read(KnownMeshes& known) const {
    Dataset dataset{.time = time()};
    Mesh& mesh = dataset.blocks.emplace_back(known.is_open() || !known.empty()
                                                 ? known.get(key(), [&] { return read_mesh(); })
                                                 : read_mesh());
    for (const auto& [section, arrays, entries] :
         {std::tuple("PointData", &mesh.point_data, points_),
          {"CellData", &mesh.cell_data, cells_}}) {
      auto array = arrays->begin();
      for (const pugi::xml_node& stored : piece_.child(section).children("DataArray")) {
        if (!array->integral) array->values = decode<double>(stored, entries * array->components);
        ++array;
      }
    }
    adopt_node_ids(mesh, value_in(piece_.child("PointData"), "GlobalIds"));
    tidy_vtk_cells(mesh);
    return dataset;
  }

 private:
  static void require(bool is_usual) {
    if (!is_usual) refuse("the file is unusual");
  }

  static std::size_t count_of(const pugi::xml_node& node, const char* key, double otherwise) {
    const double count =
        node.attribute(key).empty() ? otherwise : parse_number(value_in(node, key)).value_or(0);
    require(count >= 1 && count <= max_count);
    return static_cast<std::size_t>(count);
  }

  /// Files with one key differ only in the values of their fields and in their field data.
  [[nodiscard]] std::string key() const {
    std::string key;
    for (const pugi::xml_node& node : {root_, piece_}) {
      for (const pugi::xml_attribute& attribute : node.attributes())
        key += fmt::format("{}={} ", attribute.name(), attribute.value());
    }
    for (const std::string_view section : {"Points", "Cells", "PointData", "CellData"}) {
      key += section;
      for (const pugi::xml_node& array : piece_.child(section.data()).children("DataArray")) {
        for (const char* name : {"type", "Name", "NumberOfComponents", "format"})
          key += fmt::format(" <{}>", value_in(array, name));
        if (!section.ends_with("Data") || !is_real(array))
          key += fmt::format(" {} {:x}", body(array).size(), checksum(body(array)));
      }
    }
    return key;
  }

  /// The fields have no values yet.
  [[nodiscard]] Mesh read_mesh() const {
    const pugi::xml_node points = piece_.child("Points").child("DataArray");
    require(count_of(points, "NumberOfComponents", 1) == 3);
    const std::vector<double> coordinates = decode<double>(points, 3 * points_);
    Mesh mesh{.points = std::vector<Vec3>(points_),
              .single_precision = value_in(points, "type") == "Float32"};
    std::ranges::copy(coordinates, flat(mesh.points).begin());
    read_cells(mesh);
    mesh.point_data = read_tags("PointData", points_);
    mesh.cell_data = read_tags("CellData", cells_);
    return mesh;
  }

  void read_cells(Mesh& mesh) const {
    const auto list = [&](const char* name) {
      return piece_.child("Cells").find_child_by_attribute("DataArray", "Name", name);
    };
    for (const Index type : decode<Index>(list("types"), cells_))
      mesh.types.push_back(static_cast<CellType>(checked_index(type, 256, "type")));
    // VTK reorders the Lagrange hexahedra of older files.
    require(std::ranges::none_of(mesh.types, [](CellType type) {
      return type == CellType::polyhedron || type == CellType::lagrange_hexahedron;
    }));
    const std::vector<Index> ends = decode<Index>(list("offsets"), cells_);
    mesh.offsets.insert(mesh.offsets.end(), ends.begin(), ends.end());
    require(std::ranges::is_sorted(mesh.offsets));
    mesh.connectivity = decode<Index>(list("connectivity"), ends.back());
    require(std::ranges::all_of(mesh.connectivity, [&](Index node) {
      return node >= 0 && node < static_cast<Index>(points_);
    }));
  }

  [[nodiscard]] std::vector<DataArray> read_tags(const char* section, std::size_t entries) const {
    std::vector<DataArray> arrays;
    for (const pugi::xml_node& stored : piece_.child(section).children("DataArray")) {
      DataArray array{valid_utf8(value_in(stored, "Name")),
                      count_of(stored, "NumberOfComponents", 1),
                      {},
                      value_in(stored, "type") == "Float32",
                      !is_real(stored)};
      require(!array.name.empty() && find_array(arrays, array.name) == nullptr);
      if (array.integral) array.values = decode<double>(stored, entries * array.components);
      arrays.push_back(std::move(array));
    }
    return arrays;
  }

  [[nodiscard]] std::optional<double> time() const {
    for (const char* name : time_arrays) {
      if (const pugi::xml_node array =
              piece_.parent().child("FieldData").find_child_by_attribute("Name", name)) {
        require(count_of(array, "NumberOfTuples", 0) == 1);
        return time_as_meant(decode<double>(array, 1)[0], value_in(array, "type") == "Float32");
      }
    }
    return std::nullopt;
  }

  [[nodiscard]] std::string_view body(const pugi::xml_node& array) const {
    if (array.attribute("offset").empty()) return trim(array.child_value());
    const std::size_t start =
        std::min<std::size_t>(array.attribute("offset").as_ullong(), appended_.size());
    const auto next = offsets_.upper_bound(start);
    return appended_.substr(start, next == offsets_.end() ? std::string_view::npos : *next - start);
  }

  template <class Value>
  [[nodiscard]] std::vector<Value> decode(const pugi::xml_node& array, std::size_t count) const {
    using enum StoredForm::Text;
    const std::string_view format = value_in(array, "format");
    const bool is_raw =
        format == "appended" && value_in(root_.child("AppendedData"), "encoding") == "raw";
    const StoredForm form{value_in(array, "type"),
                          format == "ascii" ? decimals
                          : is_raw          ? none
                                            : base64,
                          value_in(root_, "header_type") == "UInt64",
                          !value_in(root_, "compressor").empty()};
    require(static_cast<double>(count) <=
            static_cast<double>(body(array).size()) * (form.zlib ? best_deflation : 1));
    std::vector<Value> values(count);
    require(decode_array(body(array), form, std::span(values)));
    return values;
  }

  std::string bytes_;
  std::string head_;
  std::string_view appended_;
  pugi::xml_document document_;
  pugi::xml_node root_;
  pugi::xml_node piece_;
  std::set<std::size_t> offsets_;
  std::size_t points_ = 0;
  std::size_t cells_ = 0;
};

}  // namespace

std::optional<Dataset> parse_usual_vtu(std::string bytes, KnownMeshes& known) {
  try {
    return UsualVtu(std::move(bytes)).read(known);
  } catch (const InputError&) {
    return std::nullopt;
  }
}

}  // namespace fsi_analytic
