// Regions, boundaries, and whether a mesh fits its case.
#include "domain/domain.hpp"
#include "meshes.hpp"

namespace fsi_analytic {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

Domain domain_of(const Mesh& mesh, const DomainOptions& options = {}) {
  return make_domain(mesh, Model(test_channel().parameters), options);
}

TEST(Regions, AreFoundByTheFirstRuleThatApplies) {
  Mesh mesh = half_channel();
  const auto expect_found_by = [&](const std::string& source, const RegionChoice& choice = {}) {
    const Domain domain = domain_of(mesh, {.regions = choice});
    EXPECT_THAT(domain.found_by, HasSubstr(source));
    EXPECT_THAT(domain.find(Region::fluid)->source_cells, ElementsAre(0, 1, 2, 3)) << source;
    EXPECT_THAT(domain.find(Region::solid)->source_cells, ElementsAre(4, 5)) << source;
  };
  mesh.cell_data.push_back({"rank", 1, {0, 1, 0, 1, 0, 1}});
  expect_found_by("distance from the axis");
  mesh.cell_data.push_back({"part", 1, {7, 7, 8, 8, 3, 3}});
  expect_found_by("the tags in \"part\"");
  mesh.groups.push_back({"Vessel Wall", 0, {4, 5}});
  expect_found_by("the name \"Vessel Wall\"");
  expect_found_by("distance from the axis", {.ignore_tags = true});
  expect_found_by("the cell array \"part\"", {.array = "part", .members = {{{}, {"3"}}}});
}

TEST(Regions, AWrongChoiceIsRefused) {
  Mesh mesh = half_channel();
  mesh.groups.push_back({"top", 0, {4, 5}});
  const auto choosing = [&](std::vector<std::string> fluid, std::vector<std::string> solid) {
    return [=] { domain_of(mesh, {.regions = {.members = {fluid, solid}}}); };
  };
  EXPECT_THAT(choosing({"top"}, {}), refuses_with("does not fit", "geometry.inner"));
  EXPECT_THAT(choosing({"all"}, {"top"}), refuses_with("in both"));
  EXPECT_THAT(choosing({}, {"tip"}), refuses_with("\"tip\"", "the groups \"top\""));
}

TEST(Boundaries, AreSortedByPlaceAndLeaveOutThePlaneOfSymmetry) {
  std::map<std::string, std::vector<Index>> nodes;
  for (const RegionMesh& part : domain_of(half_channel()).regions) {
    for (const Boundary& boundary : part.boundaries) {
      for (const Index node : boundary.nodes)
        nodes[boundary.name()].push_back(part.source_nodes[node]);
    }
  }
  const decltype(nodes) expected{{"fluid_inlet", {0, 3, 6}},     {"fluid_outlet", {2, 5, 8}},
                                 {"fluid_interface", {6, 7, 8}}, {"solid_inlet", {6, 9}},
                                 {"solid_outlet", {8, 11}},      {"solid_interface", {6, 7, 8}},
                                 {"solid_wall", {9, 10, 11}}};
  EXPECT_EQ(nodes, expected);
}

TEST(GeometryCheck, NamesTheLikelyFix) {
  EXPECT_THAT(
      [] {
        domain_of(grid_between({0, 1000}, {0, 1000, 1200}));
      },
      refuses_with("--scale 0.001"));
  EXPECT_THAT(
      [] {
        domain_of(grid_between({0, 1, 1.2}, {0, 1}));
      },
      refuses_with("--set geometry.axis=y"));
  EXPECT_THAT(
      [] {
        domain_of(grid_between({0, 1}, {0, 0.9, 1.2}));
      },
      refuses_with("Cells must end at the interface"));
  EXPECT_THAT(domain_of(grid_between({0, 0.5}, {0, 1})).warnings,
              testing::Contains(HasSubstr("only a part")));
  EXPECT_THAT(domain_of(half_channel()).warnings, testing::IsEmpty());
}

}  // namespace
}  // namespace fsi_analytic
