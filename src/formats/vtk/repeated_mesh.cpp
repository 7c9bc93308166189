#include "formats/vtk/repeated_mesh.hpp"

#include <algorithm>
#include <bit>
#include <pugixml.hpp>
#include <set>
#include "formats/checksum.hpp"
#include "formats/vtk/convert.hpp"
#include "formats/vtk/decode.hpp"
#include "support/encoding.hpp"
#include "support/text.hpp"

namespace fsi_analytic {
namespace {

bool is_real(const pugi::xml_node& array) {
  return std::string_view(array.attribute("type").value()).starts_with("Float");
}

bool is_named(const pugi::xml_node& node, std::string_view name) { return node.name() == name; }

/// A VTU file of one piece, split into its fields and all else.
class SplitVtu {
 public:
  explicit SplitVtu(const Path& file) : bytes_(read_bytes(file)) {
    // Appended data need not be XML.
    const std::size_t appended = std::string_view(bytes_).find("<AppendedData");
    if (appended != std::string::npos) {
      const std::size_t start = bytes_.find('_', appended);
      if (start == std::string::npos) return;
      head_ = bytes_.substr(0, start) + "</AppendedData></VTKFile>";
      appended_ = std::string_view(bytes_).substr(start + 1);
    }
    std::string& xml = head_.empty() ? bytes_ : head_;
    if (!document_.load_buffer_inplace(xml.data(), xml.size(), pugi::parse_escapes,
                                       pugi::encoding_utf8))
      return;
    root_ = document_.child("VTKFile");
    piece_ = root_.child("UnstructuredGrid").child("Piece");
    for (const pugi::xpath_node& array : root_.select_nodes("//*[@offset]"))
      offsets_.insert(array.node().attribute("offset").as_ullong());
  }

  [[nodiscard]] bool is_usual() const {
    const std::string_view compressor = root_.attribute("compressor").value();
    return !piece_.empty() && piece_.next_sibling("Piece").empty() &&
           std::endian::native == std::endian::little &&
           root_.attribute("byte_order").value() == std::string_view("LittleEndian") &&
           (compressor.empty() || compressor == "vtkZLibDataCompressor");
  }

  /// Files with one key differ only in the values of their fields and in their field data.
  [[nodiscard]] std::string key() const {
    std::string key;
    for (const pugi::xml_node& node : {root_, piece_}) {
      for (const pugi::xml_attribute& attribute : node.attributes())
        key += fmt::format("{}={} ", attribute.name(), attribute.value());
    }
    for (const pugi::xml_node& section : piece_.children()) {
      key += fmt::format("\n{} {}", section.name(), section.attribute("GlobalIds").value());
      for (const pugi::xml_node& array : section.children()) {
        for (const char* name : {"type", "Name", "NumberOfComponents", "format"})
          key += fmt::format(" <{}>", array.attribute(name).value());
        if (!is_field(array))
          key += fmt::format(" {} {:x}", body(array).size(), checksum(body(array)));
      }
    }
    return key;
  }

  /// Gives this file's fields and time to a mesh with its key. False if one cannot be decoded.
  bool fill(Dataset& dataset) const {
    Mesh& mesh = dataset.blocks[0];
    for (const auto& [section, arrays, entries] :
         {std::tuple("PointData", &mesh.point_data, mesh.points.size()),
          {"CellData", &mesh.cell_data, mesh.types.size()}}) {
      for (DataArray& array : *arrays) {
        if (array.integral) continue;
        array.values.resize(entries * array.components);
        if (!decode(piece_.child(section).find_child_by_attribute("DataArray", "Name",
                                                                  array.name.c_str()),
                    array.values))
          return false;
      }
    }
    for (const char* name : time_arrays) {
      const pugi::xml_node array =
          piece_.parent().child("FieldData").find_child_by_attribute("Name", name);
      if (array.empty()) continue;
      std::array<double, 1> time{};
      if (!decode(array, time)) return false;
      dataset.time =
          time_as_meant(time[0], array.attribute("type").value() == std::string_view("Float32"));
      break;
    }
    return true;
  }

 private:
  static bool is_field(const pugi::xml_node& array) {
    return is_real(array) &&
           (is_named(array.parent(), "PointData") || is_named(array.parent(), "CellData"));
  }

  [[nodiscard]] std::string_view body(const pugi::xml_node& array) const {
    if (array.attribute("offset").empty()) return trim(array.child_value());
    const std::size_t start =
        std::min<std::size_t>(array.attribute("offset").as_ullong(), appended_.size());
    const auto next = offsets_.upper_bound(start);
    return appended_.substr(start, next == offsets_.end() ? std::string_view::npos : *next - start);
  }

  [[nodiscard]] bool decode(const pugi::xml_node& array, std::span<double> values) const {
    using enum StoredForm::Text;
    const auto is = [](const pugi::xml_node& node, const char* key, std::string_view value) {
      return node.attribute(key).value() == value;
    };
    const bool is_raw =
        is(array, "format", "appended") && is(root_.child("AppendedData"), "encoding", "raw");
    const StoredForm form{is(array, "format", "ascii") ? decimals
                          : is_raw                     ? none
                                                       : base64,
                          is(array, "type", "Float32"), is(root_, "header_type", "UInt64"),
                          !is(root_, "compressor", "")};
    return is_real(array) && decode_reals(body(array), form, values);
  }

  std::string bytes_;
  std::string head_;
  std::string_view appended_;
  pugi::xml_document document_;
  pugi::xml_node root_;
  pugi::xml_node piece_;
  std::set<std::size_t> offsets_;
};

Mesh without_field_values(Mesh mesh) {
  for (auto* arrays : {&mesh.point_data, &mesh.cell_data}) {
    for (DataArray& array : *arrays) {
      if (!array.integral) array.values = std::vector<double>();
    }
  }
  return mesh;
}

bool have_same_fields(const Dataset& a, const Dataset& b) {
  const auto values_of = [](const DataArray& array) { return bytes_of(array.values); };
  return a.time == b.time &&
         std::ranges::equal(a.blocks[0].point_data, b.blocks[0].point_data, {}, values_of,
                            values_of) &&
         std::ranges::equal(a.blocks[0].cell_data, b.blocks[0].cell_data, {}, values_of, values_of);
}

}  // namespace

Dataset read_vtu_reusing(const Path& file, KnownMeshes& known,
                         const std::function<Dataset()>& read_whole) {
  if (!known.is_open() && known.empty()) return read_whole();
  const SplitVtu split(file);
  if (!split.is_usual()) return read_whole();
  const std::string key = split.key();
  Dataset ours;
  if (const Mesh* mesh = known.find(key)) {
    ours.blocks.push_back(*mesh);
    return split.fill(ours) ? std::move(ours) : read_whole();
  }
  Dataset whole = read_whole();
  if (!known.is_open()) return whole;
  // The shortcut is taken only for a kind of file on which it has given what VTK does.
  ours.blocks.push_back(whole.blocks[0]);
  if (split.fill(ours) && have_same_fields(ours, whole))
    known.offer(key, without_field_values(std::move(ours.blocks[0])));
  return whole;
}

}  // namespace fsi_analytic
