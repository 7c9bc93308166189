#include "domain/regions.hpp"

#include <filesystem>
#include <map>
#include <set>

#include "support/names.hpp"
#include "support/text.hpp"

namespace fsi_analytic {
namespace {

/// A bit for each region that a cell is in.
using Marks = std::vector<std::uint8_t>;
constexpr std::uint8_t both_marks = 3;
constexpr std::uint8_t mark(Region region) { return region == Region::fluid ? 1 : 2; }

bool mentions(const std::string& name, std::initializer_list<std::string_view> words) {
  return std::ranges::any_of(
      words, [text = simplified(name)](std::string_view word) { return contains(text, word); });
}

std::uint8_t marks_in_name(const Group& group) {
  const std::string name =
      group.is_file ? std::filesystem::path(group.name).filename().string() : group.name;
  const bool fluid = mentions(name, {"fluid", "lumen", "blood"});
  const bool solid = mentions(name, {"solid", "wall"}) ||
                     (mentions(name, {"structur"}) && !mentions(name, {"structured"}));
  if (fluid == solid) return 0;
  return mark(fluid ? Region::fluid : Region::solid);
}

class Classifier {
 public:
  Classifier(const Mesh& mesh, std::span<const double> distance, const Parameters& parameters)
      : mesh_(mesh),
        dimension_(parameters.dimension),
        body_(mesh.body_cells()),
        mean_(mesh.types.size()),
        position_(mesh.types.size()) {
    const Geometry& geometry = parameters.geometry;
    for (const Index cell : body_) {
      const auto corners = mesh.corners(cell);
      Range range;
      for (const Index corner : corners) {
        mean_[cell] += distance[corner] / static_cast<double>(corners.size());
        range.add(distance[corner]);
      }
      // A cell with all corners on the interface could be on either side.
      const double off =
          std::max(std::abs(range.low - geometry.inner), std::abs(range.high - geometry.inner));
      constexpr double share_of_region = 0.1;  // A cell that is thinner is a sliver between facets,
      constexpr double share_of_edge = 0.02;   // if it is this flat too.
      const double thinnest = std::min(geometry.inner, geometry.outer - geometry.inner);
      const bool is_sliver =
          off <= share_of_region * thinnest && off <= share_of_edge * shortest_edge(corners);
      if (off <= point_tolerance(geometry) || is_sliver) {
        position_[cell] = both_marks;
      } else {
        position_[cell] = mark(mean_[cell] < geometry.inner ? Region::fluid : Region::solid);
      }
    }
  }

  Regions by_choice(const RegionChoice& choice) const {
    const DataArray* array = find_array(mesh_.cell_data, choice.array);
    if (!choice.array.empty() && (array == nullptr || array->components != 1)) {
      refuse("there is no cell array {} with one value a cell; {}", quote(choice.array),
             list_tags(mesh_));
    }
    const std::string source =
        array == nullptr ? "--fluid and --solid" : "the cell array " + quote(array->name);
    if (choice.members[0].empty() && choice.members[1].empty()) {
      const Marks marks = by_values(*array, true);
      if (marks.empty())
        refuse("{} does not tell the regions apart; name its values with --fluid and --solid",
               source);
      return collect(marks, source);
    }
    Marks marks(mesh_.types.size());
    for (const Region region : both_regions) {
      for (const std::string& word : choice.members[slot(region)]) {
        for (const Index cell : members(array, word)) marks[cell] |= mark(region);
      }
    }
    for (const Index cell : body_) {
      if (marks[cell] == both_marks) refuse("cell {} is in both --fluid and --solid", cell);
      for (const Region region : both_regions) {
        if (marks[cell] == 0 && choice.members[slot(region)].empty()) marks[cell] = mark(region);
      }
    }
    return collect(marks, source);
  }

  Regions by_guess() const {
    Marks marks(mesh_.types.size());
    std::vector<std::string> used;
    for (const Group& group : mesh_.groups) {
      const std::uint8_t named = marks_in_name(group);
      if (named == 0 ||
          std::ranges::none_of(group.cells, [&](Index cell) { return position_[cell] != 0; }))
        continue;
      for (const Index cell : group.cells) marks[cell] |= named;
      if (std::ranges::count(used, quote(group.name)) == 0) used.push_back(quote(group.name));
    }
    if (!used.empty()) {
      for (const Index cell : body_) {
        if (marks[cell] == 0 || marks[cell] == both_marks) marks[cell] = placed(cell);
      }
      return collect(marks, (used.size() == 1 ? "the name " : "the names ") + join(used));
    }
    for (const DataArray& array : tag_arrays()) {
      const bool telling = mentions(
          array.name, {"region", "domain", "attribute", "material", "physical", "entityid"});
      if (marks = by_values(array, telling); !marks.empty())
        return collect(marks, "the tags in " + quote(array.name));
    }
    return by_position();
  }

  Regions by_position() const {
    Marks marks(mesh_.types.size());
    for (const Index cell : body_) marks[cell] = placed(cell);
    return collect(marks, "distance from the axis");
  }

 private:
  [[nodiscard]] double shortest_edge(std::span<const Index> corners) const {
    Range lengths;
    for (const Index corner : corners.subspan(1))
      lengths.add(norm(mesh_.points[corner] - mesh_.points[corners[0]]));
    return lengths.empty() ? 0 : lengths.low;
  }

  /// A tie goes to the fluid, but a point, line or face on the interface belongs to both.
  [[nodiscard]] std::uint8_t placed(Index cell) const {
    return position_[cell] == both_marks && mesh_.dimension(cell) >= dimension_
               ? mark(Region::fluid)
               : position_[cell];
  }

  /// The cell arrays that could be tags, and the numbers of Gmsh's physical groups as one more.
  [[nodiscard]] std::vector<DataArray> tag_arrays() const {
    std::vector<DataArray> arrays;
    std::ranges::copy_if(mesh_.cell_data, std::back_inserter(arrays), [&](const DataArray& array) {
      return array.components == 1 && array.name != ghost_array &&
             std::ranges::all_of(body_, [&](Index cell) {
               return array.values[cell] == std::round(array.values[cell]);
             });
    });
    if (mesh_.groups.empty()) return arrays;
    DataArray& tags = arrays.emplace_back(
        DataArray{"physical groups", 1, std::vector<double>(mesh_.types.size())});
    for (const Group& group : mesh_.groups) {
      for (const Index cell : group.cells)
        tags.values[cell] = std::max<double>(tags.values[cell], group.tag);
    }
    return arrays;
  }

  /// Empty unless each value lies in one region, and both occur. A `trusted` array may instead have
  /// two values in two layers; if those are not the case's regions, the check of the fit says so.
  [[nodiscard]] Marks by_values(const DataArray& array, bool trusted) const {
    constexpr std::size_t most_values = 256;
    struct Seen {
      std::uint8_t marks = 0;
      Range means;
    };
    std::map<double, Seen> values;
    std::uint8_t all = 0;
    for (const Index cell : body_) {
      if (std::isnan(array.values[cell]) || values.size() > most_values) return {};
      Seen& seen = values[array.values[cell]];
      seen.means.add(mean_[cell]);
      if (position_[cell] != both_marks) seen.marks |= position_[cell];
      all |= seen.marks;
    }
    if (all != both_marks) return {};
    if (std::ranges::any_of(values,
                            [](const auto& entry) { return entry.second.marks == both_marks; })) {
      if (!trusted || values.size() != 2) return {};
      Seen* inner = &values.begin()->second;
      Seen* outer = &values.rbegin()->second;
      if (inner->means.low > outer->means.low) std::swap(inner, outer);
      constexpr double layers_overlap = 0.1;  // Through facets
      if (inner->means.high > outer->means.low + layers_overlap * outer->means.width()) return {};
      inner->marks = mark(Region::fluid);
      outer->marks = mark(Region::solid);
    }
    Marks marks(mesh_.types.size());
    for (const Index cell : body_)
      marks[cell] = std::max(values[array.values[cell]].marks, mark(Region::fluid));
    return marks;
  }

  [[nodiscard]] std::vector<Index> members(const DataArray* array, const std::string& word) const {
    if (word == "all") return body_;
    std::vector<Index> cells;
    if (array != nullptr) {
      const auto value = parse_number(word);
      std::ranges::copy_if(body_, std::back_inserter(cells),
                           [&](Index cell) { return array->values[cell] == value; });
      if (cells.empty())
        refuse("no cell has the value {} in the array {}", quote(word), quote(array->name));
      return cells;
    }
    for (const Group* group : groups_called(mesh_, word)) {
      std::ranges::copy_if(group->cells, std::back_inserter(cells),
                           [&](Index cell) { return position_[cell] != 0; });
    }
    if (cells.empty())
      refuse("no group of cells is called {} (for values of a cell array, add --region-array); {}",
             quote(word), list_tags(mesh_));
    return cells;
  }

  [[nodiscard]] Regions collect(const Marks& marks, std::string found_by) const {
    Regions regions{{}, std::move(found_by)};
    for (const Region region : both_regions) {
      std::ranges::copy_if(body_, std::back_inserter(regions.cells[slot(region)]),
                           [&](Index cell) { return (marks[cell] & mark(region)) != 0; });
    }
    return regions;
  }

  const Mesh& mesh_;
  int dimension_;  ///< Of the case
  std::vector<Index> body_;
  std::vector<double> mean_;  ///< Of the corners' distances
  Marks position_;            ///< By geometry alone; 0 for a cell that is not of the body.
};

}  // namespace

Regions find_regions(const Mesh& mesh, std::span<const double> distance,
                     const Parameters& parameters, const RegionChoice& choice) {
  const Classifier classifier(mesh, distance, parameters);
  if (!choice.array.empty() || !choice.members[0].empty() || !choice.members[1].empty())
    return classifier.by_choice(choice);
  return choice.ignore_tags ? classifier.by_position() : classifier.by_guess();
}

bool applies_to(const RegionChoice& choice, const Mesh& mesh) {
  if (!choice.array.empty()) return find_array(mesh.cell_data, choice.array) != nullptr;
  return std::ranges::any_of(choice.members, [&](const auto& words) {
    return std::ranges::any_of(words, [&](const std::string& word) {
      return word == "all" || !groups_called(mesh, word).empty();
    });
  });
}

std::vector<const Group*> groups_called(const Mesh& mesh, const std::string& word) {
  std::vector<const Group*> found;
  for (const Group& group : mesh.groups) {
    const bool by_tag = group.tag != 0 && std::to_string(group.tag) == word;
    if (group.name == word || by_tag || std::filesystem::path(group.name).filename() == word)
      found.push_back(&group);
  }
  return found;
}

std::string list_tags(const Mesh& mesh) {
  std::set<std::string> groups;
  for (const Group& group : mesh.groups)
    groups.insert(group.name.empty() ? std::to_string(group.tag) : quote(group.name));
  std::vector<std::string> arrays(mesh.cell_data.size());
  std::ranges::transform(mesh.cell_data, arrays.begin(),
                         [](const DataArray& array) { return quote(array.name); });
  return fmt::format(
      "the mesh has {} and {}",
      groups.empty() ? "no groups" : "the groups " + join({groups.begin(), groups.end()}),
      arrays.empty() ? "no cell arrays" : "the cell arrays " + join(arrays));
}

}  // namespace fsi_analytic
