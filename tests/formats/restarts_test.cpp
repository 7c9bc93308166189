// Which steps count after a restart: the rule itself, and the formats that use it.
#include "formats/restarts.hpp"

#include <numeric>

#include "formats/table.hpp"
#include "helpers.hpp"

namespace fsi_analytic {
namespace {

using Times = std::vector<double>;

/// The squares of 0 to `last`, in the order of files named by these numbers: 0, 1, 10, 11, ...
Times uneven_times_by_name(int last) {
  std::vector<int> numbers(last + 1);
  std::iota(numbers.begin(), numbers.end(), 0);
  std::ranges::sort(numbers, {}, [](int number) { return std::to_string(number); });
  Times times(numbers.size());
  std::ranges::transform(numbers, times.begin(), [](int number) { return number * number; });
  return times;
}

struct WrittenTimes {
  std::string name;
  Times written;
  std::set<double> abandoned;  ///< And not written again
  /// Whether the steps' numbers follow their times, as when a list was sorted by something else.
  bool is_numbered_by_time = false;

  [[nodiscard]] std::size_t number_of(std::size_t position) const {
    if (!is_numbered_by_time) return position;
    return std::ranges::count_if(written, [&](double time) { return time < written[position]; });
  }
};

const std::vector<WrittenTimes> written_times{
    {"OneRun", {0, 1, 2.5}, {}},
    {"LastStepTwice", {0, 1, 2, 2}, {}},
    {"RestartThatRepeatsAll", {0, 1, 2, 1, 2, 3}, {}},
    {"RestartThatStopsEarly", {0, 1, 2, 3, 1, 2}, {3}},
    {"RestartWithOtherSteps", {0, 0.25, 0.5, 0.75, 0.6, 0.7, 0.8, 0.9, 1}, {0.75}},
    {"ShorterSecondRun", {0, 0.25, 0.5, 0.75, 1, 0, 0.25, 0.5}, {0.75, 1}},
    {"TwoRestarts", {0, 2, 4, 6, 4, 5, 7, 2, 3}, {4, 5, 6, 7}},
    {"Backwards", {3, 2.5, 1, 0}, {}},
    {"TwoSwapped", {0, 0.333333, 1, 0.666667, 1.33333}, {}},
    {"RestartFarBack", {0, 1, 4, 9, 16, 25, 2, 3}, {4, 9, 16, 25}},
    {"Shuffled", {0.3, 0, 1, 0.1, 0.7}, {}, true},
    {"ElevenByName", uneven_times_by_name(10), {}, true},
    {"HundredByName", uneven_times_by_name(99), {}, true},
    {"ByNameWithOneTwice", {0, 1, 10, 10, 2, 3}, {}, true}};

class Restarts : public testing::TestWithParam<WrittenTimes> {
 protected:
  /// Each time that counts, with the position of its last writing.
  static std::map<double, std::size_t> expected() {
    std::map<double, std::size_t> last;
    for (std::size_t i = 0; i < GetParam().written.size(); ++i) last[GetParam().written[i]] = i;
    for (const double time : GetParam().abandoned) last.erase(time);
    return last;
  }

  static void check_warnings(const Warnings& warnings) {
    EXPECT_EQ(testing::Value(warnings, testing::Contains(testing::HasSubstr("taken as a restart"))),
              !GetParam().abandoned.empty());
  }

  /// Writes each step's position as its value, in one section for each node.
  void check_gmsh(bool indices_go_on) const {
    std::string text =
        "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n2\n1 0 0 0\n2 1 0 0\n$EndNodes\n"
        "$Elements\n1\n1 1 0 1 2\n$EndElements\n";
    const Times& times = GetParam().written;
    for (std::size_t i = 0; i < times.size(); ++i) {
      const std::size_t index = GetParam().number_of(
          indices_go_on ? i : std::ranges::find(times, times[i]) - times.begin());
      for (const int node : {1, 2})
        text += fmt::format("$NodeData\n1\n\"p\"\n1\n{}\n3\n{}\n1\n1\n{} {}\n$EndNodeData\n",
                            times[i], index, node, i);
    }
    const OpenedFile file = open_file(folder.write("run.msh", text));
    std::map<double, std::size_t> found;
    for (const StoredStep& step : file.steps)
      found[*step.time] = static_cast<std::size_t>(step.read().blocks[0].point_data[0].values[1]);
    EXPECT_EQ(found, expected());
    check_warnings(file.warnings);
  }

  ScratchFolder folder;
};

TEST_P(Restarts, InAPvdFileThatListsPartByPart) {
  std::string text = R"(<VTKFile type="Collection"><Collection>)";
  for (const int part : {0, 1}) {
    for (std::size_t i = 0; i < GetParam().written.size(); ++i)
      text += fmt::format(R"(<DataSet timestep="{0}" part="{1}" file="{2:03}.{1}.{3:03}.vtu"/>)",
                          GetParam().written[i], part, GetParam().number_of(i), i);
  }
  const OpenedFile file = open_file(folder.write("run.pvd", text + "</Collection></VTKFile>"));
  std::map<double, std::size_t> found;
  for (const StoredStep& step : file.steps) {
    ASSERT_EQ(step.files.size(), 2U);
    found[*step.time] = std::stoul(Path(step.files[1]).stem().extension().string().substr(1));
  }
  EXPECT_EQ(found, expected());
  check_warnings(file.warnings);
}

TEST_P(Restarts, InAGmshFileWhoseIndicesGoOn) { check_gmsh(true); }
TEST_P(Restarts, InAGmshFileThatRepeatsIndices) { check_gmsh(false); }

INSTANTIATE_TEST_SUITE_P(Formats, Restarts, testing::ValuesIn(written_times),
                         [](const auto& row) { return row.param.name; });

TEST(RestartRule, PartsWithoutNamesAreNoRestart) {
  const ScratchFolder folder;
  const OpenedFile file =
      open_file(folder.write("run.pvd", R"(<VTKFile type="Collection"><Collection>
    <DataSet timestep="0" file="a0.vtu"/><DataSet timestep="1" file="a1.vtu"/>
    <DataSet timestep="1" file="b1.vtu"/><DataSet timestep="0" file="b0.vtu"/>
    </Collection></VTKFile>)"));
  ASSERT_EQ(file.steps.size(), 2U);
  EXPECT_EQ(file.steps[1].files.size(), 2U);
}

TEST(RestartRule, AFileThatIsWrittenInOrderRestartsWheneverItGoesBack) {
  const std::vector<std::pair<Times, Times>> counters_by_times{{{0, 1, 2}, {0, 1, 2}},
                                                               {{0, 0, 0}, {0, 1, 2}},
                                                               {{0, 2, 1, 3}, {0, 2, 3}},
                                                               {{0, 1, 2, 1 + 1e-13}, {0, 3}}};
  for (const auto& [times, expected] : counters_by_times) {
    std::vector<StoredStep> steps;
    for (const double time : times) steps.push_back({.files = {"run.e"}, .time = time});
    OpenedFile file;
    add_series(file, steps);
    Times counters;
    for (const StoredStep& step : file.steps) counters.push_back(*step.counter);
    EXPECT_EQ(counters, expected);
    EXPECT_EQ(file.warnings.empty(), expected.size() == times.size());
  }
}

}  // namespace
}  // namespace fsi_analytic
