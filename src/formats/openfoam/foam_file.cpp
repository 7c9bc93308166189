#include "formats/openfoam/foam_file.hpp"

#include "support/errors.hpp"
#include "support/text.hpp"

namespace fsi_analytic {

FoamFile::FoamFile(std::string_view bytes) : in_(bytes) {
  if (word() != "FoamFile") refuse("not an OpenFOAM file: it has no FoamFile header");
  Dictionary header = dictionary();
  from_foundation_ = contains(bytes.substr(0, bytes.size() - in_.rest().size()), "openfoam.org");
  states_sizes_ = contains(header["arch"], "label=");
  compact_ = header["class"] == "faceCompactList";
  wide_labels_ = contains(header["arch"], "label=64");
  wide_scalars_ = !contains(header["arch"], "scalar=32");
  in_.swapped = contains(header["arch"], "MSB") != (std::endian::native == std::endian::big);
  in_.binary = header["format"] == "binary";
}

void FoamFile::skip_comments() {
  for (;;) {
    if (in_.accept("//")) {
      in_.line();
    } else if (in_.accept("/*")) {
      in_.skip_past("*/");
    } else {
      return;
    }
  }
}

/// A name, a text in quotes, or one of the marks { } and ;.
std::string FoamFile::word() {
  skip_comments();
  const std::string_view rest = in_.rest();
  if (rest.empty()) in_.fail("the file is truncated");
  const std::size_t size =
      rest[0] == '"' ? rest.find('"', 1) + 1 : rest.find_first_of(" \t\r\n{};");
  std::string text(rest.substr(0, std::max<std::size_t>(size, 1)));
  in_.expect(text);
  return text;
}

/// Each key with the last word of its value. Inner dictionaries are passed over.
FoamFile::Dictionary FoamFile::dictionary() {
  skip_comments();
  in_.expect("{");
  Dictionary entries;
  std::string key;
  for (int depth = 1; depth > 0;) {
    const std::string next = word();
    if (next == "{" || next == "}" || next == ";") {
      depth += static_cast<int>(next == "{") - static_cast<int>(next == "}");
      key.clear();
    } else if (key.empty()) {
      key = next;
    } else if (depth == 1) {
      entries[key] = next;
    }
  }
  return entries;
}

std::int64_t FoamFile::list_size() {
  skip_comments();
  return in_.written<std::int64_t>();
}

/// openfoam.org's files do not state the size of a label. One of 64 bits has a zero upper half.
bool FoamFile::holds_wide_labels(std::int64_t size) const {
  const std::string_view list =
      in_.rest().substr(std::min(in_.rest().find('('), in_.rest().size()));
  if (size <= 0 || size > (std::ssize(list) - 2) / 8 || list[1 + 8 * size] != ')') return false;
  for (std::int64_t i = 0; i < size; ++i) {
    if (list.substr(5 + 8 * i, 4) != std::string_view("\0\0\0\0", 4)) return false;
  }
  return true;
}

Index FoamFile::label() {
  const auto value = wide_labels_ ? in_.number<std::int64_t>() : in_.number<std::int32_t>();
  if (value < 0 || std::cmp_greater_equal(value, max_count))
    in_.fail(fmt::format("the label {} is out of range", value));
  return static_cast<Index>(value);
}

template <class Read>
auto FoamFile::list(std::int64_t size, std::string_view items, Read read) {
  std::vector<decltype(read())> values(in_.count(size, 2, items));
  if (values.empty()) {  // Binary files leave out the brackets of an empty list.
    if (in_.accept("(")) in_.expect(")");
    return values;
  }
  in_.expect("(");
  for (auto& value : values) value = read();
  in_.expect(")");
  return values;
}

std::vector<Vec3> FoamFile::points() {
  return list(list_size(), "points", [&] {
    Vec3 point{};
    if (!in_.binary) in_.expect("(");
    for (double& x : point) x = wide_scalars_ ? in_.number<double>() : in_.number<float>();
    if (!in_.binary) in_.expect(")");
    return point;
  });
}

std::vector<Index> FoamFile::labels(std::size_t most) {
  const std::int64_t size = list_size();
  if (in_.binary && !states_sizes_) wide_labels_ = holds_wide_labels(size);
  if (!in_.accept("{")) return list(size, "labels", [&] { return label(); });
  if (size < 0 || std::cmp_greater(size, most))
    in_.fail(fmt::format("a list claims {} labels, where {} is the most", size, most));
  std::vector<Index> values(static_cast<std::size_t>(size), label());
  in_.expect("}");
  return values;
}

std::vector<std::vector<Index>> FoamFile::faces() {
  if (!compact_) return list(list_size(), "faces", [&] { return labels(0); });
  const std::vector<Index> starts = labels(1);
  const std::vector<Index> nodes = labels(0);
  if (starts.empty() || !std::ranges::is_sorted(starts) || starts.back() != std::ssize(nodes))
    refuse("the faces' offsets do not fit their list of points");
  std::vector<std::vector<Index>> all(starts.size() - 1);
  for (std::size_t i = 0; i < all.size(); ++i)
    all[i].assign(nodes.begin() + starts[i], nodes.begin() + starts[i + 1]);
  return all;
}

std::vector<std::pair<std::string, FoamFile::Dictionary>> FoamFile::dictionaries() {
  return list(list_size(), "patches", [&] {
    std::string name = word();
    std::pair entry{std::move(name), dictionary()};
    skip_comments();
    return entry;
  });
}

void FoamFile::read_uniform(FoamEntry& entry) {
  const bool has_brackets = in_.accept("(");
  do {
    const std::string_view rest = trim(in_.rest().substr(0, 64));
    const std::string text(rest.substr(0, rest.find_first_of(" \t\r\n);")));
    const std::optional<double> number = parse_number(text);
    if (!number) in_.expected("a number");
    in_.expect(text);
    entry.values.push_back(*number);
  } while (has_brackets && !in_.accept(")"));
  entry.components = entry.values.size();
  entry.is_uniform = true;
}

void FoamFile::read_list(FoamEntry& entry, const std::string& type) {
  static const std::map<std::string, std::size_t> widths{
      {"List<scalar>", 1}, {"List<vector>", 3}, {"List<symmTensor>", 6}, {"List<tensor>", 9}};
  if (!widths.contains(type)) in_.fail(fmt::format("a {} cannot be read", quote(type)));
  entry.components = widths.at(type);
  const bool has_brackets = !in_.binary && entry.components > 1;
  list(list_size(), "values", [&] {
    if (has_brackets) in_.expect("(");
    for (std::size_t k = 0; k < entry.components; ++k)
      entry.values.push_back(wide_scalars_ ? in_.number<double>() : in_.number<float>());
    if (has_brackets) in_.expect(")");
    return '\0';
  });
}

FoamEntry FoamFile::entry(std::string first_word) {
  FoamEntry found;
  for (std::string next = std::move(first_word); next != ";"; next = word()) {
    if (next == "uniform") {
      read_uniform(found);
    } else if (next.starts_with("List<")) {
      read_list(found, next);
    } else {
      found.words += (found.words.empty() ? "" : " ") + next;
    }
  }
  return found;
}

std::map<std::string, FoamEntry> FoamFile::field() {
  constexpr std::size_t deepest = 64;
  std::map<std::string, FoamEntry> entries;
  std::vector<std::string> path;
  for (skip_comments(); !in_.rest().empty() || !path.empty(); skip_comments()) {
    std::string key = word();
    if (key == "}" && !path.empty()) {
      path.pop_back();
      continue;
    }
    path.push_back(std::move(key));
    if (path.size() > deepest) in_.fail("its dictionaries are nested too deeply");
    if (std::string next = word(); next != "{") {
      entries[join(path, "/")] = entry(std::move(next));
      path.pop_back();
    }
  }
  return entries;
}

}  // namespace fsi_analytic
