#include "formats/xdmf/data_item.hpp"

#include <fmt/ranges.h>
#include <algorithm>
#include <bit>
#include <cmath>
#include <cstring>
#include <fstream>
#include <set>
#include "formats/arrays/array_file.hpp"
#include "formats/dataset.hpp"
#include "support/encoding.hpp"
#include "support/text.hpp"

namespace fsi_analytic {
namespace {

std::vector<double> parse_numbers(std::string_view text) {
  constexpr std::string_view blanks = " \t\r\n";
  std::vector<double> numbers;
  for (std::size_t at = text.find_first_not_of(blanks); at != std::string_view::npos;) {
    const std::size_t end = text.find_first_of(blanks, at);
    const std::optional<double> number = parse_number(text.substr(at, end - at));
    if (!number) refuse("expected a number, but found {}", quote(text.substr(at, end - at)));
    numbers.push_back(*number);
    at = text.find_first_not_of(blanks, end);
  }
  return numbers;
}

Extents as_extents(std::span<const double> numbers) {
  Extents extents(numbers.size());
  std::ranges::transform(numbers, extents.begin(),
                         [](double number) { return as_count(number, "a list of sizes"); });
  return extents;
}

void require_count(const Extents& declared, double held, std::string_view holder) {
  if (!declared.empty() && element_count(declared) != held)
    refuse("a DataItem has the Dimensions {}, but {} holds {:.0f} values", fmt::join(declared, " "),
           holder, held);
}

/// XDMF 3 also lets Type stand for the type of the numbers.
bool names_number_type(const XdmfNode& node) {
  static const std::set<std::string> types{"float", "double", "int",  "uint",
                                           "short", "ushort", "char", "uchar"};
  return types.contains(node.keyword({"Type"}));
}

std::string item_type(const XdmfNode& node) {
  return names_number_type(node) ? node.keyword({"ItemType"}, "uniform")
                                 : node.keyword({"ItemType", "Type"}, "uniform");
}

std::string number_type(const XdmfNode& node) {
  const std::string type = node.keyword(
      {"NumberType", "DataType"}, names_number_type(node) ? node.attribute({"Type"}) : "float");
  return type == "double" || type.starts_with("float") ? "float" : type;
}

bool is_in_hdf5(const XdmfNode& node) {
  const std::string format = node.keyword({"Format"});
  return format == "hdf" || format == "hdf5" || format == "h5";
}

struct Hdf5Place {
  Path file;
  std::string name;
  std::optional<Slab> slab;  ///< If the item is only a part of the array
  Extents whole{};           ///< The shape of the array then
};

/// From "file.h5:/path". XDMF 2 allows "FILE:" before that, and XDMF 3 "|START:STRIDE:COUNT:SHAPE"
/// after it. Windows's drive letters have a colon too.
Hdf5Place hdf5_place(const XdmfNode& node, std::string_view text) {
  const std::vector<std::string> sides = split(text, '|');
  text = sides[0];
  if (text.starts_with("FILE:") && std::ranges::count(text, ':') > 1) text.remove_prefix(5);
  const std::size_t scheme = text.find("://");
  const bool is_url = scheme != std::string_view::npos && !contains(text.substr(0, scheme), ".");
  const std::size_t colon = is_url ? text.size() : text.find(':', 2);
  if (colon == std::string_view::npos)
    refuse("a DataItem in HDF5 needs FILE:PATH, but has {}", quote(text));
  Hdf5Place place{node.local_file(trim(text.substr(0, colon))),
                  std::string(trim(text.substr(colon + 1)))};
  if (sides.size() == 1) return place;

  std::vector<Extents> rows;
  for (const std::string& row : split(sides[1], ':')) rows.push_back(parse_extents(row));
  const auto differs = [&](const Extents& row) { return row.size() != rows[0].size(); };
  if (sides.size() > 2 || rows.size() != 4 || std::ranges::any_of(rows, differs))
    refuse("after a bar, a DataItem in HDF5 needs one START:STRIDE:COUNT:SHAPE");
  place.slab = Slab{rows[0], rows[1], rows[2]};
  place.whole = rows[3];
  return place;
}

Extents without_ones(Extents shape) {
  std::erase(shape, 1);
  return shape;
}

/// Picks a slab from all values of an array.
DataArray slab_of(DataArray whole, const Extents& shape, const Slab& slab) {
  require_slab_within(slab, shape, "the source of a hyperslab");
  std::vector<double> picked(static_cast<std::size_t>(element_count(slab.count)));
  for (std::size_t i = 0; i < picked.size(); ++i) {
    std::size_t place = 0;
    for (std::size_t k = shape.size(), rest = i, row = 1; k-- > 0;
         rest /= slab.count[k], row *= shape[k])
      place += (slab.start[k] + rest % slab.count[k] * slab.stride[k]) * row;
    picked[i] = whole.values[place];
  }
  whole.values = std::move(picked);
  return whole;
}

DataArray read_hdf5_item(const Path& file, const std::string& name, const Extents& declared,
                         const std::optional<Slab>& slab) {
  return concerning(file.string(), [&] {
    const ArrayFile arrays(ArrayFile::Library::hdf5, file);
    const Extents shape = arrays.shape(name);
    require_count(declared, element_count(shape), quote(name));
    const auto [as_declared, as_stored] = std::pair(without_ones(declared), without_ones(shape));
    if (as_declared.size() > 1 && as_stored.size() == as_declared.size() &&
        as_declared != as_stored)
      refuse("a DataItem has the Dimensions {}, but {} has {}", fmt::join(declared, " "),
             quote(name), fmt::join(shape, " "));
    if (!slab) return arrays.read(name);
    return declared.empty() || declared == shape ? arrays.read(name, *slab)
                                                 : slab_of(arrays.read(name), declared, *slab);
  });
}

template <class Stored>
double decode_as(const char* bytes) {
  Stored value;
  std::memcpy(&value, bytes, sizeof value);
  return static_cast<double>(value);
}

DataItem binary_item(const XdmfNode& node, const Path& file, const Extents& shape) {
  static const std::map<std::string, double (*)(const char*)> decoders{
      {"float4", decode_as<float>},        {"float8", decode_as<double>},
      {"int4", decode_as<std::int32_t>},   {"int8", decode_as<std::int64_t>},
      {"uint4", decode_as<std::uint32_t>}, {"uint8", decode_as<std::uint64_t>}};
  const std::string precision = node.keyword({"Precision"}, "4");
  const std::string type = number_type(node) + precision;
  if (!decoders.contains(type) || shape.empty() || node.keyword({"Compression"}, "raw") != "raw")
    refuse(
        "a binary DataItem needs Dimensions, no compression, and Float, Int or UInt of Precision 4 "
        "or 8");
  const std::size_t seek = parse_extents(node.keyword({"Seek"}, "0")).at(0);
  const bool swapped =
      node.keyword({"Endian"}) == (std::endian::native == std::endian::little ? "big" : "little");
  const auto read = [=, width = parse_extents(precision)[0]] {
    std::error_code failure;
    const auto held = static_cast<double>(std::filesystem::file_size(file, failure));
    if (failure) refuse("{}: cannot open the file: {}", file.string(), failure.message());
    if (element_count(shape) * static_cast<double>(width) + static_cast<double>(seek) > held)
      refuse("{}: the file is truncated: it does not hold {} values", file.string(),
             fmt::join(shape, " x "));
    DataArray array{"", 1, std::vector<double>(static_cast<std::size_t>(element_count(shape))),
                    type == "float4", !type.starts_with("float")};
    std::string bytes(array.values.size() * width, '\0');
    if (!std::ifstream(file, std::ios::binary)
             .seekg(static_cast<std::streamoff>(seek))
             .read(bytes.data(), std::ssize(bytes)))
      refuse("{}: the file cannot be read", file.string());
    const auto decode = decoders.at(type);
    for (std::size_t i = 0; i < array.values.size(); ++i) {
      if (swapped) std::ranges::reverse(std::span(&bytes[i * width], width));
      array.values[i] = decode(&bytes[i * width]);
    }
    return array;
  };
  return {fmt::format("{} {} {} {} {}", file.string(), seek, type, swapped, fmt::join(shape, " ")),
          shape,
          {file},
          read};
}

}  // namespace

Extents parse_extents(std::string_view text) { return as_extents(parse_numbers(text)); }

std::vector<SharedItem> DataItems::within(const XdmfNode& parent, int depth) {
  constexpr int deepest = 3;
  if (depth > deepest) refuse("its DataItems are nested more than {} deep", deepest);
  std::vector<SharedItem> items;
  for (const XdmfNode& node : document_.children(parent, "DataItem")) {
    if (!made_.contains(node.xml))
      made_[node.xml] = std::make_shared<const DataItem>(make(node, depth));
    items.push_back(made_[node.xml]);
  }
  return items;
}

DataItem DataItems::make(const XdmfNode& node, int depth) {
  const std::string kind = item_type(node);
  if (kind == "hyperslab") return make_slab(node, depth);
  if (kind == "function") return make_join(node, depth);
  if (kind != "uniform") refuse("a DataItem of the ItemType {} is not supported", quote(kind));

  const Extents shape = parse_extents(node.attribute({"Dimensions"}));
  const std::string format = node.keyword({"Format"}, "xml");
  std::string text = document_.text(node);
  if (format == "binary") return binary_item(node, node.local_file(text), shape);
  if (is_in_hdf5(node)) {
    const Hdf5Place place = hdf5_place(node, text);
    if (place.slab) require_count(shape, element_count(place.slab->count), "its hyperslab");
    const auto read = [place, shape] {
      return read_hdf5_item(place.file, place.name, place.slab ? place.whole : shape, place.slab);
    };
    const std::string_view part = place.slab ? std::string_view(text).substr(text.find('|')) : "";
    return {fmt::format("{}:{}{} {}", place.file.string(), place.name, part, fmt::join(shape, " ")),
            shape,
            {place.file},
            read};
  }
  if (format != "xml") refuse("a DataItem in the Format {} is not supported", quote(format));
  const auto read = [text = std::move(text), shape, integral = number_type(node) != "float"] {
    DataArray array{"", 1, parse_numbers(text), false, integral};
    require_count(shape, static_cast<double>(array.values.size()), "its text");
    return array;
  };
  return {fmt::format("{} at {}", node.file->string(), node.xml.offset_debug()), shape, {}, read};
}

DataItem DataItems::make_slab(const XdmfNode& node, int depth) {
  const std::vector<SharedItem> items = within(node, depth + 1);
  const Extents numbers = items.size() == 2 ? as_extents(items[0]->read().values) : Extents();
  if (numbers.empty() || numbers.size() % 3 != 0)
    refuse("a hyperslab needs two DataItems: its start, stride and count, and its source");
  const auto row = [&](std::ptrdiff_t i) {
    return Extents(numbers.begin() + i * std::ssize(numbers) / 3,
                   numbers.begin() + (i + 1) * std::ssize(numbers) / 3);
  };
  const Slab slab{row(0), row(1), row(2)};
  const SharedItem& source = items[1];
  DataItem item{fmt::format("{} [{}]", source->key, fmt::join(numbers, " ")),
                parse_extents(node.attribute({"Dimensions"})), source->files,
                [source, slab] { return slab_of(source->read(), source->shape, slab); }};
  require_count(item.shape, element_count(slab.count), "its hyperslab");
  if (item.shape.empty()) item.shape = slab.count;

  // One array may hold all steps, so HDF5 reads only the slab.
  const XdmfNode stored = document_.children(node, "DataItem")[1];
  if (!is_in_hdf5(stored) || item_type(stored) != "uniform") return item;
  if (const Hdf5Place place = hdf5_place(stored, document_.text(stored)); !place.slab)
    item.read = [=] { return read_hdf5_item(place.file, place.name, source->shape, slab); };
  return item;
}

/// JOIN($0, $1, $2) makes a vector of its components.
DataItem DataItems::make_join(const XdmfNode& node, int depth) {
  const std::vector<SharedItem> parts = within(node, depth + 1);
  DataItem item{"join", parse_extents(node.attribute({"Dimensions"}))};
  std::vector<std::string> arguments;
  for (const SharedItem& part : parts) {
    arguments.push_back(fmt::format("${}", arguments.size()));
    item.key += " (" + part->key + ")";
    item.files.insert(item.files.end(), part->files.begin(), part->files.end());
  }
  std::string function = node.keyword({"Function"});
  std::erase(function, ' ');
  constexpr std::size_t most_parts = 9;
  if (parts.empty() || parts.size() > most_parts ||
      function != "join(" + join(arguments, ",") + ")")
    refuse("the Function {} is not supported; only JOIN($0, $1, ...) is",
           quote(node.attribute({"Function"})));
  item.read = [parts, shape = item.shape] {
    DataArray joined;
    for (std::size_t k = 0; k < parts.size(); ++k) {
      const DataArray part = parts[k]->read();
      if (k == 0) joined.values.resize(parts.size() * part.values.size());
      if (joined.values.size() != parts.size() * part.values.size())
        refuse("the parts of a JOIN differ in size");
      for (std::size_t i = 0; i < part.values.size(); ++i)
        joined.values[i * parts.size() + k] = part.values[i];
      joined.single_precision |= part.single_precision;
    }
    require_count(shape, static_cast<double>(joined.values.size()), "its JOIN");
    return joined;
  };
  return item;
}

}  // namespace fsi_analytic
