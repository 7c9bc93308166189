#include "formats/scanner.hpp"
#include "formats/su2/su2_mesh.hpp"
#include "support/encoding.hpp"
#include "support/regex.hpp"
#include "support/text.hpp"

namespace fsi_analytic {
namespace {

class Su2Parser {
 public:
  explicit Su2Parser(std::string_view text) : in_(text) { in_.accept("\xEF\xBB\xBF"); }

  Dataset parse() {
    for (skip_comments(); !in_.rest().empty(); skip_comments()) {
      const std::string_view line = in_.line();
      // A box for free-form deformation, and the rows of its tables, are no part of the mesh.
      if (const std::size_t equals = line.find('='); equals != std::string_view::npos)
        read_section(trim(line.substr(0, equals)), trim(line.substr(equals + 1)));
    }
    if (dataset_.blocks.empty()) refuse("it has no NDIME=, so it is not a mesh of SU2");
    for (std::size_t i = 0; i < dataset_.blocks.size() && dataset_.blocks.size() > 1; ++i)
      dataset_.blocks[i].name = fmt::format("zone{}", i + 1);
    return std::move(dataset_);
  }

 private:
  void skip_comments() {
    while (in_.accept("%")) in_.line();
  }

  Mesh& zone() {
    if (dataset_.blocks.empty()) in_.fail("NDIME= must come before the cells and points");
    return dataset_.blocks.back();
  }

  /// The first number after a keyword is a count. NPOIN may have a second one.
  std::size_t count_in(std::string_view value, std::string_view items) {
    const std::optional<double> number = parse_number(value.substr(0, value.find_first_of(" \t%")));
    if (!number) in_.fail(fmt::format("{} is no count of {}", quote(value), items));
    return in_.count(static_cast<std::int64_t>(as_count(*number, "a keyword")), 2, items);
  }

  void read_section(std::string_view keyword, std::string_view value) {
    if (keyword == "NDIME") {
      dimension_ = count_in(value, "dimensions");
      if (dimension_ != 2 && dimension_ != 3) in_.fail("NDIME must be 2 or 3");
      dataset_.blocks.emplace_back();
    } else if (keyword == "NELEM") {
      read_cells(count_in(value, "cells"));
    } else if (keyword == "NPOIN") {
      read_points(count_in(value, "points"));
    } else if (keyword == "MARKER_TAG") {
      zone().groups.push_back({std::string(value)});
    } else if (keyword == "MARKER_ELEMS") {
      if (zone().groups.empty()) in_.fail("MARKER_ELEMS= has no MARKER_TAG= before it");
      zone().groups.back().cells = read_cells(count_in(value, "faces"));
    }
  }

  /// A line may end in its own number, which SU2 ignores.
  std::vector<Index> read_cells(std::size_t count) {
    static const std::map<std::int64_t, std::size_t> corners{{3, 2},  {5, 3},  {9, 4}, {10, 4},
                                                             {12, 8}, {13, 6}, {14, 5}};
    std::vector<Index> cells(count);
    for (Index& cell : cells) {
      const auto type = in_.written<std::int64_t>();
      if (!corners.contains(type))
        in_.fail(fmt::format("{} is not the type of a linear cell", type));
      std::vector<Index> nodes(corners.at(type));
      for (Index& node : nodes) node = checked_index(in_.written<double>(), max_count, "node");
      in_.line();
      cell = zone().add_cell(static_cast<CellType>(type), nodes);
    }
    return cells;
  }

  void read_points(std::size_t count) {
    for (std::size_t i = 0; i < count; ++i) {
      Vec3 point{};
      for (double& x : std::span(point).first(dimension_)) x = in_.written<double>();
      in_.line();
      zone().add_point(point, static_cast<std::int64_t>(i));
    }
  }

  Scanner in_;
  Dataset dataset_;
  std::size_t dimension_ = 0;
};

}  // namespace

bool is_su2(std::string_view head) {
  static const Regex first_keyword(R"((^|\n)\s*(NDIME|NZONE) *= *\d)");
  return first_keyword.search(head.substr(0, 1024)).has_value();
}

Dataset parse_su2(std::string_view text) { return Su2Parser(text).parse(); }

Dataset read_su2(const Path& file) { return parse_su2(read_bytes(file)); }

}  // namespace fsi_analytic
