#include "formats/xdmf/repeated_cells.hpp"

#include <algorithm>

#include "formats/checksum.hpp"

namespace fsi_analytic {
namespace {

/// Returns where the cells of a part stand in the whole, or nothing if it is no such part.
std::optional<std::vector<Index>> places_in(const Mesh& whole, const Mesh& part) {
  const auto contradicts = [&](const DataArray& array) {
    const DataArray* const twin = find_array(whole.point_data, array.name);
    return twin != nullptr && bytes_of(twin->values) != bytes_of(array.values);
  };
  if (part.types.empty() || part.types.size() > whole.types.size() || part.points != whole.points ||
      std::ranges::any_of(part.point_data, contradicts))
    return std::nullopt;
  const auto by_nodes = [](std::span<const Index> a, std::span<const Index> b) {
    return std::ranges::lexicographical_compare(a, b);
  };
  std::map<std::span<const Index>, Index, decltype(by_nodes)> cells;
  for (Index cell = 0; cell < whole.cell_count(); ++cell) cells.emplace(whole.nodes(cell), cell);
  std::vector<Index> places;
  for (Index cell = 0; cell < part.cell_count(); ++cell) {
    const auto found = cells.find(part.nodes(cell));
    if (found == cells.end()) return std::nullopt;
    places.push_back(found->second);
  }
  return places;
}

/// Returns whether any fields are left.
bool drop_shared_arrays(std::vector<DataArray>& own, const std::vector<DataArray>& of_whole) {
  std::erase_if(
      own, [&](const DataArray& array) { return find_array(of_whole, array.name) != nullptr; });
  return !std::ranges::all_of(own, &DataArray::integral);
}

}  // namespace

void fold_repeated_cells(Dataset& dataset) {
  std::vector<Mesh>& blocks = dataset.blocks;
  for (std::size_t i = blocks.size(); i-- > 0;) {
    Mesh& part = blocks[i];
    for (Mesh& whole : blocks) {
      auto places = &whole == &part ? std::nullopt : places_in(whole, part);
      if (!places) continue;
      for (Group& group : part.groups) {  // Those of its own parts
        for (Index& cell : group.cells) cell = (*places)[cell];
        whole.groups.push_back(std::move(group));
      }
      part.groups.clear();
      whole.groups.push_back({part.name, 0, std::move(*places)});
      const bool has_own_at_points = drop_shared_arrays(part.point_data, whole.point_data);
      if (drop_shared_arrays(part.cell_data, whole.cell_data) || has_own_at_points)
        dataset.overlays.push_back(std::move(part));
      blocks.erase(blocks.begin() + static_cast<std::ptrdiff_t>(i));
      break;
    }
  }
}

}  // namespace fsi_analytic
