// The steps of a Gmsh file, through the table of formats.
#include <fmt/format.h>
#include "formats/table.hpp"
#include "helpers.hpp"

namespace fsi_analytic {
namespace {

constexpr const char* one_triangle =
    "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n3\n1 0 0 0\n2 1 0 0\n3 0 1 0\n$EndNodes\n"
    "$Elements\n1\n1 2 0 1 2 3\n$EndElements\n";

std::string node_data(const char* name, const char* time, int index, double value) {
  return fmt::format(
      "$NodeData\n1\n\"{0}\"\n1\n{1}\n3\n{2}\n1\n3\n1 {3}\n2 {3}\n3 {3}\n$EndNodeData\n", name,
      time, index, value);
}

double value_in(const StoredStep& step, const char* name) {
  const Dataset dataset = step.read();
  const DataArray* array = find_array(dataset.blocks[0].point_data, name);
  return array == nullptr ? std::nan("") : array->values[0];
}

TEST(GmshSteps, FieldsBelongTogetherByTheirRoundedTimes) {
  const ScratchFolder folder;
  const OpenedFile file = open_file(folder.write(
      "result", one_triangle + node_data("tag", "0", 0, 7) +
                    node_data("p", "0.666666666667", 1, 2.5) + node_data("q", "0.666667", 1, 4.5) +
                    node_data("p", "0.333333333333", 0, 1.5) + node_data("q", "0.333333", 0, 3.5)));
  ASSERT_EQ(file.steps.size(), 2U);
  EXPECT_NEAR(file.steps[1].time.value_or(0), 2.0 / 3, 1e-6);
  EXPECT_EQ(value_in(file.steps[0], "p"), 1.5);
  EXPECT_EQ(value_in(file.steps[1], "q"), 4.5);
  EXPECT_EQ(value_in(file.steps[1], "tag"), 7);
  EXPECT_THAT(file.warnings, testing::IsEmpty());
}

TEST(GmshSteps, EqualTimesLeaveItToTheIndices) {
  const ScratchFolder folder;
  const OpenedFile file = open_file(folder.write(
      "r.msh", one_triangle + node_data("p", "0", 3, 1.5) + node_data("p", "0", 5, 2.5)));
  ASSERT_EQ(file.steps.size(), 2U);
  EXPECT_FALSE(file.steps[1].time);
  EXPECT_EQ(file.steps[1].counter, 5);
  EXPECT_EQ(value_in(file.steps[1], "p"), 2.5);
}

TEST(Formats, EachExtensionBelongsToOneRowAndIsInTheMessages) {
  const std::string all = describe_formats({Content::file_list, Content::cells, Content::points});
  for (const Format& format : formats()) {
    for (const std::string_view extension : format.extensions) {
      EXPECT_EQ(format_with_extension(fmt::format("file{}", extension)), &format);
      EXPECT_THAT(all, testing::HasSubstr(std::string(extension)));
    }
  }
}

}  // namespace
}  // namespace fsi_analytic
