#include "formats/vtk/claims.hpp"

#include <vtkXMLDataElement.h>
#include <algorithm>
#include <array>
#include <cctype>
#include <set>
#include <string>
#include <vector>

#include "mesh/mesh.hpp"
#include "support/errors.hpp"
#include "support/text.hpp"

namespace fsi_analytic {
namespace {

void require_room(std::string_view key, double claimed, double most) {
  if (!(claimed >= 0 && claimed <= std::min<double>(most, max_count))) {
    refuse(
        "it claims {} = {:.0f}, more than a file of its size can hold (or than the limit of {}); "
        "it is truncated or damaged",
        key, claimed, max_count);
  }
}

/// An array of field data starts with its name, components, tuples and type.
bool starts_array(const std::vector<std::string>& words) {
  constexpr std::array<std::string_view, 8> types{"char",  "short",  "int",    "long",
                                                  "float", "double", "string", "idtype"};
  return words.size() == 4 && parse_number(words[1]) && parse_number(words[2]) &&
         std::ranges::any_of(
             types, [&](std::string_view type) { return contains(lower_case(words[3]), type); });
}

/// The places of the counts among a line's words. Values may follow them on the same line.
std::vector<std::size_t> places_of_counts(const std::vector<std::string>& words) {
  static const std::set<std::string> lists{"points",        "cell_types",    "point_data",
                                           "cell_data",     "x_coordinates", "y_coordinates",
                                           "z_coordinates", "information"};
  static const std::set<std::string> cells{"cells", "polygons", "lines", "vertices",
                                           "triangle_strips"};
  const std::string key = lower_case(words[0]);
  if (lists.contains(key)) return {1};
  if (cells.contains(key)) return {1, 2};
  if (key == "field") return {2};
  if (key == "scalars") return {3};
  if (key == "lookup_table" && words.size() == 3 && words[1] != "default") return {2};
  if (key == "data" && words.size() > 2) return {1};  // A vector in METADATA
  return {};
}

void check_legacy_line(std::string_view line, double room) {
  std::vector<std::string> words = split(line, ' ');
  std::erase(words, "");
  const auto number = [&](std::size_t i) {
    return i < words.size() ? parse_number(words[i]).value_or(0) : 0;
  };
  if (starts_array(words))
    return require_room("the size of " + quote(words[0]), number(1) * number(2), room);
  for (const std::size_t place : places_of_counts(words))
    require_room(words[0], number(place), room);
}

}  // namespace

void check_claims(vtkXMLDataElement& element, double room) {
  double items = 1;
  for (int i = 0; i < element.GetNumberOfAttributes(); ++i) {
    const std::string_view key = element.GetAttributeName(i);
    const double claimed = parse_number(element.GetAttributeValue(i)).value_or(0);
    if (!key.starts_with("NumberOf")) continue;
    require_room(key, claimed, room);
    if (key == "NumberOfPoints" || key == "NumberOfCells") items = std::max(items, claimed);
  }
  for (int i = 0; i < element.GetNumberOfNestedElements(); ++i)
    check_claims(*element.GetNestedElement(i), room / items);
}

void check_legacy_claims(std::string_view bytes) {
  constexpr std::size_t longest_heading = 300;
  const auto is_letter = [](unsigned char c) { return std::isalpha(c) != 0; };
  // The first two lines are the version and a title.
  for (std::size_t end = bytes.find('\n', bytes.find('\n') + 1); end != std::string_view::npos;) {
    const std::size_t start = end + 1;
    end = bytes.find('\n', start);
    const std::string_view line = trim(bytes.substr(start, std::min(end - start, longest_heading)));
    if (!line.empty() && (is_letter(line.front()) || is_letter(line.back())))
      check_legacy_line(line, static_cast<double>(bytes.size()));
  }
}

}  // namespace fsi_analytic
