// The CSV files of initial and boundary data.
#pragma once

#include <span>
#include <string>

#include "domain/domain.hpp"
#include "formats/sink.hpp"

namespace fsi_analytic {

/// The columns of a field, each after a comma: ",pressure" or ",velocity_x,velocity_y,velocity_z".
std::string column_names(std::string_view field, std::size_t components);

void write_initial_table(Sink& file, const Mesh& mesh, const RegionSolution& solution, double time);

/// The normal is that of the undeformed boundary, and the traction is per undeformed area. Where
/// the interface moves, the deformed normal and the traction per deformed area follow.
void write_boundary_table(Sink& file, const Mesh& mesh, const Boundary& boundary,
                          const Model& model, const RegionSolution& solution, Frame frame,
                          std::span<const double> times);

/// The nodes of a boundary, with their normals.
struct BoundaryPoints {
  BoundaryPoints(const Mesh& mesh, const Boundary& boundary, const Placement& placement);

  std::vector<std::int64_t> ids;
  std::vector<Vec3> points;
  std::vector<Vec3> normals;
};

}  // namespace fsi_analytic
