#include "results/components.hpp"

#include <set>

#include "support/text.hpp"

namespace fsi_analytic {
namespace {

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

/// The vector or tensor that starts with this scalar, if the character at this place of its name
/// is that of a first component: x, X, 0 or 1.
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
