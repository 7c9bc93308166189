#include "domain/axisymmetry.hpp"

#include <algorithm>

namespace fsi_analytic {

bool is_axisymmetric(const Mesh& mesh, const Placement& placement) {
  const int dimension = mesh.dimension();
  if (!placement.tube || dimension == 0 || dimension == 3) return false;
  const Vec3 farthest = placement.offset(std::ranges::max(
      mesh.points, {}, [&](const Vec3& point) { return placement.distance(point); }));
  constexpr double six_digits = 1e-5;
  const double tolerance = six_digits * dot(farthest, farthest);
  return tolerance > 0 && std::ranges::all_of(mesh.points, [&](const Vec3& point) {
           const Vec3 offset = placement.offset(point);
           return norm(cross(offset, farthest)) <= tolerance && dot(offset, farthest) >= -tolerance;
         });
}

bool has_volume(const Mesh& mesh, const Placement& placement) {
  const int dimension = mesh.dimension();
  return dimension == 3 ||
         (dimension == 2 && (!placement.tube || is_axisymmetric(mesh, placement)));
}

}  // namespace fsi_analytic
