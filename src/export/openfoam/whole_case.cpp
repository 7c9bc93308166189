// A whole case that pimpleFoam runs as it is.
#include "export/openfoam/foam_mesh.hpp"
#include "export/openfoam/viscosity.hpp"
#include "formats/number_text.hpp"
#include "support/same_time.hpp"

namespace fsi_analytic {
namespace {

/// Returns the text of a file in the folder `dictionaries`.
std::string stock_dictionary(const std::string& name) {
  static const std::map<std::string, std::string> texts{
#include "foam_dictionaries.inc"
  };
  return texts.at(name);
}

void add_dictionary(Export& plan, const Path& name, const std::string& text) {
  plan.files.push_back({name.string(), 4096, [=](Sink& file) {
                          write_foam_header(file, "dictionary", name.filename().string());
                          file.write(text);
                        }});
}

/// Adds a dictionary that does not depend on the case, and that the user may replace.
void add_default(Export& plan, const Path& name) {
  add_dictionary(plan, name, stock_dictionary(name.filename().string()));
  plan.defaults.insert(name.string());
}

void require_pimple_case(const Case& description) {
  if (!description.parameters.fluid.transient)
    refuse("pimpleFoam's fluid has inertia; add --set fluid.transient=true");
  const std::vector<double>& times = description.times;
  if (times.size() < 2) refuse("pimpleFoam needs a case with more than one instant");
  const double dt = times[1] - times[0];
  for (std::size_t i = 2; i < times.size(); ++i) {
    if (!same_time(times[i], times[0] + static_cast<double>(i) * dt, dt))
      refuse("a whole case for OpenFOAM needs equal time steps; give time.steps");
  }
}

/// The boundary's points follow a field in the time folders. timeVaryingMappedFixedValue would
/// serve too, but for points it fails in v1912 under -case and in parallel.
void plan_motion(Export& plan, const std::vector<double>& times,
                 const std::shared_ptr<const FoamDomain>& domain) {
  const auto write_field = [domain](Sink& file, const char* name, std::string_view condition,
                                    std::span<const double> values) {
    write_foam_header(file, "pointVectorField", name);
    file.print("dimensions [0 1 0 0 0 0 0];\n\ninternalField {}",
               values.empty() ? "uniform (0 0 0)" : "nonuniform List<vector>\n");
    if (!values.empty()) write_foam_list(file, values, 3);
    file.write(";\n\nboundaryField\n{\n");
    for (const FoamPatch& patch : domain->patches)
      file.print("    {} {{ type {}; }}\n", patch.name,
                 patch.is_constraint() ? patch.type : condition);
    file.write("}\n");
  };
  const double start = times.front();
  plan.files.push_back({fmt::format("{}/pointDisplacement", start), 4096, [=](Sink& file) {
                          write_field(file, "pointDisplacement",
                                      "uniformInterpolatedDisplacement; field exactDisplacement; "
                                      "interpolationScheme linear; value uniform (0 0 0)",
                                      {});
                        }});
  const auto at_start = std::make_shared<const std::vector<Vec3>>(domain->points_at(start));
  for (const double time : times) {
    // The solver names its folders with the digits that controlDict gives.
    const std::string folder = time == start ? fmt::to_string(time) : fmt::format("{:.12g}", time);
    plan.files.push_back(
        {folder + "/exactDisplacement", text_bytes(3 * at_start->size()), [=](Sink& file) {
           std::vector<Vec3> moves = domain->points_at(time);
           for (std::size_t i = 0; i < moves.size(); ++i) moves[i] = moves[i] - (*at_start)[i];
           write_field(file, "exactDisplacement", "calculated", flat(moves));
         }});
  }
  add_default(plan, "constant/dynamicMeshDict");
}

/// The wall's condition has a file of its own, so that the user can try another.
void plan_wall_condition(Export& plan, const ExportSource& source, const FoamDomain& domain) {
  const std::string name = "constant/interfaceVelocity";
  const double start = source.description.times.front();
  plan.files.push_back({name, 4096, [](Sink& file) {
                          file.print(
                              "// For a wall as FSI solvers have it, write instead: type "
                              "movingWallVelocity; value $startVelocity;\n{}\n",
                              mapped_condition(Field::velocity));
                        }});
  plan.defaults.insert(name);
  const FoamPatch& wall = *std::ranges::find(domain.patches, "interface", &FoamPatch::name);
  plan.files.push_back(
      {fmt::format("{}/include/startVelocity", start), text_bytes(3 * wall.faces.size()),
       [&source, centres = centres_at(start, extract(domain.mesh, wall.faces), domain),
        start](Sink& file) {
         file.write("startVelocity nonuniform List<vector>\n");
         write_exact(file, source.solution, Field::velocity, centres, start);
         file.write(";\n");
       }});
}

}  // namespace

Export plan_openfoam_case(const ExportSource& source) {
  require_foam_fluid(source);
  require_pimple_case(source.description);
  const Model& model = source.solution.model();
  const std::vector<double>& times = source.description.times;
  const auto domain = std::make_shared<const FoamDomain>(make_foam_domain(source));
  for (const char* name : {"inlet", "outlet", "interface"}) {
    if (std::ranges::count(domain->patches, name, &FoamPatch::name) == 0)
      refuse("{}: the mesh does not reach the fluid's {}", source.dataset.blocks[0].name, name);
  }

  Export plan;
  plan_poly_mesh(plan, domain, times.front());
  plan_wall_condition(plan, source, *domain);
  const std::string velocity =
      "#include \"include/startVelocity\"\n\n" +
      foam_conditions(Field::velocity, *domain, model,
                      {{"interface", "#include \"<constant>/interfaceVelocity\""}});
  plan_foam_fields(plan, source, domain,
                   {{Field::velocity, velocity},
                    {Field::pressure, foam_conditions(Field::pressure, *domain, model)}});
  if (domain->motion) plan_motion(plan, times, domain);
  for (const char* name : {"system/controlDict", "system/fvSchemes", "system/fvSolution",
                           "constant/turbulenceProperties"})
    add_default(plan, name);
  add_dictionary(plan, "constant/transportProperties", foam_transport_model(model));
  const std::string steps =
      fmt::format("startTime {};\nendTime   {};\ndeltaT    {};\n", times.front(), times.back(),
                  (times.back() - times.front()) / static_cast<double>(times.size() - 1));
  plan.files.push_back({"system/timeSteps", 4096, [=](Sink& file) { file.write(steps); }});
  plan.advice = "Run      pimpleFoam in that folder, and give the folder to fsi-analytic error\n";
  return plan;
}

}  // namespace fsi_analytic
