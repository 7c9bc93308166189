#include "formats/calculix/frd.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <fstream>

#include "formats/numbering.hpp"
#include "support/encoding.hpp"
#include "support/text.hpp"

namespace fsi_analytic {
namespace {

/// Lines with fixed columns, between which binary numbers may stand.
class FrdStream {
 public:
  FrdStream(const OpenStream& open, std::streamoff start)
      : stream_(open()), start_(start), next_(start) {
    if (!stream_->seekg(start)) refuse("the file cannot be read");
  }

  void next_line() {
    start_ = next_;
    if (!std::getline(*stream_, line_)) truncated();
    next_ += std::ssize(line_) + 1;
  }

  /// Such as "2C" or "-1".
  [[nodiscard]] bool has_key(std::string_view key) const { return trim(line_).starts_with(key); }
  [[nodiscard]] std::string_view text(std::size_t column, std::size_t width) const {
    return trim(std::string_view(line_).substr(std::min(column, line_.size()), width));
  }

  [[nodiscard]] double real(std::size_t column, std::size_t width) const {
    const std::optional<double> value = parse_number(text(column, width));
    if (!value && stream_->eof()) truncated();
    if (!value) fail(fmt::format("expected a number, but found {}", quote(text(column, width))));
    return *value;
  }

  [[nodiscard]] std::int64_t whole(std::size_t column, std::size_t width) const {
    const double value = real(column, width);
    if (!(value >= 0 && value <= max_count && value == std::round(value)))
      fail(fmt::format("expected a count or a number, but found {}", value));
    return static_cast<std::int64_t>(value);
  }

  void expect_line(std::string_view key) {
    next_line();
    if (!has_key(key) && stream_->eof()) truncated();
    if (!has_key(key))
      fail(fmt::format("expected a line that begins with {}, but found {}", key, quote(line_)));
  }

  template <class Stored>
  Stored stored() {
    Stored value{};
    if (!stream_->read(reinterpret_cast<char*>(&value), sizeof value)) truncated();
    next_ += sizeof value;
    return value;
  }

  /// Of the current line.
  [[nodiscard]] std::streamoff position() const { return start_; }
  [[noreturn]] void fail(std::string_view cause) const { refuse("at byte {}: {}", start_, cause); }

 private:
  [[noreturn]] static void truncated() {
    refuse(
        "the file is truncated: it ends before its closing 9999. CalculiX may have stopped, or be "
        "running still");
  }

  std::unique_ptr<std::istream> stream_;
  std::string line_;
  std::streamoff start_;
  std::streamoff next_;
};

/// How a block is written, by the digit in its first line.
struct FrdLayout {
  explicit FrdLayout(const FrdStream& stream)
      : count(stream.whole(24, 12)), form(stream.text(73, 2).empty() ? 0 : stream.whole(73, 2)) {
    if (form > 3) stream.fail(fmt::format("the block has the unknown format {}", form));
  }

  [[nodiscard]] bool is_binary() const { return form >= 2; }
  [[nodiscard]] std::size_t number_width() const { return form == 0 ? 5 : 10; }

  std::int64_t count;
  std::int64_t form;  ///< Short text, long text, Float32, Float64
};

/// A node's number and values. As text they stand six to a line.
std::int64_t read_record(FrdStream& stream, const FrdLayout& layout, std::span<double> values) {
  if (layout.is_binary()) {
    const auto number = stream.stored<std::int32_t>();
    for (double& value : values)
      value = layout.form == 2 ? stream.stored<float>() : stream.stored<double>();
    return number;
  }
  constexpr std::size_t width = 12;
  stream.expect_line("-1");
  const std::int64_t number = stream.whole(3, layout.number_width());
  std::size_t column = 3 + layout.number_width();
  for (std::size_t i = 0; i < values.size(); ++i, column += width) {
    if (i > 0 && i % 6 == 0) {
      stream.expect_line("-2");
      column = 3 + layout.number_width();
    }
    if (stream.text(column + width - 1, 1).empty()) stream.fail("the line is cut short");
    values[i] = stream.real(column, width);
  }
  return number;
}

struct FrdMesh {
  Mesh mesh;
  Numbering nodes;
};

void read_frd_nodes(FrdStream& stream, FrdMesh& content) {
  const FrdLayout layout(stream);
  content.mesh.single_precision = layout.form == 2;
  for (std::int64_t i = 0; i < layout.count; ++i) {
    Vec3 point{};
    const std::int64_t number = read_record(stream, layout, point);
    const Index node = content.mesh.add_point(point, number);
    if (content.nodes.add(number, node) != node)
      stream.fail(fmt::format("node {} is defined twice", number));
  }
  if (!layout.is_binary()) stream.expect_line("-3");
}

void read_frd_element(FrdStream& stream, const FrdLayout& layout, FrdMesh& content,
                      std::vector<double>& materials) {
  using enum CellType;
  static constexpr std::array<std::pair<CellType, std::size_t>, 12> types{{{hexahedron, 8},
                                                                           {wedge, 6},
                                                                           {tetrahedron, 4},
                                                                           {hexahedron20, 20},
                                                                           {wedge15, 15},
                                                                           {tetrahedron10, 10},
                                                                           {triangle, 3},
                                                                           {triangle6, 6},
                                                                           {quadrilateral, 4},
                                                                           {quadrilateral8, 8},
                                                                           {line, 2},
                                                                           {line3, 3}}};
  const std::size_t width = layout.number_width();
  if (!layout.is_binary()) stream.expect_line("-1");
  std::array<std::int64_t, 4> head{};  // Number, type, group, material
  for (std::size_t i = 0; i < head.size(); ++i)
    head[i] = layout.is_binary() ? stream.stored<std::int32_t>()
              : i == 0           ? stream.whole(3, width)
                                 : stream.whole(width - 2 + 5 * i, 5);
  if (head[1] < 1 || head[1] > std::ssize(types))
    stream.fail(fmt::format("element {} has the unknown type {}", head[0], head[1]));
  const auto [type, count] = types[head[1] - 1];

  std::vector<Index> nodes(count);
  const std::size_t per_line = layout.form == 0 ? 15 : 10;
  for (std::size_t i = 0; i < count; ++i) {
    if (!layout.is_binary() && i % per_line == 0) stream.expect_line("-2");
    const std::int64_t number = layout.is_binary() ? stream.stored<std::int32_t>()
                                                   : stream.whole(3 + i % per_line * width, width);
    nodes[i] = content.nodes.find(number);
    if (nodes[i] < 0)
      stream.fail(
          fmt::format("element {} uses node {}, but the file has no such node", head[0], number));
  }
  // The nodes on the edges between bottom and top come before those of the top.
  if (type == hexahedron20) std::rotate(nodes.begin() + 12, nodes.begin() + 16, nodes.end());
  if (type == wedge15) std::rotate(nodes.begin() + 9, nodes.begin() + 12, nodes.end());
  content.mesh.add_cell(type, nodes);
  materials.push_back(static_cast<double>(head[3]));
}

void read_frd_elements(FrdStream& stream, FrdMesh& content) {
  const FrdLayout layout(stream);
  if (content.mesh.cell_data.empty())
    content.mesh.cell_data.push_back({.name = "material", .integral = true});
  for (std::int64_t i = 0; i < layout.count; ++i)
    read_frd_element(stream, layout, content, content.mesh.cell_data[0].values);
  if (!layout.is_binary()) stream.expect_line("-3");
}

/// From the block's first line.
DataArray read_frd_field(FrdStream& stream, const FrdMesh& content) {
  constexpr std::int64_t most_components = 1000;
  const FrdLayout layout(stream);
  stream.expect_line("-4");
  DataArray array{
      .name = valid_utf8(stream.text(5, 8)), .components = 0, .single_precision = layout.form == 2};
  const std::int64_t declared = stream.whole(13, 5);
  if (declared > most_components)
    stream.fail(fmt::format("the block claims {} components", declared));
  for (std::int64_t i = 0; i < declared; ++i) {
    stream.expect_line("-5");
    const bool is_derived = stream.text(33, 5) == "1";  // As a magnitude is; it is not stored.
    if (!is_derived) ++array.components;
  }
  if (array.components == 0) stream.fail("the block has no components");
  array.values.assign(array.components * content.mesh.points.size(), std::nan(""));
  std::vector<double> values(array.components);
  for (std::int64_t i = 0; i < layout.count; ++i) {
    const std::int64_t number = read_record(stream, layout, values);
    const Index node = content.nodes.find(number);
    if (node < 0)
      stream.fail(fmt::format("{} has a value at node {}, but the file has no such node",
                              quote(array.name), number));
    std::ranges::copy(values, &array.values[node * array.components]);
  }
  if (!layout.is_binary()) stream.expect_line("-3");
  return array;
}

struct FrdStep {
  std::optional<double> time;
  std::map<std::string, std::streamoff> blocks;  ///< Where each begins
};

void index_frd_field(FrdStream& stream, const FrdMesh& content, std::vector<FrdStep>& steps,
                     Warnings& warnings) {
  const std::streamoff start = stream.position();
  const double time = stream.real(12, 12);
  if (!std::isfinite(time)) stream.fail(fmt::format("the block's time is {}", time));
  const bool is_mode = stream.text(63, 10) == "MODAL";  // Its "time" is a frequency.
  const bool omits_nodes = FrdLayout(stream).count < std::ssize(content.mesh.points);
  const DataArray array = read_frd_field(stream, content);
  const std::string& name = array.name;
  if (is_mode) return;
  const auto has_no_value = [&](Index node) {
    return std::isnan(array.values[node * array.components]);
  };
  if (omits_nodes && std::ranges::any_of(content.mesh.connectivity, has_no_value)) {
    add_to(warnings, {fmt::format("{} leaves out some nodes, which count as NaN; to measure it, "
                                  "request it without NSET",
                                  quote(name))});
  }
  if (steps.empty() || steps.back().time != time || steps.back().blocks.contains(name))
    steps.push_back({time, {}});
  steps.back().blocks[name] = start;
}

}  // namespace

bool is_frd(std::string_view head) { return head.starts_with("    1C"); }

OpenedFile parse_frd(const OpenStream& open, const Path& file) {
  const auto content = std::make_shared<FrdMesh>();
  std::vector<FrdStep> steps;
  OpenedFile opened;
  FrdStream stream(open, 0);
  for (stream.next_line(); !stream.has_key("9999"); stream.next_line()) {
    if (stream.has_key("2C")) {
      read_frd_nodes(stream, *content);
    } else if (stream.has_key("3C")) {
      read_frd_elements(stream, *content);
    } else if (stream.has_key("100C")) {
      index_frd_field(stream, *content, steps, opened.warnings);
    } else if (stream.has_key("-")) {
      stream.fail("this line of values is in no block; the file is damaged");
    }
  }
  if (steps.empty()) steps.emplace_back();

  std::vector<StoredStep> stored;
  for (const FrdStep& step : steps) {
    const auto read = [open, content, step](KnownMeshes& /*known*/) {
      Dataset dataset{{content->mesh}, step.time};
      for (const auto& [name, start] : step.blocks) {
        FrdStream block(open, start);
        block.expect_line("100C");
        dataset.blocks[0].point_data.push_back(read_frd_field(block, *content));
      }
      return dataset;
    };
    stored.push_back({{file}, read, step.time});
  }
  add_series(opened, std::move(stored));
  return opened;
}

OpenedFile open_frd(const Path& file) {
  return parse_frd([file] { return std::make_unique<std::ifstream>(file, std::ios::binary); },
                   file);
}

}  // namespace fsi_analytic
