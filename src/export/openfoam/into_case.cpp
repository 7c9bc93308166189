// Data for an OpenFOAM case of the user's own, whose mesh is at rest.
#include <set>

#include "export/openfoam/fields.hpp"

namespace fsi_analytic {
namespace {

/// Finds the patches that take data and lie wholly on the inlet, the outlet or both; one on both
/// counts as the outlet. Whole faces are compared, since in a mesh that is one cell long the wall's
/// nodes are on the ends too.
std::map<std::string, Place> patches_on_ends(const std::vector<FoamPatch>& patches,
                                             const Mesh& mesh, const RegionMesh& fluid) {
  std::map<std::set<Index>, Place> end_faces;
  for (const Boundary& boundary : fluid.boundaries) {
    if (boundary.place != Place::inlet && boundary.place != Place::outlet) continue;
    for (const Side& side : boundary.sides) {
      std::set<Index> nodes;
      for (const Index node : fluid.mesh.polyhedron_faces.at(side.cell)[side.number])
        nodes.insert(fluid.source_nodes[node]);
      end_faces[nodes] = boundary.place;
    }
  }
  std::map<std::string, Place> ends;
  for (const FoamPatch& patch : patches) {
    std::multiset<Place> places;
    for (const Index face : patch.faces) {
      const auto found = end_faces.find({mesh.nodes(face).begin(), mesh.nodes(face).end()});
      if (found != end_faces.end()) places.insert(found->second);
    }
    if (!patch.is_constraint() && !places.empty() && places.size() == patch.faces.size())
      ends[patch.name] = *places.rbegin();
  }
  return ends;
}

}  // namespace

Export plan_openfoam_data(const ExportSource& source, const std::vector<FoamPatch>& patches,
                          bool for_foundation) {
  require_foam_fluid(source);
  const Mesh& mesh = source.dataset.blocks[0];
  const Fluid& fluid = source.description.parameters.fluid;
  const std::vector<double>& times = source.description.times;
  const auto domain = std::make_shared<const FoamDomain>(
      FoamDomain{mesh,
                 patches,
                 patches_on_ends(patches, mesh, *source.domain.find(Region::fluid)),
                 {},
                 for_foundation});

  Export plan;
  if (domain->ends.empty()) {
    plan.warnings.emplace_back(
        "no patch lies on the inlet or the outlet alone, so none is given the pressure that drives "
        "the flow; make each end a patch of the type patch");
  }
  const std::string velocity = foam_conditions(Field::velocity, *domain, source.solution.model());
  const std::string pressure = foam_conditions(Field::pressure, *domain, source.solution.model());
  plan_foam_fields(plan, source, domain,
                   {{Field::velocity, velocity}, {Field::pressure, pressure}});

  const double nu = fluid.viscosity / fluid.density;
  const std::string to_paste = fmt::format(
      "// For constant/{0}\nnu [0 2 -1 0 0 0 0] {1};\n\n"
      "// For system/controlDict\nstartTime {2};\nendTime {3};\n\n// For {2}/U\n{4}\n// For "
      "{2}/p\n{5}",
      for_foundation ? "physicalProperties" : "transportProperties", nu, times.front(),
      times.back(), velocity, pressure);
  const std::string entries_file = "constant/boundaryData/entries.txt";
  plan.files.push_back({entries_file, 4096, [=](Sink& file) { file.write(to_paste); }});
  plan.advice = fmt::format(
      "Pressure is divided by the density; set nu to {}\nPaste    the dictionary entries from {}\n",
      nu, entries_file);
  if (!fluid.transient)
    plan.warnings.emplace_back("the case's fluid has no inertia, so use ddtSchemes steadyState");
  return plan;
}

}  // namespace fsi_analytic
