// Data for timeVaryingMappedFixedValue at face centres, and initial fields at cell centres.
#include <memory>
#include <set>

#include "export/export.hpp"
#include "formats/number_text.hpp"
#include "mesh/polytopes.hpp"
#include "solution/parameters.hpp"

namespace fsi_analytic {
namespace {

using Centres = std::shared_ptr<const std::vector<Vec3>>;

struct FoamField {
  const char* name;
  Field field;
  std::string_view type;
  std::string_view field_class;
  std::string_view dimensions;
};

constexpr std::array foam_fields{
    FoamField{"U", Field::velocity, "vector", "volVectorField", "[0 1 -1 0 0 0 0]"},
    FoamField{"p", Field::pressure, "scalar", "volScalarField", "[0 2 -2 0 0 0 0]"}};

Centres centres_of(const Mesh& mesh) {
  return std::make_shared<const std::vector<Vec3>>(centroids_of(measure_cells(mesh)));
}

void write_foam_list(Sink& file, std::span<const double> values, std::size_t width) {
  file.print("{}\n(\n", values.size() / width);
  std::string entry;
  for (std::size_t first = 0; first < values.size(); first += width) {
    entry.clear();
    append_numbers(entry, values.subspan(first, width), ' ');
    file.print(fmt::runtime(width == 1 ? "{}\n" : "({})\n"), std::string_view(entry).substr(1));
  }
  file.write(")\n");
}

/// The fluid as OpenFOAM's incompressible solvers have it: at fixed points, and with the pressure
/// divided by the density.
struct FoamFluid {
  void write(Sink& file, Field field, const std::vector<Vec3>& points, double time) const {
    std::vector<double> values(points.size() * components(field));
    exact.evaluate(field, points, time, values);
    if (field == Field::pressure) {
      for (double& value : values) value /= density;
    }
    write_foam_list(file, values, components(field));
  }

  RegionSolution exact;
  double density;
};

/// Such a patch takes no data, and its condition has the name of its type.
bool is_constraint(const FoamPatch& patch) {
  static const std::set<std::string> types{
      "empty",           "symmetry",          "symmetryPlane", "wedge",     "cyclic",
      "cyclicAMI",       "cyclicACMI",        "cyclicSlip",    "processor", "processorCyclic",
      "cyclicRepeatAMI", "cyclicPeriodicAMI", "internal"};
  return types.contains(patch.type) || patch.type.starts_with("nonConformal");
}

bool takes_data(const FoamPatch& patch) { return !is_constraint(patch) && !patch.faces.empty(); }

/// The patches that take data and lie wholly on the inlet, the outlet or both. Whole faces are
/// compared, since in a mesh that is one cell long the wall's nodes are on the ends too.
std::set<std::string> patches_on_ends(const std::vector<FoamPatch>& patches, const Mesh& mesh,
                                      const RegionMesh& fluid) {
  std::set<std::set<Index>> end_faces;
  for (const Boundary& boundary : fluid.boundaries) {
    if (boundary.place != Place::inlet && boundary.place != Place::outlet) continue;
    for (const Side& side : boundary.sides) {
      std::set<Index> nodes;
      for (const Index node : fluid.mesh.polyhedron_faces.at(side.cell)[side.number])
        nodes.insert(fluid.source_nodes[node]);
      end_faces.insert(std::move(nodes));
    }
  }
  const auto is_on_end = [&](Index face) {
    const auto nodes = mesh.nodes(face);
    return end_faces.contains(std::set<Index>(nodes.begin(), nodes.end()));
  };
  std::set<std::string> names;
  for (const FoamPatch& patch : patches) {
    if (takes_data(patch) && std::ranges::all_of(patch.faces, is_on_end)) names.insert(patch.name);
  }
  return names;
}

/// The pressure drives the flow from the ends, and the other patches move with the wall. A velocity
/// that varies along the axis has no zero gradient at the ends, so it is given there too.
std::string boundary_entries(Field field, const std::vector<FoamPatch>& patches,
                             const std::set<std::string>& ends, bool varies_along) {
  const auto is_given = [&](const FoamPatch& patch) {
    const bool is_end = ends.contains(patch.name);
    return field == Field::pressure ? is_end : !is_end || varies_along;
  };
  std::string text = "boundaryField\n{\n";
  for (const FoamPatch& patch : patches) {
    text += fmt::format("    {}\n    {{\n        type        ", patch.name);
    if (is_constraint(patch)) {
      text += patch.type;
    } else if (takes_data(patch) && is_given(patch)) {
      text += fmt::format(
          "timeVaryingMappedFixedValue;\n        mapMethod   nearest;\n        offset      {};\n"
          "        setAverage  false",
          field == Field::pressure ? "0" : "(0 0 0)");
    } else {
      text += "zeroGradient";
    }
    text += ";\n    }\n";
  }
  return text + "}\n";
}

/// openfoam.org's condition lays a plane through its points even for mapMethod nearest, and stops
/// if they lie on a line, as in every 2D case. These two lie off that line, and no face is nearer
/// to them than to its own centre.
std::vector<Vec3> points_off_line(const std::vector<Vec3>& centres, double distance) {
  const Vec3& first = centres.front();
  const Vec3 along =
      std::ranges::max(centres, {}, [&](const Vec3& point) { return norm(point - first); }) - first;
  constexpr double on_line = 1e-3;  // Of its length
  const auto leaves_line = [&](const Vec3& point) {
    return norm(cross(point - first, along)) > on_line * dot(along, along);
  };
  if (std::ranges::any_of(centres, leaves_line)) return {};
  // Of two directions, one at least is not that of the line.
  return {first + Vec3{distance, 0, 0}, first + Vec3{0, distance, 0}};
}

void plan_patch_data(Export& plan, const FoamPatch& patch, const Mesh& mesh, const FoamFluid& fluid,
                     const ExportSource& source, bool for_foundation) {
  std::vector<Vec3> listed = *centres_of(extract(mesh, patch.faces).mesh);
  std::vector<Vec3> sites = listed;
  if (for_foundation) {
    const Geometry& geometry = source.description.parameters.geometry;
    for (const Vec3& extra : points_off_line(sites, geometry.length + geometry.outer)) {
      listed.push_back(extra);
      sites.push_back(listed.front());
    }
  }
  const Centres centres = std::make_shared<const std::vector<Vec3>>(std::move(sites));
  const std::string folder = "constant/boundaryData/" + patch.name;
  plan.time_folders.push_back(folder);
  const double bytes = 4096 + text_bytes(centres->size());  // A small file still fills a block.
  plan.files.push_back({folder + "/points", bytes, [=](Sink& file) {
                          std::vector<Vec3> points = listed;
                          write_foam_list(file, flat(points), 3);
                        }});
  for (const double time : source.description.times) {
    for (const FoamField& kind : foam_fields) {
      plan.files.push_back({fmt::format("{}/{}/{}", folder, time, kind.name), bytes,
                            [=](Sink& file) { fluid.write(file, kind.field, *centres, time); }});
    }
  }
}

}  // namespace

Export plan_openfoam(const ExportSource& source, const std::vector<FoamPatch>& patches,
                     bool for_foundation) {
  const Mesh& mesh = source.dataset.blocks[0];
  const Fluid& material = source.description.parameters.fluid;
  if (has_body_force(source.description.parameters))
    refuse(
        "export openfoam cannot hold this case's body force; call the library from an fvOption, or "
        "take a case without one");
  if (source.description.parameters.peristaltic)
    refuse(
        "export openfoam writes data for a mesh at rest, but the peristaltic solution moves it; "
        "use eval or the library, or take a wave preset");
  if (const RegionMesh* solid = source.domain.find(Region::solid))
    refuse("{}: {} of its cells lie in the solid; export openfoam takes a mesh of the fluid alone",
           mesh.name, solid->mesh.cell_count());
  if (!(material.density > 0))
    refuse("OpenFOAM's pressure is divided by the density, so the case needs a fluid.density");
  const RegionMesh& part = *source.domain.find(Region::fluid);
  const FoamFluid fluid{source.solution.fluid({.frame = Frame::current}), material.density};
  const std::vector<double>& times = source.description.times;

  Export plan;
  for (const FoamPatch& patch : patches) {
    if (takes_data(patch)) plan_patch_data(plan, patch, mesh, fluid, source, for_foundation);
  }
  const std::set<std::string> ends = patches_on_ends(patches, mesh, part);
  if (ends.empty()) {
    plan.warnings.emplace_back(
        "no patch lies on the inlet or the outlet alone, so none is given the pressure that drives "
        "the flow; make each end a patch of the type patch");
  }
  const Centres centres = centres_of(part.mesh);
  const bool varies_along = source.solution.model().family->wavenumbers(Region::fluid).along > 0;
  const double nu = material.viscosity / material.density;
  std::string to_paste = fmt::format(
      "// For constant/{}\nnu [0 2 -1 0 0 0 0] {};\n\n"
      "// For system/controlDict\nstartTime {};\nendTime {};\n",
      for_foundation ? "physicalProperties" : "transportProperties", nu, times.front(),
      times.back());
  for (const FoamField& kind : foam_fields) {
    const std::string name = fmt::format("{}/{}", times.front(), kind.name);
    const std::string entries = boundary_entries(kind.field, patches, ends, varies_along);
    to_paste += fmt::format("\n// For {}\n{}", name, entries);
    plan.files.push_back(
        {name, text_bytes(centres->size()), [=, start = times.front()](Sink& file) {
           file.print(
               "FoamFile\n{{\n    version 2.0;\n    format  ascii;\n    class   {};\n    object  "
               "{};\n}}\n\ndimensions {};\n\ninternalField nonuniform List<{}>\n",
               kind.field_class, kind.name, kind.dimensions, kind.type);
           fluid.write(file, kind.field, *centres, start);
           file.print(";\n\n{}", entries);
         }});
  }
  const std::string entries_file = "constant/boundaryData/entries.txt";
  plan.files.push_back({entries_file, 4096, [=](Sink& file) { file.write(to_paste); }});
  plan.advice = fmt::format(
      "Pressure is divided by the density; set nu to {}\nPaste    the dictionary entries from {}\n",
      nu, entries_file);
  if (!material.transient)
    plan.warnings.emplace_back("the case's fluid has no inertia, so use ddtSchemes steadyState");
  return plan;
}

}  // namespace fsi_analytic
