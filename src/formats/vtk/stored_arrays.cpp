#include "formats/vtk/stored_arrays.hpp"

#include <vtkXMLDataElement.h>
#include <vtkXMLDataParser.h>
#include <algorithm>
#include <array>
#include <utility>

#include "support/encoding.hpp"
#include "support/errors.hpp"
#include "support/text.hpp"

namespace fsi_analytic {
namespace {

std::vector<vtkXMLDataElement*> children_of(vtkXMLDataElement* parent, std::string_view name) {
  std::vector<vtkXMLDataElement*> children;
  for (int i = 0; parent != nullptr && i < parent->GetNumberOfNestedElements(); ++i) {
    vtkXMLDataElement* const child = parent->GetNestedElement(i);
    if (child->GetName() == name) children.push_back(child);
  }
  return children;
}

std::string text_of(vtkXMLDataElement& element, const char* key) {
  const char* const text = element.GetAttribute(key);
  return text == nullptr ? "" : text;
}

std::vector<vtkXMLDataElement*> pieces_of(vtkXMLDataElement& root) {
  return children_of(root.FindNestedElementWithName(text_of(root, "type").c_str()), "Piece");
}

std::int64_t number_of(vtkXMLDataElement& element, const char* key, std::int64_t otherwise = 0) {
  long long number = otherwise;
  element.GetScalarAttribute(key, number);
  return number;
}

struct PieceSize {
  std::int64_t points;
  std::int64_t cells;
};

PieceSize size_of(vtkXMLDataElement& piece) {
  std::array<int, 6> extent{};
  if (piece.GetVectorAttribute("Extent", extent.size(), extent.data()) == std::ssize(extent)) {
    PieceSize size{1, 1};
    for (std::size_t k = 0; k < extent.size(); k += 2) {
      const std::int64_t intervals = std::int64_t{extent[k + 1]} - extent[k];
      size = {size.points * (intervals + 1), size.cells * std::max<std::int64_t>(intervals, 1)};
    }
    return size;
  }
  PieceSize size{number_of(piece, "NumberOfPoints"), 0};
  for (const char* key :
       {"NumberOfCells", "NumberOfVerts", "NumberOfLines", "NumberOfStrips", "NumberOfPolys"})
    size.cells += number_of(piece, key);
  return size;
}

/// Entry i of a list in which each entry ends at `ends[i]`.
std::span<const std::int64_t> entry_of(const std::vector<std::int64_t>& values,
                                       const std::vector<std::int64_t>& ends, std::int64_t i) {
  const std::int64_t first = i > 0 && i < std::ssize(ends) ? ends[i - 1] : 0;
  if (i < 0 || i >= std::ssize(ends) || first < 0 || first > ends[i] ||
      ends[i] > std::ssize(values))
    refuse("the file is damaged: the offsets of the polyhedra's faces do not match their lists");
  return {values.data() + first, values.data() + ends[i]};
}

}  // namespace

StoredArrays::StoredArrays(vtkXMLDataParser& parser, const std::filesystem::path& file, double room)
    : parser_(parser), stream_(file, std::ios::binary), room_(room) {
  parser_.SetStream(&stream_);
}

StoredArrays::~StoredArrays() { parser_.SetStream(nullptr); }

/// Returns how many values there were.
std::size_t StoredArrays::read(vtkXMLDataElement& array, void* values, std::size_t first,
                               std::size_t count) {
  int type = 0;
  if (array.GetWordTypeAttribute("type", type) == 0 || type == VTK_STRING || type == VTK_BIT)
    return 0;
  stream_.clear();
  if (array.GetAttribute("offset") != nullptr)
    return parser_.ReadAppendedData(number_of(array, "offset"), values, first, count, type);
  return parser_.ReadInlineData(&array, text_of(array, "format") == "binary" ? 0 : 1, values, first,
                                count, type);
}

void StoredArrays::require_no_surplus() {
  for (vtkXMLDataElement* piece : pieces_of(*parser_.GetRootElement())) {
    const PieceSize size = size_of(*piece);
    for (const auto& [section, entries] :
         {std::pair("Points", size.points), {"PointData", size.points}, {"CellData", size.cells}}) {
      for (vtkXMLDataElement* array :
           children_of(piece->FindNestedElementWithName(section), "DataArray")) {
        const std::int64_t components = number_of(*array, "NumberOfComponents", 1);
        std::int64_t room_for_one = 0;
        if (entries <= 0 || read(*array, &room_for_one, entries * components, 1) == 0) continue;
        const std::string name = valid_utf8(text_of(*array, "Name"));
        refuse(
            "the array {} has more than the {} values that {} entries of {} take; check "
            "NumberOfComponents, and look for a number that reads as two, as Fortran's 1.0-120 "
            "does",
            quote(name.empty() ? section : name), entries * components, entries,
            counted(components, "component"));
      }
    }
  }
}

std::vector<std::int64_t> StoredArrays::whole_numbers(vtkXMLDataElement& cells, const char* name,
                                                      std::int64_t count) {
  vtkXMLDataElement* const array =
      cells.FindNestedElementWithNameAndAttribute("DataArray", "Name", name);
  if (array != nullptr && count >= 0 && static_cast<double>(count) <= room_) {
    const auto size = static_cast<std::size_t>(count);
    const auto read_as = [&](auto values) {
      values.resize(read(*array, values.data(), 0, size));
      return std::vector<std::int64_t>(values.begin(), values.end());
    };
    std::vector<std::int64_t> values;
    if (text_of(*array, "type") == "Int64") values = read_as(std::vector<std::int64_t>(size));
    if (text_of(*array, "type") == "Int32") values = read_as(std::vector<std::int32_t>(size));
    if (values.size() == size) return values;
  }
  refuse("the file is truncated or damaged: its array {} does not hold {} whole numbers", name,
         count);
}

std::map<Index, std::vector<std::vector<Index>>> StoredArrays::polyhedron_faces() {
  std::map<Index, std::vector<std::vector<Index>>> by_cell;
  PieceSize before{0, 0};
  for (vtkXMLDataElement* piece : pieces_of(*parser_.GetRootElement())) {
    const PieceSize size = size_of(*piece);
    const auto [first_node, first_cell] =
        std::exchange(before, {before.points + size.points, before.cells + size.cells});
    vtkXMLDataElement* const cells = piece->FindNestedElementWithName("Cells");
    if (cells == nullptr || size.cells == 0 ||
        cells->FindNestedElementWithNameAndAttribute("DataArray", "Name", "polyhedron_offsets") ==
            nullptr)
      continue;

    const auto cell_ends = whole_numbers(*cells, "polyhedron_offsets", size.cells);
    const auto faces = whole_numbers(*cells, "polyhedron_to_faces", cell_ends.back());
    if (faces.empty()) continue;
    const auto face_ends = whole_numbers(
        *cells, "face_offsets", std::min<std::int64_t>(std::ranges::max(faces), max_count) + 1);
    const auto nodes =
        whole_numbers(*cells, "face_connectivity", face_ends.empty() ? 0 : face_ends.back());
    for (std::int64_t cell = 0; cell < size.cells; ++cell) {
      for (const std::int64_t face : entry_of(faces, cell_ends, cell)) {
        std::vector<Index>& rim = by_cell[static_cast<Index>(first_cell + cell)].emplace_back();
        // A node that is out of range stays so, for validate() to name.
        for (const std::int64_t node : entry_of(nodes, face_ends, face))
          rim.push_back(node >= 0 && node < size.points ? static_cast<Index>(first_node + node)
                                                        : -1);
      }
    }
  }
  return by_cell;
}

bool has_only_empty_pieces(vtkXMLDataElement& root) {
  const std::vector<vtkXMLDataElement*> pieces = pieces_of(root);
  return !pieces.empty() && std::ranges::all_of(pieces, [](vtkXMLDataElement* piece) {
    return number_of(*piece, "NumberOfPoints", -1) == 0 && size_of(*piece).cells == 0;
  });
}

}  // namespace fsi_analytic
