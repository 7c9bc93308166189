#include "formats/gmsh/data_sections.hpp"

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
  const auto width = static_cast<std::size_t>(counts[1]);
  // Each partition has a section of its own.
  GmshField& field = builder.field({{names.empty() ? "" : names[0], width},
                                    on_cells,
                                    times.empty() ? std::nullopt : std::optional(times[0]),
                                    counts[0]});
  bool fills_gaps = false;
  bool changes_values = false;
  for (std::size_t left = in.count(counts[2], 2 * (width + 1), "values"); left > 0; --left) {
    const std::int64_t tag = in.number<std::int32_t>();
    const Index entry = on_cells ? builder.cell_index(tag) : builder.node_index(tag);
    for (std::size_t k = 0; k < width; ++k) {
      const double value = in.number<double>();
      if (entry < 0) continue;
      double& stored = field.array.values[entry * width + k];
      fills_gaps |= std::isnan(stored);
      changes_values |= stored != value;
      stored = value;
    }
  }
  field.overwritten |= changes_values && !fills_gaps;
}

}  // namespace fsi_analytic
