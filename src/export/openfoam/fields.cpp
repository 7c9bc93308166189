#include "export/openfoam/fields.hpp"

#include "formats/number_text.hpp"
#include "mesh/polytopes.hpp"
#include "solution/parameters.hpp"
#include "support/text.hpp"

namespace fsi_analytic {
namespace {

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

/// With the velocity on every boundary, OpenFOAM stops unless the fluxes add up to zero, which
/// exact data on a mesh do only to second order. This outlet has no pressure gradient to speak of,
/// but lets that rest leak out.
constexpr std::string_view leaky_outlet =
    "type        mixed;\nrefValue    uniform 0;\nrefGradient uniform 0;\n"
    "valueFraction uniform 1e-4;\nvalue       uniform 0;";

/// In shear, the pressure drives the flow from the ends, where the velocity has no gradient. A flow
/// that varies along the axis has no such end, so it gets the velocity all round.
std::string condition_on(const FoamPatch& patch, Field field, const FoamDomain& domain,
                         bool varies_along) {
  if (patch.is_constraint()) return fmt::format("type        {};", patch.type);
  const auto end = domain.ends.find(patch.name);
  const bool is_end = end != domain.ends.end();
  const Field given = is_end && !varies_along ? Field::pressure : Field::velocity;
  if (field == given && !patch.faces.empty()) return mapped_condition(field);
  const bool leaks = field == Field::pressure && is_end && end->second == Place::outlet;
  return std::string(leaks ? leaky_outlet : "type        zeroGradient;");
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

/// The condition maps the points to its faces once, at the start. So the data follow the faces.
void plan_patch_data(Export& plan, const FoamPatch& patch, const ExportSource& source,
                     const std::shared_ptr<const FoamDomain>& domain) {
  const std::vector<double>& times = source.description.times;
  const auto faces = std::make_shared<const Submesh>(extract(domain->mesh, patch.faces));
  const auto at_start =
      std::make_shared<const std::vector<Vec3>>(centres_at(times[0], *faces, *domain));
  std::vector<Vec3> listed = *at_start;
  if (domain->for_foundation) {
    const Geometry& geometry = source.description.parameters.geometry;
    std::ranges::copy(points_off_line(*at_start, geometry.length + geometry.outer),
                      std::back_inserter(listed));
  }
  const std::string folder = "constant/boundaryData/" + patch.name;
  plan.time_folders.push_back(folder);
  const double bytes = 4096 + text_bytes(listed.size());  // A small file still fills a block.
  plan.files.push_back({folder + "/points", bytes,
                        [listed](Sink& file) mutable { write_foam_list(file, flat(listed), 3); }});
  for (const double time : times) {
    for (const FoamField& kind : foam_fields) {
      plan.files.push_back({fmt::format("{}/{}/{}", folder, time, kind.name), bytes,
                            [=, &source, count = listed.size()](Sink& file) {
                              std::vector<Vec3> sites =
                                  domain->motion ? centres_at(time, *faces, *domain) : *at_start;
                              sites.resize(count, sites.front());
                              write_exact(file, source.solution, kind.field, sites, time);
                            }});
    }
  }
}

}  // namespace

void write_foam_header(Sink& file, std::string_view type, std::string_view name) {
  file.print(
      "FoamFile\n{{\n    version 2.0;\n    format  ascii;\n    class   {};\n    object  "
      "{};\n}}\n\n",
      type, name);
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

std::vector<Vec3> centres_at(double time, Submesh part, const FoamDomain& domain) {
  const std::vector<Vec3> points = domain.points_at(time);
  for (std::size_t i = 0; i < part.source_nodes.size(); ++i)
    part.mesh.points[i] = points[part.source_nodes[i]];
  return centroids_of(measure_cells(part.mesh));
}

void write_exact(Sink& file, const Solution& solution, Field field, const std::vector<Vec3>& points,
                 double time) {
  std::vector<double> values(points.size() * components(field));
  solution.fluid({.frame = Frame::current}).evaluate(field, points, time, values);
  if (field == Field::pressure) {
    for (double& value : values) value /= solution.parameters().fluid.density;
  }
  write_foam_list(file, values, components(field));
}

void require_foam_fluid(const ExportSource& source) {
  const Parameters& parameters = source.description.parameters;
  if (has_body_force(parameters))
    refuse(
        "export openfoam cannot hold this case's body force; call the library from an fvOption, or "
        "take a case without one, such as the preset {}-peristaltic",
        parameters.dimension == 2 ? "channel" : "tube");
  if (const RegionMesh* solid = source.domain.find(Region::solid))
    refuse(
        "{}: {} of its cells lie in the solid; export openfoam takes a mesh of the fluid alone, "
        "which mesh and study make with --region fluid",
        source.dataset.blocks[0].name, solid->mesh.cell_count());
  if (!(parameters.fluid.density > 0))
    refuse("OpenFOAM's pressure is divided by the density, so the case needs a fluid.density");
}

std::string mapped_condition(Field field) {
  return fmt::format(
      "type        timeVaryingMappedFixedValue;\nmapMethod   nearest;\noffset      {};\nsetAverage "
      " false;",
      field == Field::pressure ? "0" : "(0 0 0)");
}

std::string foam_conditions(Field field, const FoamDomain& domain, const Model& model,
                            const std::map<std::string, std::string>& own) {
  const bool varies_along = model.family->wavenumbers(Region::fluid).along > 0;
  std::string text = "boundaryField\n{\n";
  for (const FoamPatch& patch : domain.patches) {
    const std::string entries = own.contains(patch.name)
                                    ? own.at(patch.name)
                                    : condition_on(patch, field, domain, varies_along);
    text += fmt::format("    {}\n    {{\n        {}\n    }}\n", patch.name,
                        join(split(entries, '\n'), "\n        "));
  }
  return text + "}\n";
}

void plan_foam_fields(Export& plan, const ExportSource& source,
                      const std::shared_ptr<const FoamDomain>& domain,
                      const std::map<Field, std::string>& endings) {
  for (const FoamPatch& patch : domain->patches) {
    if (!patch.is_constraint() && !patch.faces.empty())
      plan_patch_data(plan, patch, source, domain);
  }
  const double start = source.description.times.front();
  const auto centres = std::make_shared<const std::vector<Vec3>>(
      centres_at(start, extract(domain->mesh, domain->mesh.body_cells()), *domain));
  for (const FoamField& kind : foam_fields) {
    plan.files.push_back({fmt::format("{}/{}", start, kind.name), text_bytes(centres->size()),
                          [=, &source, ending = endings.at(kind.field)](Sink& file) {
                            write_foam_header(file, kind.field_class, kind.name);
                            file.print("dimensions {};\n\ninternalField nonuniform List<{}>\n",
                                       kind.dimensions, kind.type);
                            write_exact(file, source.solution, kind.field, *centres, start);
                            file.print(";\n\n{}", ending);
                          }});
  }
}

}  // namespace fsi_analytic
