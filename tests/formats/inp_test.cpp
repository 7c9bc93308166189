// Decks that CalculiX accepts, though a strict reading would not.
#include "formats/calculix/inp_reader.hpp"
#include "helpers.hpp"

namespace fsi_analytic {
namespace {

const std::string square_nodes = "*NODE\n1,0,0\n2,1,0\n3,1,1\n4,0,1\n";

Dataset deck_of(const std::string& text) { return parse_inp(text, "deck.inp"); }

/// The nodes of the cells of a group, by their places in the deck.
std::vector<Index> nodes_in(const Mesh& mesh, const std::string& name) {
  std::vector<Index> found;
  for (const Group& group : mesh.groups) {
    if (group.name != name) continue;
    for (const Index cell : group.cells)
      std::ranges::copy(mesh.nodes(cell), std::back_inserter(found));
  }
  return found;
}

TEST(InputDeck, CardsMayStandBeforeThoseThatTheyReferTo) {
  const Mesh mesh = deck_of(
                        "*SURFACE,NAME=TOP\nWALL,S3\n*ELSET,ELSET=WALL\n7\n"
                        "*ELEMENT,TYPE=CPE4\n7,1,2,3,4\n" +
                        square_nodes)
                        .blocks.at(0);
  EXPECT_THAT(nodes_in(mesh, "WALL"), testing::ElementsAre(0, 1, 2, 3));
  EXPECT_THAT(nodes_in(mesh, "TOP"), testing::UnorderedElementsAre(2, 3));
}

TEST(InputDeck, NumbersAreReadAsFortranReadsThem) {
  const Mesh mesh =
      deck_of("*NODE\n1,,+0.\n2,7.5-1,0\n3,1.D0,.1+1\n*ELEMENT,TYPE=CPE3\n1,1,2,3,0,0\n")
          .blocks.at(0);
  EXPECT_EQ(mesh.points, (std::vector<Vec3>{{0, 0, 0}, {0.75, 0, 0}, {1, 1, 0}}));
  EXPECT_EQ(mesh.connectivity, (std::vector<Index>{0, 1, 2}));
}

TEST(InputDeck, AnUnknownMemberOfASetIsLeftOutWithAWarning) {
  const Dataset deck =
      deck_of(square_nodes + "*ELEMENT,TYPE=CPE4\n7,1,2,3,4\n*ELSET,ELSET=WALL\n7,99\n");
  EXPECT_EQ(nodes_in(deck.blocks.at(0), "WALL").size(), 4U);
  EXPECT_THAT(deck.warnings, testing::ElementsAre(testing::HasSubstr("element 99 in line 9")));
}

TEST(InputDeck, AShellsEdgesFollowItsTwoFaces) {
  for (const char* side : {"S4", "E2"}) {
    const Dataset deck =
        deck_of(square_nodes + "*ELEMENT,TYPE=S4\n7,1,2,3,4\n*SURFACE,NAME=END\n7," + side + "\n");
    EXPECT_THAT(nodes_in(deck.blocks.at(0), "END"), testing::UnorderedElementsAre(1, 2));
  }
}

}  // namespace
}  // namespace fsi_analytic
