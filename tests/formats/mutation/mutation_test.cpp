// Damaged files must be read or refused, and never crash. This runs under the sanitizers.
#include <fmt/format.h>

#include <random>

#include <fstream>
#include <sstream>
#include "coupling/role.hpp"
#include "formats/calculix/frd.hpp"
#include "formats/calculix/inp_reader.hpp"
#include "formats/csv/points.hpp"
#include "formats/ensight/case_file.hpp"
#include "formats/ensight/layout.hpp"
#include "formats/gmsh/reader.hpp"
#include "formats/openfoam/foam_file.hpp"
#include "formats/su2/su2_mesh.hpp"
#include "formats/vtk/usual_vtu.hpp"
#include "formats/xdmf/reader.hpp"
#include "helpers.hpp"
#include "solution/expression.hpp"
#include "support/encoding.hpp"

namespace fsi_analytic {
namespace {

std::string mutate(std::string bytes, std::mt19937& random) {
  static const std::vector<std::string> hostile{"-1",
                                                "0",
                                                "99999999999999999999",
                                                "2147483648",
                                                "9223372036854775807",
                                                "-9223372036854775808",
                                                "nan",
                                                "1e999",
                                                "\n",
                                                "$EndNodes",
                                                "$Elements\n",
                                                "\"",
                                                ",",
                                                ";",
                                                "(",
                                                ")",
                                                "{",
                                                "}",
                                                "/*",
                                                "//",
                                                "\xff\xff\xff\xff",
                                                "\xff\xff\xff\x7f",
                                                "\xff\xfe",
                                                std::string(8, '\0')};
  for (auto left = 1 + random() % 3; left > 0 && !bytes.empty(); --left) {
    // Headers matter most, so half of the changes fall just after the start of a section.
    std::size_t at = random() % bytes.size();
    if (const auto section = bytes.rfind('$', at);
        random() % 2 == 0 && section != std::string::npos) {
      at = std::min(bytes.size() - 1, section + random() % 80);
    }
    switch (random() % 6) {
      case 0: bytes[at] = static_cast<char>(random()); break;
      case 1: bytes[at] = static_cast<char>('0' + random() % 10); break;
      case 2: bytes.erase(at, random() % 40); break;
      case 3: bytes.insert(at, bytes.substr(random() % bytes.size(), random() % 60)); break;
      case 4: bytes.replace(at, random() % 8, hostile[random() % hostile.size()]); break;
      default: bytes.resize(random() % 4 == 0 ? at : bytes.size());
    }
  }
  return bytes;
}

/// Both outcomes must occur, or the mutations prove little.
template <class Read>
void expect_reads_or_refuses(const std::string& original, Read read, int rounds) {
  std::mt19937 random(static_cast<unsigned>(original.size()));
  int refused = 0;
  for (int round = 0; round < rounds; ++round) {
    try {
      read(mutate(original, random));
    } catch (const InputError&) {
      ++refused;
    }
  }
  EXPECT_GT(refused, 0);
  EXPECT_LT(refused, rounds);
}

void expect_survives(const std::string& original, Mesh (*parse)(std::string_view), int rounds) {
  ASSERT_FALSE(parse(original).points.empty());
  const auto read = [&](std::string_view bytes) {
    const Mesh mesh = parse(bytes);
    validate(mesh);
    ASSERT_EQ(mesh.node_ids.size(), mesh.points.size());
    extract(mesh, mesh.body_cells());
    for (const Group& group : mesh.groups) extract(mesh, group.cells);
  };
  expect_reads_or_refuses(original, read, rounds);
}

TEST(Mutation, Gmsh) {
  for (const char* folder : {"gmsh-pipes", "gmsh-formats"}) {
    for (const auto& entry : std::filesystem::directory_iterator(test_data(folder))) {
      SCOPED_TRACE(entry.path());
      const auto parse = [](std::string_view bytes) { return parse_gmsh(bytes).mesh; };
      expect_survives(read_bytes(entry.path()), parse, entry.file_size() > 10'000 ? 200 : 3000);
    }
  }
}

TEST(Mutation, Csv) {
  const std::string plain =
      "node_id,x,y,z,region,time,nx,ny,nz\n1,0.1,0.2,0.3,fluid,0,1,0,0\n2,0.8,0,1e-3,solid,0.5,0,0,"
      "1\n";
  std::string wide = "\xff\xfe";
  for (const char c : plain) wide += std::string{c, '\0'};
  for (const std::string& text :
       {plain, wide, std::string("\xef\xbb\xbf\"X\";\"Y\"\r\n0,5;0,25\r\n# note\r\n1;2\r\n"),
        std::string("0 0 1\n 0.5\t0.25 2\n")}) {
    expect_survives(text, parse_point_cloud, 10'000);
  }
}

TEST(Mutation, CalculixInput) {
  const auto parse = [](std::string_view bytes) {
    return parse_inp(bytes, "deck.inp").blocks.at(0);
  };
  for (const char* name : {"calculix/wall.inp", "calculix/parts.inp"})
    expect_survives(read_bytes(test_data(name)), parse, 3000);
}

TEST(Mutation, CalculixResults) {
  const auto parse = [](std::string_view bytes) {
    const auto open = [bytes] { return std::make_unique<std::istringstream>(std::string(bytes)); };
    return parse_frd(open, "wall.frd").steps.back().read().blocks.at(0);
  };
  for (const char* name : {"calculix/text.frd", "calculix/binary.frd"})
    expect_survives(read_bytes(test_data(name)), parse, 1500);
}

TEST(Mutation, UsualVtu) {
  const auto parse = [](std::string_view bytes) {
    std::optional<Dataset> dataset = parse_usual_vtu(std::string(bytes), KnownMeshes::none());
    if (!dataset) refuse("it is left to VTK");
    dataset->blocks[0].node_ids.resize(dataset->blocks[0].points.size());
    return dataset->blocks[0];
  };
  for (const auto& entry : std::filesystem::directory_iterator(test_data("vtu")))
    expect_survives(read_bytes(entry.path()), parse, 3000);
}

TEST(Mutation, Xdmf) {
  const auto parse = [](std::string_view bytes) {
    const Path file = testing::TempDir() + "mutated.xdmf";
    std::filesystem::remove(file);  // On ext4, overwriting a file would wait for the disk.
    std::ofstream(file, std::ios::binary) << bytes;
    Dataset dataset = open_xdmf(file).steps.back().read();
    for (const Mesh& overlay : dataset.overlays) validate(overlay);
    return dataset.blocks.at(0);
  };
  expect_survives(read_bytes(test_data("inline.xdmf")), parse, 10'000);
}

/// A list of numbers as OpenFOAM writes it in binary.
template <class Stored>
std::string binary_list(std::size_t size, const std::vector<Stored>& values) {
  std::string bytes(values.size() * sizeof(Stored), '\0');
  std::memcpy(bytes.data(), values.data(), bytes.size());
  return fmt::format("{}\n({})\n", size, bytes);
}

std::string foam_header(std::string_view format, std::string_view kind, int bits) {
  return fmt::format(
      "/* Banner */\nFoamFile\n{{\n format {};\n class {};\n arch "
      "\"{};label={};scalar={}\";\n}}\n// Rule\n",
      format, kind, std::endian::native == std::endian::big ? "MSB" : "LSB", bits, bits);
}

const std::string foam_patches =
    "2\n(\nwalls { type wall; inGroups 1(wall); more { a b; } nFaces 3; startFace 0; }\n// "
    "Note\nend { type patch; nFaces 1; startFace 3; }\n)\n";

/// A tetrahedron's points, faces, owners, neighbours and patches, one list after another.
template <class Label, class Scalar>
std::string binary_tetrahedron() {
  return foam_header("binary", "faceCompactList", 8 * sizeof(Label)) +
         binary_list<Scalar>(4, {0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0, 0.5}) +
         binary_list<Label>(5, {0, 3, 6, 9, 12}) +
         binary_list<Label>(12, {0, 2, 1, 0, 1, 3, 0, 3, 2, 1, 2, 3}) +
         binary_list<Label>(4, {0, 0, 0, 0}) + "0\n" + foam_patches;
}

auto read_foam_lists(std::string_view bytes) {
  FoamFile file(bytes);
  return std::tuple{file.points(), file.faces(), file.labels(4), file.labels(4),
                    file.dictionaries()};
}

TEST(Mutation, OpenFoam) {
  const std::string text = foam_header("ascii", "faceList", 32) +
                           "4((0 0 0) (1 0 0) (0 1 0) (0 0 5e-1))\n4\n(\n3(0 2 1)\n3(0 1 3)\n3(0 3 "
                           "2)\n3(1 2 3)\n)\n4{0}\n0()\n" +
                           foam_patches;
  for (const std::string& original : {text, binary_tetrahedron<std::int32_t, float>(),
                                      binary_tetrahedron<std::int64_t, double>()}) {
    const auto [points, faces, owners, neighbours, patches] = read_foam_lists(original);
    EXPECT_EQ(points.at(3), (Vec3{0, 0, 0.5}));
    EXPECT_EQ(faces.at(3), (std::vector<Index>{1, 2, 3}));
    EXPECT_EQ(owners, std::vector<Index>(4, 0));
    EXPECT_TRUE(neighbours.empty());
    EXPECT_EQ(patches.at(0).second.at("nFaces"), "3");
    expect_reads_or_refuses(original, read_foam_lists, 10'000);
  }
}

TEST(Mutation, OpenFoamField) {
  const std::string patches =
      "boundaryField\n{\n wall { type mixed; valueFraction uniform 1e-4; value uniform (1 2 3); }\n"
      " none { value nonuniform 0(); } }\n// End\n";
  const auto read = [](std::string_view bytes) { return FoamFile(bytes).field(); };
  for (const std::string& values :
       {foam_header("ascii", "volVectorField", 64) +
            "internalField nonuniform List<vector> 2((1 2 3) (4 5 6));\n",
        foam_header("binary", "volVectorField", 64) + "internalField nonuniform List<vector> " +
            binary_list<double>(2, {1, 2, 3, 4, 5, 6}) + ";\n"}) {
    const auto entries = read(values + patches);
    EXPECT_EQ(entries.at("internalField").values, (std::vector<double>{1, 2, 3, 4, 5, 6}));
    EXPECT_EQ(entries.at("boundaryField/wall/type").words, "mixed");
    EXPECT_EQ(entries.at("boundaryField/wall/valueFraction").values, std::vector{1e-4});
    EXPECT_EQ(entries.at("boundaryField/wall/value").components, 3);
    expect_reads_or_refuses(values + patches, read, 5'000);
  }
}

TEST(Mutation, Su2) {
  const std::string original =
      "% A comment\r\nNDIME= 2\nNELEM=2\n5 0 1 2 0\n9\t1 3 4 2\nNPOIN= 5 5\n0 0 0\n1 0 1\n1 1\n2 "
      "0\n2 1.5e0\n"
      "NMARK= 1\nMARKER_TAG= end\nMARKER_ELEMS= 1\n3 3 4\nFFD_NBOX= 1\n0.5 0.5\n";
  const Mesh mesh = parse_su2(original).blocks.at(0);
  EXPECT_EQ(mesh.points.at(4), (Vec3{2, 1.5, 0}));
  EXPECT_EQ(mesh.connectivity, (std::vector<Index>{0, 1, 2, 1, 3, 4, 2, 3, 4}));
  EXPECT_EQ(mesh.groups.at(0).cells, std::vector<Index>{2});
  expect_survives(
      original, [](std::string_view text) { return parse_su2(text).blocks.at(0); }, 10'000);
}

TEST(Mutation, EnSight) {
  const std::string index =
      "FORMAT\ntype: ensight gold\nGEOMETRY\nmodel: 1 mesh**\nVARIABLE\n"
      "scalar per element: 1 p \"p at **\"\nTIME\ntime set: 1\nnumber of steps: 2\n"
      "filename start number: 4\nfilename increment: 3\ntime values: 0\n0.5\n";
  const auto read_index = [](std::string_view text) { return parse_ensight_case(text, "a.case"); };
  EXPECT_EQ(read_index(index).variables.at(0).files.at(1).filename(), "p at 07");
  expect_reads_or_refuses(index, read_index, 3000);

  const std::string geometry =
      "a\nb\nnode id off\nelement id "
      "given\npart\n1\nfluid\ncoordinates\n3\n0\n1\n0\n0\n0\n1\n0\n0\n"
      "0\ntria3\n1\n5\n1 2 3\nnfaced\n1\n6\n3\n3\n3\n3\n1 2 3\n1 2 3\n1 2 3\n";
  const EnsightLayout layout = check_ensight_geometry(geometry);
  expect_reads_or_refuses(geometry, check_ensight_geometry, 5000);
  const std::string variable = "p\npart\n1\ntria3\n0.5\nnfaced\n1e-3\n";
  const auto check = [&](std::string_view text) { check_ensight_variable(text, layout, 1, true); };
  check(variable);
  expect_reads_or_refuses(variable, check, 3000);
}

TEST(Mutation, PreciceConfiguration) {
  const auto read = [](std::string_view bytes) {
    const PreciceConfiguration configuration = parse_configuration(bytes);
    for (const char* played : {"Flow", "Wall"}) static_cast<void>(Role(configuration, {played}));
    parse_configuration(with_repeated_windows(with_windows(bytes, 0.5, 3, "folder")));
  };
  for (const char* name : {"two-fluid-meshes", "explicit-wall-first", "multi-with-waveforms"}) {
    const std::string original = read_bytes(test_data(fmt::format("precice/{}.xml", name)));
    read(original);
    expect_reads_or_refuses(original, read, 3000);
  }
}

TEST(Mutation, Formulas) {
  const Vocabulary names{{"x"}, {{"k1", 2}}, {{"half", "x/2"}}};
  const auto read = [&](std::string_view text) {
    static_cast<void>(parse_expression(text, names).at<1>({0.3}, true));
  };
  const std::string original =
      "k1/(2*1.5e-1)*(exp(k1*(half - 1)^2) + max(x, -.5)**-x - 2) - (1 + (2*3))*log(sqrt(x))";
  read(original);
  expect_reads_or_refuses(original, read, 20'000);
}

}  // namespace
}  // namespace fsi_analytic
