// What can be measured in a solver's result.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "solution/model.hpp"

namespace fsi_analytic {

/// Where a quantity lives. The first two are the regions.
enum class Support { fluid, solid, interface };

/// The region whose solution gives the exact values there.
inline Region region_of(Support support) {
  return support == Support::solid ? Region::solid : Region::fluid;
}

enum class Quantity {
  fluid_velocity,
  fluid_pressure,
  solid_displacement,
  solid_velocity,
  solid_pressure,
  interface_traction,  ///< The fluid's stress on its outward normal
  interface_displacement,
  interface_wall_shear_stress,  ///< The tangential part of the traction, per deformed area
  solid_stress,                 ///< Cauchy's, or Hooke's under the small-strain law
  interface_velocity,           ///< What a finite-volume code gives the fluid on the wall's faces
  mesh_displacement,            ///< Of the fluid. It is not measured; it says where the nodes are.
};
constexpr std::size_t measured_quantities = 10;

struct QuantityTraits {
  [[nodiscard]] Region region() const { return region_of(support); }

  std::string name;
  Support support;
  Field field;
  std::size_t components;
  /// Solvers compute it afterwards, each by its own conventions. So it cannot fail a study unless
  /// an order is expected of it.
  bool is_derived = false;
};

const QuantityTraits& traits(Quantity quantity);
const std::vector<Quantity>& all_quantities();
/// The names of the first `count` quantities.
std::vector<std::string> quantity_names(std::size_t count = measured_quantities);

/// The primary unknown of a region: the fluid's velocity, or the solid's displacement.
inline Quantity motion_of(Region region) {
  return region == Region::fluid ? Quantity::fluid_velocity : Quantity::solid_displacement;
}

inline bool is_pressure(Quantity quantity) { return traits(quantity).field == Field::pressure; }

/// The exact values at some points, with the components of each point side by side.
std::vector<double> exact_values(const Model& model, Quantity quantity, Conventions conventions,
                                 std::span<const Vec3> points, double time);

/// The fluid's outward normals on the deformed interface, at points that are given in this frame.
std::vector<Vec3> deformed_normals(const Model& model, Frame frame, std::span<const Vec3> points,
                                   double time);

}  // namespace fsi_analytic
