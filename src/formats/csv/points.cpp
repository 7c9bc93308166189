#include "formats/csv/points.hpp"

#include <algorithm>
#include <cmath>
#include <map>

#include "formats/csv/rows.hpp"
#include "support/encoding.hpp"
#include "support/errors.hpp"
#include "support/names.hpp"
#include "support/regex.hpp"
#include "support/text.hpp"

namespace fsi_analytic {
namespace {

enum class Column { x, y, z, id, time, region, normal_x, normal_y, normal_z };
using Columns = std::map<Column, std::size_t>;
using Cells = std::vector<std::string>;

std::optional<Column> column_named(std::string_view heading) {
  static const std::map<Column, std::vector<std::string_view>> spellings{
      {Column::x, {"x", "points0", "xcoordinate", "xcoord", "coordx", "coordinatex", "posx"}},
      {Column::y, {"y", "points1", "ycoordinate", "ycoord", "coordy", "coordinatey", "posy"}},
      {Column::z, {"z", "points2", "zcoordinate", "zcoord", "coordz", "coordinatez", "posz"}},
      {Column::id, {"nodeid", "id", "node", "nodenumber", "pointid"}},
      {Column::time, {"time", "t"}},
      {Column::region, {"region"}},
      {Column::normal_x, {"normalx", "nx", "normals0"}},
      {Column::normal_y, {"normaly", "ny", "normals1"}},
      {Column::normal_z, {"normalz", "nz", "normals2"}}};
  const std::string word =
      simplified(heading.substr(0, heading.find_first_of("[(")));  // Drops a unit.
  for (const auto& [column, names] : spellings) {
    if (std::ranges::count(names, word) > 0) return column;
  }
  return std::nullopt;
}

std::optional<Columns> as_header(const Cells& cells) {
  std::multimap<Column, std::size_t> named;
  for (std::size_t i = 0; i < cells.size(); ++i) {
    if (const auto column = column_named(cells[i])) named.emplace(*column, i);
  }
  if (!named.contains(Column::x) || !named.contains(Column::y)) return std::nullopt;
  Columns columns(named.begin(), named.end());
  for (const auto& [column, position] : named) {
    if (position != columns.at(column)) {
      refuse("the columns {} and {} mean the same; remove or rename one",
             quote(cells[columns.at(column)]), quote(cells[position]));
    }
  }
  return columns;
}

/// Such as "m,m,m" or "[mm];[mm];[s]".
bool holds_units(const Cells& cells, const Columns& columns) {
  static const Regex unit(
      R"([\[(][^0-9]*[\])]|\[1\]|-|(|c|d|m|u|n|µ|μ)m|(milli|centi|micro)?met(er|re)s?|in(ch|ches)?|ft)",
      Regex::LetterCase::any);
  const auto is_unit = [&](Column column) {
    const std::size_t i = columns.at(column);
    return i < cells.size() && cells[i].size() < 32 && unit.match(cells[i]);
  };
  const auto is_number = [](const std::string& cell) { return parse_decimal(cell).has_value(); };
  return is_unit(Column::x) && is_unit(Column::y) && std::ranges::none_of(cells, is_number);
}

/// A first row of 0, 1, ... is in doubt if the other rows are as pandas writes them, with a point
/// or an exponent in every number.
void refuse_before_decimals(CsvReader reader) {
  const std::size_t line = reader.line();
  const auto is_whole = [](const std::string& cell) {
    return cell.find_first_of(".,e") == std::string::npos;
  };
  for (Cells cells; reader.next(cells);) {
    if (std::ranges::any_of(cells, is_whole)) return;
  }
  if (reader.line() > line + 1)
    refuse(
        "line {} may only number the columns, as pandas does. If so, replace it by the header "
        "x,y or x,y,z; if it is a point, put that header above it",
        line);
}

/// Where the table starts and how it is divided.
struct Table {
  CsvReader reader;
  Columns columns;
  std::size_t width;
  Cells header;
};

std::optional<Table> find_table(std::string_view text, char separator, bool with_header) {
  constexpr int max_title_rows = 30;
  CsvReader reader(text, separator);
  std::map<std::size_t, std::size_t>
      lines_of_numbers;  // The first of each width; one cell may be a region.
  Cells cells;
  for (int row = 0; row < (with_header ? max_title_rows : 1); ++row) {
    const CsvReader before = reader;
    try {
      if (!reader.next(cells)) break;
    } catch (const InputError&) {
      break;  // Quotation marks pair up only with the right separator.
    }
    if (const auto columns = as_header(cells)) {
      if (const auto data = lines_of_numbers.find(cells.size()); data != lines_of_numbers.end())
        refuse(
            "line {} holds a point, but the header comes only in line {}; move the header to the "
            "top",
            data->second, reader.line());
      return Table{reader, *columns, cells.size(), cells};
    }
    const auto numbers = std::ranges::count_if(
        cells, [](const auto& cell) { return parse_decimal(cell).has_value(); });
    if (numbers >= 2 && numbers + 1 >= std::ssize(cells))
      lines_of_numbers.emplace(cells.size(), reader.line());
    if (!with_header && (cells.size() == 2 || cells.size() == 3) && numbers == std::ssize(cells)) {
      if (is_pandas_heading(cells)) refuse_before_decimals(reader);
      Columns columns;
      for (std::size_t i = 0; i < cells.size(); ++i) columns[static_cast<Column>(i)] = i;
      return Table{before, columns, cells.size(), {}};
    }
  }
  return std::nullopt;
}

Table find_table(std::string& text) {
  // NumPy writes the header as a comment, and COMSOL after a per cent sign.
  for (int pass = 0; pass < 2; ++pass) {
    for (const char separator : {'\t', ';', '|', ',', ' '}) {
      if (auto table = find_table(text, separator, true)) return *table;
    }
    for (std::size_t at = 0;
         pass == 0 && at < text.size() && (text[at] == '#' || text[at] == '%');) {
      const std::size_t next = std::min(text.find('\n', at), text.size() - 1) + 1;
      const bool last = next == text.size() || (text[next] != '#' && text[next] != '%');
      const std::string_view comment = std::string_view(text).substr(at + 1, next - at - 1);
      const auto is_header = [&](char separator) {
        return find_table(comment, separator, true).has_value();
      };
      text[at] = last && std::ranges::any_of(std::string_view("\t;|, "), is_header) ? ' ' : '#';
      at = next;
    }
  }
  for (const char separator : {'\t', ';', '|', ',', ' '}) {
    if (auto table = find_table(text, separator, false)) return *table;
  }
  refuse(
      "found no header that names the columns x and y (and z in 3D); add one, or give two or three "
      "numbers in each row and nothing else");
}

class RowParser {
 public:
  explicit RowParser(const Table& table) : table_(table) {}

  void add(const Cells& cells, PointList& list) {
    cells_ = &cells;
    if (cells.size() > table_.width) {
      fail(
          fmt::format("{} columns, but the table has {}; with decimal commas, separate the columns "
                      "by semicolons",
                      cells.size(), table_.width));
    }
    list.points.push_back(
        {number(Column::x), number(Column::y), has(Column::z) ? number(Column::z) : 0});
    list.ids.push_back(has(Column::id) ? whole_number(Column::id) : std::ssize(list.ids));
    if (has(Column::time)) list.times.push_back(number(Column::time));
    if (has(Column::region)) list.regions.push_back(region());
    if (has(Column::normal_x) || has(Column::normal_y) || has(Column::normal_z)) {
      const bool needs_z = has(Column::normal_z);
      list.normals.push_back({number(Column::normal_x), number(Column::normal_y),
                              needs_z ? number(Column::normal_z) : 0});
    }
  }

 private:
  [[nodiscard]] bool has(Column column) const { return table_.columns.contains(column); }

  [[noreturn]] void fail(std::string_view cause) const {
    refuse("line {}: {}", table_.reader.line(), cause);
  }

  [[nodiscard]] std::string_view cell(Column column) const {
    if (!has(column)) refuse("the normal needs both normal_x and normal_y");
    const std::size_t position = table_.columns.at(column);
    return position < cells_->size() ? std::string_view((*cells_)[position]) : "";
  }

  [[noreturn]] void reject(Column column, std::string_view advice) const {
    constexpr std::array names{"x",      "y",        "z",        "node_id", "time",
                               "region", "normal_x", "normal_y", "normal_z"};
    fail(fmt::format("{} is {}; {}", names[slot(column)],
                     cell(column).empty() ? "missing" : quote(cell(column)), advice));
  }

  double number(Column column) {
    const std::string_view text = cell(column);
    const auto value = parse_decimal(std::string(text));
    if (!value || !std::isfinite(*value))
      reject(column, "it must be a finite number, without units or thousands separators");
    if (const auto mark = text.find_first_of(".,"); mark != std::string_view::npos) {
      if (decimal_mark_ != 0 && decimal_mark_ != text[mark])
        reject(column,
               "the file mixes decimal points and commas; use one, and no thousands separators");
      decimal_mark_ = text[mark];
    }
    return *value;
  }

  std::int64_t whole_number(Column column) {
    const double value = number(column);
    if (value != std::floor(value) || std::abs(value) >= 0x1p53)
      reject(column, "it must be a whole number below 2^53");
    return static_cast<std::int64_t>(value);
  }

  [[nodiscard]] std::optional<Region> region() const {
    for (const Region candidate : both_regions) {
      if (lower_case(cell(Column::region)) == name(candidate)) return candidate;
    }
    if (!cell(Column::region).empty()) reject(Column::region, "it must be fluid, solid or empty");
    return std::nullopt;
  }

  const Table& table_;
  const Cells* cells_ = nullptr;
  char decimal_mark_ = 0;
};

}  // namespace

PointList parse_points(std::string_view bytes) {
  std::string text = decode_text(bytes);
  if (text.ends_with('\x1a')) text.pop_back();  // DOS's end-of-file mark
  if (trim(text).empty()) refuse("the file is empty");
  if (text.find('\0') != std::string::npos)
    refuse("the file is binary, not a CSV file; from a spreadsheet, export it as CSV");
  Table table = find_table(text);
  PointList list{.has_z = table.columns.contains(Column::z),
                 .has_normal_z = table.columns.contains(Column::normal_z)};
  RowParser parser(table);
  bool after_header = !table.header.empty();
  for (Cells cells; table.reader.next(cells);) {
    // Joined files repeat their header.
    const bool is_heading =
        cells == table.header || (after_header && holds_units(cells, table.columns));
    after_header = cells == table.header;
    if (!is_heading) parser.add(cells, list);
  }
  if (list.points.empty()) refuse("the file has a header but no points");
  return list;
}

Mesh parse_point_cloud(std::string_view bytes) {
  PointList list = parse_points(bytes);
  Mesh mesh{.points = std::move(list.points), .node_ids = std::move(list.ids)};
  for (Index node = 0; node < std::ssize(mesh.points); ++node)
    mesh.add_cell(CellType::vertex, {&node, 1});
  for (const Region region : both_regions) {
    Group group{std::string(name(region)), 0, {}};
    for (Index node = 0; node < std::ssize(list.regions); ++node) {
      if (list.regions[node] == region) group.cells.push_back(node);
    }
    if (!group.cells.empty()) mesh.groups.push_back(std::move(group));
  }
  return mesh;
}

Dataset read_point_cloud(const Path& file) {
  Dataset dataset;
  dataset.blocks.push_back(parse_point_cloud(read_bytes(file)));
  return dataset;
}

}  // namespace fsi_analytic
