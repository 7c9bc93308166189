#include "results/steps_in_arrays.hpp"

#include <set>
#include <utility>

#include "support/regex.hpp"
#include "support/text.hpp"

namespace fsi_analytic {
namespace {

/// An array's name, taken apart.
struct SteppedName {
  std::string stem;
  double ending;
  bool is_time;
};

/// A step's number has three digits or more, since shorter ones name components and time levels.
std::optional<SteppedName> stepped_name(const DataArray& array) {
  static const Regex pattern(
      R"((.+?)(?:[ _,@]+(?:t|[Tt]ime) ?= ?(-?\d[\d.]*(?:[eE][-+]?\d+)?)(?:[ _]s)?|[ _](\d+\.\d+)|[ _.]?(\d{3,9})))");
  constexpr std::size_t longest = 200;
  const auto match = array.name.size() > longest ? std::nullopt : pattern.match(array.name);
  if (!match) return std::nullopt;
  const std::vector<std::string>& groups = match->groups;
  const std::optional<double> ending = parse_number(groups[2] + groups[3] + groups[4]);
  if (!ending) return std::nullopt;
  return SteppedName{groups[1], *ending, groups[4].empty()};
}

/// Returns the arrays of one step, under their stems.
std::vector<DataArray> arrays_at(const std::vector<DataArray>& all, double ending) {
  std::vector<DataArray> arrays;
  for (const DataArray& array : all) {
    const auto name = stepped_name(array);
    if (!name || name->ending == ending)
      arrays.emplace_back(array).name = name ? name->stem : array.name;
  }
  return arrays;
}

/// A file that is held in memory, with its arrays apart, so that a step copies only its own.
class WholeRun {
 public:
  explicit WholeRun(Dataset content) : bare_(std::move(content)) {
    std::ranges::move(std::exchange(bare_.overlays, {}), std::back_inserter(bare_.blocks));
    for (Mesh& block : bare_.blocks)
      arrays_.push_back({std::exchange(block.point_data, {}), std::exchange(block.cell_data, {})});
  }

  [[nodiscard]] Dataset at(double ending, std::optional<double> time) const {
    Dataset step = bare_;
    step.time = time;
    for (std::size_t i = 0; i < arrays_.size(); ++i) {
      step.blocks[i].point_data = arrays_at(arrays_[i][0], ending);
      step.blocks[i].cell_data = arrays_at(arrays_[i][1], ending);
    }
    return step;
  }

 private:
  Dataset bare_;
  std::vector<std::array<std::vector<DataArray>, 2>>
      arrays_;  ///< Each block's, on points and cells
};

}  // namespace

bool split_steps_in_arrays(FileSeries& series, const Dataset& content) {
  if (series.steps.size() > 1) return false;
  std::set<double> endings;
  std::set<bool> kinds;
  std::ptrdiff_t excess = 0;  // Of the fields that have an ending, over those that have none
  for (const Mesh& block : content.blocks) {
    for (const auto* arrays : {&block.point_data, &block.cell_data}) {
      for (const DataArray& array : *arrays) {
        if (array.integral) continue;
        const auto name = stepped_name(array);
        excess += name ? 1 : -1;
        if (!name) continue;
        endings.insert(name->ending);
        kinds.insert(name->is_time);
      }
    }
  }
  if (excess <= 0 || kinds.size() != 1) return false;

  const bool has_times = *kinds.begin();
  const auto whole = std::make_shared<const WholeRun>(series.steps[0].read());
  const std::vector<std::string> files = series.steps[0].files;
  series.steps.clear();
  series.named_numbers = series.named_times = {};
  for (const double ending : endings) {
    const std::optional<double> time = has_times ? std::optional(ending) : std::nullopt;
    const auto read = [=](KnownMeshes& /*known*/) { return whole->at(ending, time); };
    series.steps.push_back({files, read, time});
    if (!has_times) series.named_numbers.push_back(ending);
  }
  return true;
}

}  // namespace fsi_analytic
