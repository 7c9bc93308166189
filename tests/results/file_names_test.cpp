// Which files make a series, and what their names say of each step.
#include "results/file_names.hpp"
#include <fmt/format.h>
#include "helpers.hpp"

namespace fsi_analytic {
namespace {

/// Such as "r_*.vtu: 1 2", with "t" before a time and "+" for each further piece.
std::vector<std::string> sequences_of(const std::vector<Path>& files,
                                      const CompareFiles& compare = nullptr) {
  const auto all_alike = [](const Path&, const Path&) { return FileRelation::same_cells; };
  std::vector<std::string> found;
  for (const FileSequence& sequence : find_sequences(files, compare ? compare : all_alike)) {
    std::string& text = found.emplace_back(sequence.pattern + ":");
    for (const NamedStep& step : sequence.steps) {
      if (step.time) text += fmt::format(" t{}", *step.time);
      if (step.number && !step.time) text += fmt::format(" {}", *step.number);
      text += std::string(step.files.size() - 1, '+');
    }
  }
  return found;
}

TEST(FileNames, TheNumberThatVariesIsTheStep) {
  const std::vector<std::pair<std::vector<Path>, std::vector<std::string>>> rows{
      {{"r_10.vtu", "r_9.vtu"}, {"r_*.vtu: 9 10"}},
      {{"s.0002.0.vtu", "s.0001.0.vtu"}, {"s.*.0.vtu: 1 2"}},
      {{"s_1_p2.vtu", "s_2_p2.vtu"}, {"s_*_p2.vtu: 1 2"}},
      {{"r_0.vtk", "r_0.5.vtk", "r_1.vtk"}, {"r_*.vtk: t0 t0.5 t1"}},
      {{"r_5e-05.vtk", "r_0.0001.vtk"}, {"r_*.vtk: t5e-05 t0.0001"}},
      {{"r_1_t0.25.vtu", "r_2_t0.50.vtu"}, {"r_*_t*.vtu: t0.25 t0.5"}},
      {{"mesh2.9.vtu", "mesh2.10.vtu"}, {"mesh2.*.vtu: 9 10"}},
      {{"M.dt1.vtu", "M.init.vtu"}, {"M.dt*.vtu: 0 1"}},
      {{"p_1.vtu", "p_2.vtu", "u_1.vtu", "u_2.vtu"}, {"p_*.vtu: 1 2", "u_*.vtu: 1 2"}},
      {{"s.00007.00000.vtu"}, {"s.00007.00000.vtu:"}}};
  for (const auto& [files, expected] : rows) EXPECT_EQ(sequences_of(files), expected);
}

TEST(FileNames, TheContentTellsTheRankFromTheStep) {
  const std::vector<Path> files{"r_0_0.vtu", "r_0_1.vtu", "r_0_2.vtu",
                                "r_1_0.vtu", "r_1_1.vtu", "r_1_2.vtu"};
  const auto with_rank_at = [](std::size_t place) {
    return [place](const Path& a, const Path& b) {
      return a.string()[place] == b.string()[place] ? FileRelation::same_cells
                                                    : FileRelation::other_cells;
    };
  };
  EXPECT_THAT(sequences_of(files, with_rank_at(2)), testing::ElementsAre("r_*_*.vtu: 0+ 1+ 2+"));
  EXPECT_THAT(sequences_of(files, with_rank_at(4)), testing::ElementsAre("r_*_*.vtu: 0++ 1++"));
}

}  // namespace
}  // namespace fsi_analytic
