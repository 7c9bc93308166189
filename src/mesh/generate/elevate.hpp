#pragma once

#include <span>

#include "mesh/mesh.hpp"

namespace fsi_analytic {

/// The mean of points in cylindrical coordinates about the z-axis.
Vec3 polar_mean(std::span<const Vec3> points);

/// Complete quadratic cells on the corners of the given ones, which may not be pyramids or
/// polytopes. A new node whose corners all lie at least `round_from` from the z-axis follows the
/// circles about it; other edges stay straight. New nodes are numbered on from the highest id.
Mesh elevate(const Mesh& mesh, double round_from);

}  // namespace fsi_analytic
