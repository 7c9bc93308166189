#include "export/openfoam/foam_mesh.hpp"

#include <fmt/ranges.h>

#include "domain/axisymmetry.hpp"
#include "formats/number_text.hpp"
#include "mesh/polytopes.hpp"
#include "mesh/reshape.hpp"

namespace fsi_analytic {
namespace {

using Polygon = std::vector<Index>;

Polygon sorted(Polygon face) {
  std::ranges::sort(face);
  return face;
}

/// The faces of all cells, by their nodes in increasing order. Each has the cells on its two sides,
/// and its nodes as the first of those sees them from within.
struct SharedFace {
  Polygon nodes;
  Index owner;
  Index neighbour = -1;
};
std::map<Polygon, SharedFace> shared_faces(const Mesh& mesh) {
  std::map<Polygon, SharedFace> all;
  for (const auto& [cell, faces] : mesh.polyhedron_faces) {
    for (const Polygon& face : faces) {
      const auto [entry, is_new] = all.try_emplace(sorted(face), SharedFace{face, cell});
      if (!is_new) entry->second.neighbour = cell;
    }
  }
  return all;
}

/// Returns the fluid's cells as polyhedra on their corners, whose faces look outwards. A flat mesh
/// becomes one layer of cells.
Mesh as_polyhedra(const Mesh& fluid, const Model& model) {
  Mesh linear{.points = fluid.points, .node_ids = fluid.node_ids};
  if (fluid.dimension() == 2) {
    if (has_polytopes(fluid)) refuse("a flat mesh for OpenFOAM needs triangles or quadrilaterals");
    for (Index cell = 0; cell < fluid.cell_count(); ++cell)
      linear.add_cell(complete_element(fluid.element(cell).shape, 1).type, fluid.corners(cell));
    linear = extrude(linear, model.parameters.geometry.inner * model.placement.binormal);
  }
  const Mesh& solid = fluid.dimension() == 2 ? linear : fluid;
  Mesh mesh{.points = solid.points, .node_ids = solid.node_ids};
  SideNodes side;
  for (Index cell = 0; cell < solid.cell_count(); ++cell) {
    std::vector<Polygon> faces;
    for (int number = 0; number < side_count(solid, cell); ++number) {
      get_side(solid, {cell, number}, side);
      Polygon& face = faces.emplace_back(side.corners().begin(), side.corners().end());
      if (dot(area_vector(solid, face), outward_normal(solid, {cell, number}, face)) < 0)
        std::ranges::reverse(face);
    }
    mesh.add_polyhedron(std::move(faces));
  }
  return extract(mesh, mesh.body_cells()).mesh;
}

/// Sorts the outer faces into patches.
class PatchFinder {
 public:
  PatchFinder(const Mesh& mesh, const Model& model)
      : mesh_(mesh),
        placement_(model.placement),
        tolerance_(point_tolerance(model.parameters.geometry)) {
    for (const Boundary& boundary : find_boundaries(mesh, Region::fluid, Outline(model))) {
      for (const Side& side : boundary.sides)
        places_[sorted(mesh.polyhedron_faces.at(side.cell)[side.number])] = boundary.place;
    }
    for (const Vec3& point : mesh.points) depth_.add(dot(point, placement_.binormal));
    is_one_layer_ = !placement_.tube && std::ranges::all_of(mesh.points, [&](const Vec3& point) {
      const double depth = dot(point, placement_.binormal);
      return std::min(depth - depth_.low, depth_.high - depth) <= tolerance_;
    });
  }

  /// Returns the name and the type of a face's patch.
  std::pair<std::string, std::string> patch_of(const Polygon& face) {
    if (const auto found = places_.find(sorted(face)); found != places_.end()) {
      if (found->second == Place::interface) return {"interface", "wall"};
      return {found->second == Place::inlet ? "inlet" : "outlet", "patch"};
    }
    const Vec3 normal = unit(area_vector(mesh_, face));
    const Vec3 centre = mean_point(mesh_, face);
    const bool is_side = !placement_.tube && are_parallel(normal, placement_.binormal);
    if (is_side && is_one_layer_) return {"sides", "empty"};
    const bool holds_axis = std::abs(dot(normal, placement_.offset(centre))) <= tolerance_ &&
                            std::abs(dot(normal, placement_.axis)) < small_angle;
    if (!is_side && !holds_axis)
      refuse("the face at ({:.6g}) lies on no boundary of the case, and on no plane of symmetry",
             fmt::join(centre, ", "));
    const auto is_same = [&](const Vec3& plane) { return norm(plane - normal) < small_angle; };
    if (std::ranges::none_of(planes_, is_same)) planes_.push_back(normal);
    return {fmt::format("symmetry{}", std::ranges::find_if(planes_, is_same) - planes_.begin() + 1),
            "symmetryPlane"};
  }

 private:
  static constexpr double small_angle = 1e-3;
  static bool are_parallel(const Vec3& a, const Vec3& b) { return norm(cross(a, b)) < small_angle; }

  const Mesh& mesh_;
  const Placement& placement_;
  double tolerance_;
  std::map<Polygon, Place> places_;
  Range depth_;
  bool is_one_layer_;
  std::vector<Vec3> planes_;  ///< The normals of those that have been met
};

/// Returns where the points are at a time. They move as our fluid mesh does, and also along the
/// axis, so that the lines across the fluid meet the interface at right angles. OpenFOAM takes the
/// gradient at a boundary as if the cell's centre lay on the face's normal. So on slanted cells its
/// shear stress and its velocity have only first order.
std::vector<Vec3> moved_points(std::vector<Vec3> points, const Model& model, double time) {
  const Placement& placement = model.placement;
  const double inner = model.parameters.geometry.inner;
  // In a short wave, the bend must die out within a wavelength of the interface.
  const double power = std::max(2.0, model.family->wavenumbers(Region::fluid).along * inner);
  std::vector<Vec3> moves(points.size());
  model.at(Region::fluid, time)->evaluate(Field::displacement, points, flat(moves));
  for (std::size_t i = 0; i < points.size(); ++i) {
    const double height = placement.distance(points[i]) / inner;
    points[i] += moves[i];
    const CrossSection section = model.family->cross_section(placement.axial(points[i]), time);
    points[i] += section.inner_slope * section.inner * (1 - std::pow(height, power)) / power *
                 placement.axis;
  }
  return points;
}

}  // namespace

FoamDomain make_foam_domain(const ExportSource& source) {
  const Model& model = source.solution.model();
  const Mesh& fluid = source.domain.find(Region::fluid)->mesh;
  return concerning(source.dataset.blocks[0].name, [&] {
    if (!has_volume(fluid, model.placement) || is_axisymmetric(fluid, model.placement))
      refuse("OpenFOAM needs cells that fill the fluid; for a tube, take --part quarter");
    FoamDomain domain{as_polyhedra(fluid, model)};
    PatchFinder finder(domain.mesh, model);
    std::map<std::pair<std::string, std::string>, std::vector<SharedFace>> by_patch;
    for (const auto& [key, face] : shared_faces(domain.mesh)) {
      if (face.neighbour < 0) by_patch[finder.patch_of(face.nodes)].push_back(face);
    }
    for (const auto& [kind, faces] : by_patch) {
      FoamPatch& patch = domain.patches.emplace_back(FoamPatch{kind.first, kind.second});
      for (const SharedFace& face : faces) {
        patch.faces.push_back(domain.mesh.add_cell(CellType::polygon, face.nodes));
        patch.owners.push_back(face.owner);
      }
    }
    domain.ends = {{"inlet", Place::inlet}, {"outlet", Place::outlet}};
    if (model.interface_moves())
      domain.motion = [&model, points = domain.mesh.points](double time) {
        return moved_points(points, model, time);
      };
    return domain;
  });
}

void plan_poly_mesh(Export& plan, const std::shared_ptr<const FoamDomain>& domain, double start) {
  // OpenFOAM wants the inner faces first, in the order of their cells, and then patch after patch.
  const auto faces = std::make_shared<std::vector<SharedFace>>();
  for (auto& [key, face] : shared_faces(domain->mesh)) {
    if (face.neighbour >= 0) faces->push_back(std::move(face));
  }
  std::ranges::sort(*faces, {},
                    [](const SharedFace& face) { return std::pair(face.owner, face.neighbour); });
  const std::size_t inner_faces = faces->size();
  std::string boundary = fmt::format("{}\n(\n", domain->patches.size());
  for (const FoamPatch& patch : domain->patches) {
    boundary += fmt::format("    {} {{ type {}; nFaces {}; startFace {}; }}\n", patch.name,
                            patch.type, patch.faces.size(), faces->size());
    for (std::size_t i = 0; i < patch.faces.size(); ++i) {
      const auto nodes = domain->mesh.nodes(patch.faces[i]);
      faces->push_back({{nodes.begin(), nodes.end()}, patch.owners[i]});
    }
  }

  const auto add = [&](const char* name, const char* type, const std::function<void(Sink&)>& body) {
    plan.files.push_back(
        {fmt::format("constant/polyMesh/{}", name), text_bytes(faces->size()), [=](Sink& file) {
           write_foam_header(file, type, name);
           body(file);
         }});
  };
  const auto list_of = [faces](std::size_t count, std::string (*entry)(const SharedFace&)) {
    return [=](Sink& file) {
      file.print("{}\n(\n", count);
      for (const SharedFace& face : std::span(*faces).first(count)) file.print("{}\n", entry(face));
      file.write(")\n");
    };
  };
  add("points", "vectorField", [=](Sink& file) {
    std::vector<Vec3> points = domain->points_at(start);
    write_foam_list(file, flat(points), 3);
  });
  add("faces", "faceList", list_of(faces->size(), [](const SharedFace& face) {
        return fmt::format("{}({})", face.nodes.size(), fmt::join(face.nodes, " "));
      }));
  add("owner", "labelList",
      list_of(faces->size(), [](const SharedFace& face) { return fmt::to_string(face.owner); }));
  add("neighbour", "labelList",
      list_of(inner_faces, [](const SharedFace& face) { return fmt::to_string(face.neighbour); }));
  add("boundary", "polyBoundaryMesh", [=](Sink& file) { file.print("{})\n", boundary); });
}

}  // namespace fsi_analytic
