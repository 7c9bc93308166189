#include "formats/foreign.hpp"

#include "support/regex.hpp"
#include "support/text.hpp"

namespace fsi_analytic {
namespace {

struct ForeignFormat {
  std::string_view name;
  std::string ending;  ///< A regular expression for the end of the file's name, after a dot
  std::string_view advice;
  std::string start{};  ///< If given, the file's first bytes must match this too.
};

constexpr std::string_view by_paraview = "open it in ParaView, and save the data as VTU or VTM";
constexpr std::string_view by_gmsh = "convert it with: gmsh FILE -save -format msh41 -o mesh.msh";
constexpr std::string_view by_meshio = "convert it with: meshio convert FILE mesh.vtu";
constexpr std::string_view as_ensight = "export the data from there as EnSight Gold";

const std::vector<ForeignFormat>& foreign_formats() {
  static const std::vector<ForeignFormat> table{
      {"Fluent", R"(cas|(cas|dat|msh)\.h5)", as_ensight},
      {"Fluent", "dat", as_ensight, R"(\s*\(\d+ )"},
      {"STAR-CCM+", "sim|ccm", as_ensight},
      {"COMSOL", "mph|mphtxt|mphbin", "export the data from there as VTU"},
      {"FEBio", "xplt", "let FEBio write VTK, with <plotfile type=\"vtk\">"},
      {"Abaqus's output database", "odb", "convert it to VTU, or give its .inp deck as the mesh"},
      {"Nek5000", R"(nek5000|f\d{5})",
       "open the run's .nek5000 file in ParaView, and save the data as VTU"},
      {"CGNS", "cgns", by_paraview},
      {"Tecplot", "plt", by_paraview, "#!TDV"},
      {"AVS UCD", "inp|avs|ucd", by_paraview, R"((#[^\n]*\n)*\s*(\d+[ \t]+){4}\d+[ \t\r]*\n)"},
      {"Nastran", "bdf|nas", by_gmsh},
      {"I-deas", "unv", by_gmsh},
      {"Medit", "mesh", by_gmsh, R"((#[^\n]*\n)*\s*MeshVersionFormatted)"},
      {"MFEM", "mesh", "let MFEM write VTU, with its ParaViewDataCollection", "MFEM"},
      {"Salome", "med", by_meshio},
      {"Kratos", "mdpa", by_meshio}};
  return table;
}

}  // namespace

void refuse_if_foreign(const Path& file, std::string_view head) {
  static const std::vector<Regex> endings = [] {
    std::vector<Regex> compiled;
    for (const ForeignFormat& format : foreign_formats())
      compiled.emplace_back(R"(\.()" + format.ending + ")$", Regex::LetterCase::any);
    return compiled;
  }();
  for (std::size_t i = 0; i < endings.size(); ++i) {
    const ForeignFormat& format = foreign_formats()[i];
    if (endings[i].search(file.filename().string()) && Regex("^" + format.start).search(head))
      refuse("this is a file of {}, which is not read; {}", format.name, format.advice);
  }
}

}  // namespace fsi_analytic
