#include "results/source.hpp"

#include <algorithm>
#include <array>
#include <map>
#include <optional>
#include <set>

#include "support/text.hpp"

namespace fsi_analytic {
namespace {

/// Whether the part can come from an array with this many components.
bool suits(const Source& source, const Source::Part& part, std::size_t components) {
  return part.component ? *part.component < components
                        : components == source.components / source.parts.size();
}

std::string subscript_of(const Source::Part& part) {
  return part.component ? fmt::format("[{}]", *part.component) : "";
}

const DataArray* array_of(const Source& source, const Source::Part& part, const Mesh& block) {
  const DataArray* found =
      find_array(source.on_cells ? block.cell_data : block.point_data, part.array);
  return found != nullptr && suits(source, part, found->components) ? found : nullptr;
}

/// The vector of the first two or three of these arrays, which lie beside `first`.
std::optional<Source> joined_from(Source first, const std::string& name,
                                  const std::array<std::string, 3>& components,
                                  const std::vector<Source>& arrays) {
  first.name = name;
  for (const std::size_t count : {3, 2}) {
    first.components = count;
    first.parts.clear();
    for (std::size_t k = 0; k < count; ++k) first.parts.push_back({components[k]});
    if (first.is_within(arrays)) return first;
  }
  return std::nullopt;
}

/// The tensor of stress_xx or stress_11 and its like: all six, or else those of a plane problem.
std::optional<Source> joined_tensor(Source first, std::string_view axes,
                                    const std::vector<Source>& arrays) {
  if (!first.name.ends_with(std::string(2, axes[0]))) return std::nullopt;
  first.name.resize(first.name.size() - 2);
  using Entries = std::vector<std::array<std::size_t, 2>>;
  for (const Entries& entries :
       {Entries{{0, 0}, {1, 1}, {2, 2}, {0, 1}, {1, 2}, {0, 2}},
        Entries{{0, 0}, {1, 1}, {2, 2}, {0, 1}, {1, 2}, {2, 0}},
        Entries{{0, 0}, {1, 1}, {2, 2}, {0, 1}}, Entries{{0, 0}, {1, 1}, {0, 1}}}) {
    first.components = entries.size();
    first.parts.clear();
    for (const auto [i, j] : entries) first.parts.push_back({first.name + axes[i] + axes[j]});
    if (first.is_within(arrays)) return first;
  }
  return std::nullopt;
}

/// Where a file's component stands among a quantity's. Six are symmetric and in VTK's order.
std::array<std::size_t, 2> places_of(std::size_t component, std::size_t given, std::size_t wanted) {
  if (wanted != 9 || given == 9) return {component, component};
  static const std::map<std::size_t, std::vector<std::array<std::size_t, 2>>> places{
      {3, {{0, 0}, {4, 4}, {1, 3}}},
      {4, {{0, 0}, {1, 1}, {3, 3}, {4, 4}}},
      {6, {{0, 0}, {4, 4}, {8, 8}, {1, 3}, {5, 7}, {2, 6}}}};
  return places.at(given)[component];
}

/// If the letter or digit at this place of a scalar's name is that of a first component.
std::optional<Source> joined_at(const Source& scalar, std::size_t place,
                                const std::vector<Source>& arrays) {
  const std::string& name = scalar.name;
  if (place >= name.size() || !contains("xX01", name.substr(place, 1))) return std::nullopt;
  const auto component = [&](int k) {
    return std::string(name).replace(place, 1, 1, static_cast<char>(name[place] + k));
  };
  const bool is_second =
      name[place] == '1' && std::ranges::count(arrays, component(-1), &Source::name) > 0;
  if (is_second) return std::nullopt;
  if (std::ranges::count(arrays, component(3), &Source::name) > 0) {
    // A tensor. Unless it has all nine entries, each writer has its own order.
    Source tensor = scalar;
    tensor.name.erase(place, 1);
    tensor.components = 9;
    for (int k = 1; k < 9; ++k) tensor.parts.push_back({component(k)});
    return tensor.is_within(arrays) ? std::optional(tensor) : std::nullopt;
  }
  return joined_from(scalar, std::string(name).erase(place, 1), {name, component(1), component(2)},
                     arrays);
}

}  // namespace

std::string Source::describe() const {
  std::vector<std::string> names;
  names.reserve(parts.size());
  for (const Part& part : parts)
    names.push_back(part.array.empty()
                        ? "0"
                        : (part.sign < 0 ? "-" : "") + quote(part.array) + subscript_of(part));
  return fmt::format("{} ({} data) in {}", join(names), on_cells ? "cell" : "point", series_name);
}

std::string Source::spelling(int sign) const {
  std::vector<std::string> names;
  names.reserve(parts.size());
  for (const Part& part : parts)
    names.push_back(part.array.empty()
                        ? "0"
                        : (sign * part.sign < 0 ? "-" : "") + part.array + subscript_of(part));
  return join(names, ",");
}

Source Source::reordered(std::span<const std::size_t> order) const {
  Source other = *this;
  other.components = order.size();
  other.parts.clear();
  for (const std::size_t k : order)
    other.parts.push_back(parts.size() > 1 ? parts[k] : Part{parts[0].array, parts[0].sign, k});
  return other;
}

bool Source::is_within(const std::vector<Source>& arrays) const {
  return std::ranges::all_of(parts, [&](const Part& part) {
    return part.array.empty() || std::ranges::any_of(arrays, [&](const Source& other) {
             return other.name == part.array && other.series == series &&
                    other.support == support && other.on_cells == on_cells &&
                    suits(*this, part, other.components);
           });
  });
}

bool Source::is_in(const Mesh& block) const {
  return std::ranges::all_of(parts, [&](const Part& part) {
    return part.array.empty() || array_of(*this, part, block) != nullptr;
  });
}

bool Source::is_on(const Subdomain& subdomain, const std::vector<Mesh>& blocks) const {
  return subdomain.support == support && !(on_cells && subdomain.source_cells.empty()) &&
         is_in(blocks[subdomain.block]);
}

FieldValues Source::gather(Quantity quantity, const Subdomain& subdomain, const Mesh& block) const {
  const std::vector<Index>& entries = on_cells ? subdomain.source_cells : subdomain.source_nodes;
  const std::size_t width = traits(quantity).components;
  FieldValues field{quantity, on_cells, std::vector<double>(width * entries.size()), 0};
  bool single_precision = false;
  for (std::size_t first = 0; first < parts.size(); ++first) {
    if (parts[first].array.empty()) continue;
    const DataArray& array = *array_of(*this, parts[first], block);
    const double sign = parts[first].sign;
    const std::size_t skipped = parts[first].component.value_or(0);
    for (std::size_t k = 0; k < components / parts.size(); ++k) {
      const auto [place, mirrored] = places_of(first + k, components, width);
      for (std::size_t i = 0; i < entries.size(); ++i)
        field.values[i * width + place] = field.values[i * width + mirrored] =
            sign * array.values[entries[i] * array.components + skipped + k];
    }
    single_precision |= array.single_precision;
  }
  field.rounding = rounding_of(field.values, single_precision);
  return field;
}

std::vector<Source> list_sources(std::size_t series, const std::string& series_name,
                                 const ResultMesh& result_mesh, const std::vector<Mesh>& blocks) {
  std::map<Source, bool> on_sides;
  for (const Subdomain& subdomain : result_mesh.subdomains) {
    const Mesh& block = blocks[subdomain.block];
    for (const bool on_cells : {false, true}) {
      for (const DataArray& array : on_cells ? block.cell_data : block.point_data) {
        const Source source{series,   series_name,      subdomain.support, array.name,
                            on_cells, array.components, {{array.name}}};
        if (!array.integral && !array.name.empty() && source.is_on(subdomain, blocks))
          on_sides[source] |= subdomain.source_cells.empty();
      }
    }
  }
  std::vector<Source> sources;
  sources.reserve(on_sides.size());
  for (const auto& [source, of_volume] : on_sides)
    sources.emplace_back(source).on_sides = of_volume;
  return sources;
}

std::vector<Source> join_components(const std::vector<Source>& arrays) {
  std::set<Source> vectors;
  const auto add = [&](const std::optional<Source>& vector) {
    // In a solid, u could be the displacement or the velocity.
    if (vector && (simplified(vector->name) != "u" || vector->support == Support::fluid))
      vectors.insert(*vector);
  };
  for (const Source& scalar : arrays) {
    if (scalar.components != 1) continue;
    for (const std::string_view axes : {"xyz", "XYZ", "123", "012"})
      add(joined_tensor(scalar, axes, arrays));
    add(joined_at(scalar, 0, arrays));
    add(joined_at(scalar, scalar.name.find_last_not_of("])"), arrays));
    if (scalar.name == "u") add(joined_from(scalar, "u", {"u", "v", "w"}, arrays));
    if (scalar.name == "U") add(joined_from(scalar, "U", {"U", "V", "W"}, arrays));
  }
  return {vectors.begin(), vectors.end()};
}

}  // namespace fsi_analytic
