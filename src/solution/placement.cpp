#include "solution/placement.hpp"

#include "support/errors.hpp"

namespace fsi_analytic {
namespace {

Vec3 direction(const Vec3& given, std::string_view key) {
  const double size = std::hypot(given[0], given[1], given[2]);
  if (!is_finite(given) || size == 0) {
    refuse("{} is [{}, {}, {}]; give a finite direction that is not zero", key, given[0], given[1],
           given[2]);
  }
  return given / size;
}

Vec3 default_transverse(const Vec3& axis, bool tube) {
  if (tube) return std::abs(axis[0]) < 0.9 ? Vec3{1, 0, 0} : Vec3{0, 1, 0};
  if (axis[2] != 0) {
    refuse(
        "geometry.axis leaves the xy-plane, so the channel also needs geometry.transverse, the "
        "direction across it");
  }
  return cross({0, 0, 1}, axis);
}

Vec3 transverse_direction(const Geometry& geometry, const Vec3& axis, bool tube) {
  const Vec3 across =
      direction(geometry.transverse ? *geometry.transverse : default_transverse(axis, tube),
                "geometry.transverse");
  const double cosine = dot(across, axis);
  if (geometry.transverse && std::abs(cosine) > 1e-6) {
    refuse(
        "geometry.transverse must be perpendicular to geometry.axis, but the cosine between them "
        "is {:.3g}",
        cosine);
  }
  return unit(across - cosine * axis);
}

}  // namespace

Placement::Placement(const Parameters& parameters)
    : tube(parameters.dimension == 3),
      origin(parameters.geometry.origin),
      axis(direction(parameters.geometry.axis.value_or(tube ? Vec3{0, 0, 1} : Vec3{1, 0, 0}),
                     "geometry.axis")),
      transverse(transverse_direction(parameters.geometry, axis, tube)),
      binormal(cross(axis, transverse)) {
  if (!is_finite(origin)) refuse("geometry.origin must be finite");
}

}  // namespace fsi_analytic
