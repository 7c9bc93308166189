#include "io/gmsh_data.hpp"

#include <cmath>

#include "support/encoding.hpp"

namespace fsi_analytic {
namespace {

template <class Value>
std::vector<Value> read_tags(Scanner& in) {
  std::vector<Value> tags(in.count(in.written<std::int64_t>(), 2, "tags"));
  for (Value& tag : tags) {
    if constexpr (std::is_same_v<Value, std::string>) {
      in.skip_blanks();
      tag = valid_utf8(in.line());
      std::erase(tag, '"');
    } else {
      tag = in.written<Value>();
    }
  }
  return tags;
}

}  // namespace

void read_gmsh_data(Scanner& in, GmshBuilder& builder, bool on_cells) {
  const auto names = read_tags<std::string>(in);
  const auto times = read_tags<double>(in);
  const auto counts = read_tags<std::int64_t>(in);  // The step, the components and the entries
  if (counts.size() < 3 || counts[1] < 1 || counts[1] > 9)
    in.fail("a data section needs a step, 1 to 9 components and a count");
  if (!times.empty() && !std::isfinite(times[0]))
    in.fail("the time of a data section is not finite");
  in.line();
  const DataArray header{.name = names.empty() ? "" : names[0],
                         .components = static_cast<std::size_t>(counts[1]),
                         .time = times.empty() ? std::nullopt : std::optional(times[0])};
  auto& arrays = on_cells ? builder.mesh.cell_data : builder.mesh.point_data;
  // Each partition has a section of its own.
  auto array = std::ranges::find_if(arrays, [&](const DataArray& other) {
    return other.name == header.name && other.components == header.components &&
           other.time == header.time;
  });
  if (array == arrays.end()) array = arrays.insert(array, header);
  array->values.resize(
      header.components * (on_cells ? builder.mesh.types.size() : builder.mesh.points.size()),
      std::nan(""));
  const auto cells = on_cells ? builder.cells_by_tag() : std::unordered_map<std::int64_t, Index>();
  for (std::size_t left = in.count(counts[2], 2 * (header.components + 1), "values"); left > 0;
       --left) {
    const std::int64_t tag = in.number<std::int32_t>();
    const Index entry = !on_cells             ? builder.node_index(tag)
                        : cells.contains(tag) ? cells.at(tag)
                                              : -1;
    for (std::size_t k = 0; k < header.components; ++k) {
      const double value = in.number<double>();
      if (entry >= 0) array->values[entry * header.components + k] = value;
    }
  }
}

}  // namespace fsi_analytic
