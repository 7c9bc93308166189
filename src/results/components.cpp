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

/// The tensor of stress_xx or stress_11 and its like, wherever the two axes stand in the name. It
/// has all six entries, or else those of a plane problem.
std::optional<Source> joined_tensor(Source first, std::string_view axes,
                                    const std::vector<Source>& arrays) {
  const std::size_t place = first.name.rfind(std::string(2, axes[0]));
  if (place == std::string::npos) return std::nullopt;
  first.name.erase(place, 2);
  const auto entry = [&](char i, char j) {
    const std::string name = std::string(first.name).insert(place, {axes[i - 'x'], axes[j - 'x']});
    const bool is_there = std::ranges::count(arrays, name, &Source::name) > 0;
    return is_there ? name : std::string(first.name).insert(place, {axes[j - 'x'], axes[i - 'x']});
  };
  for (const std::size_t count : {6, 4, 3}) {
    first.components = count;
    first.layout = tensor_layouts(count).front();
    first.parts.clear();
    for (const std::string& name : split(first.layout, ' '))
      first.parts.push_back({entry(name[0], name[1])});
    if (first.is_within(arrays)) return first;
  }
  return std::nullopt;
}

/// Whether the character at this place of a name could say that it is a first component.
bool marks_first_component(const std::string& name, std::size_t place) {
  const auto is_digit = [&](std::size_t i) {
    return i < name.size() && name[i] >= '0' && name[i] <= '9';
  };
  if (name[place] == 'x' || name[place] == 'X') return true;
  return (name[place] == '0' || name[place] == '1') && !is_digit(place - 1) && !is_digit(place + 1);
}

/// The vector or tensor that starts with this scalar, whose name marks a component at this place.
std::optional<Source> joined_at(const Source& scalar, std::size_t place,
                                const std::vector<Source>& arrays) {
  const std::string& name = scalar.name;
  const auto component = [&](int k) {
    return std::string(name).replace(place, 1, 1, static_cast<char>(name[place] + k));
  };
  const bool is_second =
      name[place] == '1' && std::ranges::count(arrays, component(-1), &Source::name) > 0;
  if (is_second) return std::nullopt;
  if (std::ranges::count(arrays, component(3), &Source::name) > 0) {
    Source tensor = scalar;
    tensor.name.erase(place, 1);
    while (std::ranges::count(arrays, component(static_cast<int>(tensor.components)),
                              &Source::name) > 0)
      tensor.parts.push_back({component(static_cast<int>(tensor.components++))});
    const bool is_tensor = !tensor_layouts(tensor.components).empty() && tensor.is_within(arrays);
    return is_tensor ? std::optional(tensor) : std::nullopt;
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
    for (std::size_t place = 0; place < scalar.name.size(); ++place) {
      if (marks_first_component(scalar.name, place)) add(joined_at(scalar, place, arrays));
    }
    if (scalar.name == "u") add(joined_from(scalar, "u", {"u", "v", "w"}, arrays));
    if (scalar.name == "U") add(joined_from(scalar, "U", {"U", "V", "W"}, arrays));
  }
  return {vectors.begin(), vectors.end()};
}

}  // namespace fsi_analytic
