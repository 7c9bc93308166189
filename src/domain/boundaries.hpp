// The inlet, outlet, interface and wall of one region's mesh.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "domain/outline.hpp"
#include "mesh/faces.hpp"

namespace fsi_analytic {

enum class Place { inlet, outlet, interface, wall };

struct Boundary {
  /// Such as "fluid_inlet".
  [[nodiscard]] std::string name() const;
  /// The region's outward unit normal, of the ideal geometry.
  [[nodiscard]] Vec3 normal(const Placement& placement, const Vec3& point) const;

  Region region;
  Place place;
  std::vector<Side> sides;   ///< None if the mesh is a surface or a list of points.
  std::vector<Index> nodes;  ///< In increasing order
};

/// All seven, without sides or nodes.
const std::vector<Boundary>& possible_boundaries();
std::vector<std::string> boundary_names();

/// The boundaries that the mesh has: its exterior sides, sorted by where they lie and face.
/// Inlet and outlet are the mesh's own ends, which deformation may have bent.
std::vector<Boundary> find_boundaries(const Mesh& mesh, Region region, const Outline& outline);

/// The boundary that consists of the mesh's nodes at these points.
Boundary boundary_through(Boundary boundary, const Mesh& mesh, std::span<const Vec3> points);

}  // namespace fsi_analytic
