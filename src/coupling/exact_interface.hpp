// The exact load and motion on the vertices of an interface.
#pragma once

#include "coupling/interface_mesh.hpp"
#include "coupling/role.hpp"

namespace fsi_analytic {

/// The fluid at one point of the interface.
struct FluidOnWall {
  /// The load on the wall, per undeformed area.
  [[nodiscard]] Vec3 load() const { return -1 * (stress * area); }

  Tensor stress;  ///< Cauchy's
  double pressure;
  Vec3 normal;  ///< Out of the undeformed fluid
  Vec3 area;    ///< The deformed normal, times the deformed area per undeformed area
};

/// Returns a load per undeformed area: the right one, a part of it, or a wrong one.
using LoadForm = Vec3 (*)(const FluidOnWall&);

/// The model and the mesh must outlive the object.
struct ExactInterface {
  /// What a right participant writes at this time, in a window that began at `start`.
  [[nodiscard]] VertexValues values(DataKind kind, double start, double time) const;
  /// Returns the values of each of several loads, which costs little more than one.
  [[nodiscard]] std::vector<VertexValues> loads(DataKind kind, double time,
                                                std::span<const LoadForm> forms) const;

  const Model& model;
  const InterfaceMesh& mesh;
};

VertexValues difference(VertexValues a, const VertexValues& b);

}  // namespace fsi_analytic
