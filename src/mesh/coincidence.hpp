#pragma once

#include <span>
#include <vector>

#include "mesh/mesh.hpp"

namespace fsi_analytic {

/// Along a direction that no mesh lines up with: close points have close values, and few others do.
double skew_coordinate(const Vec3& point);

/// For each point, the lowest index among the points that lie within `tolerance` of it.
std::vector<Index> first_coincident(std::span<const Vec3> points, double tolerance);

/// For each of `wanted`, the index of a point of `known` within `tolerance` of it, or -1.
std::vector<Index> match_points(std::span<const Vec3> wanted, std::span<const Vec3> known,
                                double tolerance);

/// How far apart two copies of one point of this mesh may lie, through rounding in a file.
double rounding_tolerance(const Mesh& mesh);

}  // namespace fsi_analytic
