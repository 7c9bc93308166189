// The exact fluid as OpenFOAM's initial fields, at cell centres, and as data for the condition
// timeVaryingMappedFixedValue, at face centres.
#pragma once

#include "export/export.hpp"

namespace fsi_analytic {

/// The fluid's mesh in OpenFOAM's terms.
struct FoamDomain {
  /// Returns the mesh's points at a time.
  [[nodiscard]] std::vector<Vec3> points_at(double time) const {
    return motion ? motion(time) : mesh.points;
  }

  Mesh mesh;  ///< The cells in OpenFOAM's order, and then the patches' faces
  std::vector<FoamPatch> patches;
  std::map<std::string, Place> ends;  ///< The patches that lie on the inlet, the outlet or both
  std::function<std::vector<Vec3>(double time)> motion;  ///< It is empty for a mesh at rest.
  bool for_foundation = false;
};

/// Refuses a case or a mesh that OpenFOAM's incompressible solvers cannot take.
void require_foam_fluid(const ExportSource& source);

/// Returns the entries of a patch that takes a field from boundaryData.
std::string mapped_condition(Field field);

/// Returns the boundaryField of the velocity or the pressure. A patch that is among `own` gets
/// those entries.
std::string foam_conditions(Field field, const FoamDomain& domain, const Model& model,
                            const std::map<std::string, std::string>& own = {});

/// Adds boundaryData, and the initial fields. Each of those ends with the text for its field.
void plan_foam_fields(Export& plan, const ExportSource& source,
                      const std::shared_ptr<const FoamDomain>& domain,
                      const std::map<Field, std::string>& endings);

/// Returns the centroids of some of the domain's cells or faces at a time.
std::vector<Vec3> centres_at(double time, Submesh part, const FoamDomain& domain);

/// Writes a list of exact values as OpenFOAM's incompressible solvers have them: at deformed
/// positions, and with the pressure divided by the density.
void write_exact(Sink& file, const Solution& solution, Field field, const std::vector<Vec3>& points,
                 double time);
/// Writes the banner of a file with this class and name.
void write_foam_header(Sink& file, std::string_view type, std::string_view name);
/// Writes numbers as a list of scalars, or of vectors if `width` is 3.
void write_foam_list(Sink& file, std::span<const double> values, std::size_t width);

}  // namespace fsi_analytic
