#include "formats/ensight/layout.hpp"

#include <numeric>

#include "formats/scanner.hpp"
#include "support/errors.hpp"
#include "support/text.hpp"

namespace fsi_analytic {
namespace {

/// The items of a file. In text each has a line; in binary, text takes 80 bytes and a number 4.
class EnsightStream {
 public:
  EnsightStream(std::string_view bytes, bool is_binary) : in_(bytes) {
    in_.binary = is_binary;
    if (!is_binary && !bytes.ends_with('\n'))
      refuse("the file is truncated: its last line has no end");
  }

  [[nodiscard]] bool is_done() const {
    return (in_.binary ? in_.rest() : trim(in_.rest())).empty();
  }
  [[noreturn]] void fail(std::string_view cause) const { in_.fail(cause); }

  /// In lower case.
  std::string text() {
    if (in_.rest().empty()) fail("the file is truncated");
    if (!in_.binary) return lower_case(in_.line());
    const auto field = in_.stored<std::array<char, 80>>();
    return lower_case(trim(std::string(field.begin(), std::ranges::find(field, '\0'))));
  }

  /// The format allows either byte order. Parts have small numbers, which tells them apart.
  std::int64_t part_number() {
    constexpr std::int64_t highest = 65536;
    const auto is_valid = [](std::int64_t number) { return number >= 1 && number <= highest; };
    in_.swapped ^= in_.binary && !is_valid(Scanner(in_).number<std::int32_t>());
    return whole_numbers(1, highest);
  }

  /// The number of items that follow.
  std::size_t count() {
    const std::int64_t claimed = in_.number<std::int32_t>();
    end_line();
    return in_.count(claimed, 2, "items");
  }

  /// Passes a line of numbers from 1 to `highest`, and returns the last.
  std::int64_t whole_numbers(std::size_t count, std::int64_t highest) {
    std::int64_t number = 0;
    for (std::size_t i = 0; i < count; ++i) {
      number = in_.number<std::int32_t>();
      if (number < 1 || number > highest)
        fail(fmt::format("{} is not between 1 and {}", number, highest));
    }
    end_line();
    return number;
  }

  void skip_values(std::size_t count) {
    for (std::size_t i = 0; i < count; ++i) {
      in_.number<float>();
      end_line();
    }
  }

  void skip_extents() {
    if (in_.binary) return skip_values(6);
    for (int axis = 0; axis < 3; ++axis) text();
  }

 private:
  void end_line() {
    if (!in_.binary && !in_.line().empty())
      fail("the line has more numbers than the format allows");
  }

  Scanner in_;
};

void skip_elements(EnsightStream& in, std::string type, std::size_t count, std::size_t nodes) {
  static const std::map<std::string, std::size_t> sizes{
      {"point", 1},  {"bar2", 2},     {"bar3", 3},       {"tria3", 3},    {"tria6", 6},
      {"quad4", 4},  {"quad8", 8},    {"tetra4", 4},     {"tetra10", 10}, {"pyramid5", 5},
      {"penta6", 6}, {"penta15", 15}, {"pyramid13", 13}, {"hexa8", 8},    {"hexa20", 20}};
  if (type.starts_with("g_")) type.erase(0, 2);  // Ghosts
  const auto counts = [&](std::size_t length) {
    std::vector<std::size_t> list;
    while (list.size() < length) {
      if (list.emplace_back(in.count()) < 3)
        in.fail("a polygon or polyhedron has fewer than 3 sides");
    }
    return list;
  };
  std::vector<std::size_t> lines;  // The number of nodes in each element or face
  if (sizes.contains(type)) {
    lines.assign(count, sizes.at(type));
  } else if (type == "nsided" || type == "nfaced") {
    lines = counts(count);
    if (type == "nfaced") lines = counts(std::reduce(lines.begin(), lines.end()));
  } else {
    in.fail(fmt::format("{} is no type of element", quote(type)));
  }
  for (const std::size_t length : lines) in.whole_numbers(length, static_cast<std::int64_t>(nodes));
}

bool lists_ids(const std::string& line) {
  return contains(line, "given") || contains(line, "ignore");
}

}  // namespace

EnsightLayout check_ensight_geometry(std::string_view bytes) {
  const std::string head = lower_case(bytes.substr(0, 20));
  if (contains(head, "fortran binary"))
    refuse("Fortran's binary form is not supported; write C binary or text");
  EnsightLayout layout{head.starts_with("c binary")};
  EnsightStream in(bytes, layout.is_binary);
  for (int line = 0; line < (layout.is_binary ? 3 : 2); ++line) in.text();  // Descriptions
  const bool has_node_ids = lists_ids(in.text());
  const bool has_element_ids = lists_ids(in.text());
  std::map<std::string, std::size_t>* sections = nullptr;
  while (!in.is_done() || sections == nullptr) {
    const std::string key = in.text();
    if (key == "extents" && sections == nullptr) {
      in.skip_extents();
    } else if (key == "part") {
      sections = &layout.parts[in.part_number()];
      in.text();  // Its name
      if (in.text() != "coordinates" || !sections->empty())
        in.fail("a part is structured or stands twice; only unstructured parts are read");
      in.skip_values((has_node_ids ? 4 : 3) * ((*sections)["coordinates"] = in.count()));
    } else if (sections == nullptr || !sections->emplace(key, 0).second) {
      in.fail(fmt::format("expected a part or a new type of element, but found {}", quote(key)));
    } else {
      const std::size_t count = (*sections)[key] = in.count();
      in.skip_values(has_element_ids ? count : 0);
      skip_elements(in, key, count, sections->at("coordinates"));
    }
  }
  return layout;
}

void check_ensight_variable(std::string_view bytes, const EnsightLayout& layout,
                            std::size_t components, bool on_cells) {
  EnsightStream in(bytes, layout.is_binary);
  in.text();                                   // A description
  std::map<std::string, std::size_t> awaited;  // The sections that the current part still needs
  const auto require_whole_part = [&] {
    for (const auto& [section, count] : awaited) {
      if (count > 0)
        in.fail(fmt::format("a part lacks its {}; the file may be truncated", section));
    }
  };
  while (!in.is_done()) {
    const std::string key = in.text();
    if (key == "part") {
      require_whole_part();
      const auto part = layout.parts.find(in.part_number());
      if (part == layout.parts.end()) in.fail("the geometry has no such part");
      awaited = part->second;
      std::erase_if(awaited,
                    [&](const auto& entry) { return (entry.first == "coordinates") == on_cells; });
    } else if (awaited.contains(key)) {
      in.skip_values(components * awaited.extract(key).mapped());
    } else {
      in.fail(fmt::format(
          "{} is no section of the part; undefined and partial values are not supported",
          quote(key)));
    }
  }
  require_whole_part();
}

}  // namespace fsi_analytic
