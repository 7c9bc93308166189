// Cells that would give a wrong integral or a wrong boundary.
#include <gtest/gtest.h>

#include "domain/domain.hpp"
#include "meshes.hpp"

namespace fsi_analytic {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;

Warnings warnings_on(const Mesh& mesh) {
  return make_domain(mesh, Model(test_channel().parameters)).warnings;
}

TEST(CellCheck, ATwistedCellIsRefusedAndAMirroredOneIsNot) {
  Mesh mesh = half_channel();
  std::swap(mesh.connectivity[1], mesh.connectivity[3]);
  EXPECT_THAT(warnings_on(mesh), IsEmpty());
  std::swap(mesh.connectivity[2], mesh.connectivity[3]);
  EXPECT_THAT([&] { warnings_on(mesh); },
              refuses_with("Jacobian changes sign in 1 of", "node order"));
}

TEST(CellCheck, EachCellCountsOnce) {
  Mesh mesh = half_channel();
  mesh.add_cell(CellType::quadrilateral, half_channel().nodes(0));
  EXPECT_THAT([&] { warnings_on(mesh); }, refuses_with("two cells lie at (0.25, 0.25, 0)"));
  mesh.cell_data.push_back({ghost_array, 1, {0, 0, 0, 0, 0, 0, 1}});
  EXPECT_THAT(warnings_on(mesh), IsEmpty());
  mesh.cell_data[0].values[0] = 1;
  EXPECT_THAT([&] { warnings_on(mesh); }, refuses_with("ghost in all its 2 copies"));
  mesh.cell_data[0].values = {0, 1, 0, 0, 0, 0, 1};
  EXPECT_THAT(warnings_on(mesh), testing::Contains(HasSubstr("no piece owns 1 ghost cell")));
}

TEST(CellCheck, AHoleIsCountedAndHangingNodesAreNot) {
  const Mesh whole = grid_between({0, 0.25, 0.75, 1}, {0, 0.25, 0.75, 1});
  Mesh mesh = extract(whole, std::array{0, 1, 2, 3, 5, 6, 7, 8}).mesh;
  EXPECT_THAT(warnings_on(mesh), ElementsAre(HasSubstr("4 outer faces in no boundary")));
  append(mesh, grid_between({0.25, 0.5, 0.75}, {0.25, 0.5, 0.75}));
  EXPECT_THAT(warnings_on(mesh), IsEmpty());
}

TEST(CellCheck, RoundedCoordinatesAreToldFromRoundOnes) {
  EXPECT_THAT(warnings_on(grid_between({0, 1}, {0, 0.17, 0.33, 0.5, 0.67, 0.83, 1})),
              ElementsAre(HasSubstr("y is rounded to 0.01")));
  EXPECT_THAT(warnings_on(grid_between({0, 1}, {0, 0.25, 0.5, 0.75, 0.9, 1})), IsEmpty());
}

}  // namespace

}  // namespace fsi_analytic
