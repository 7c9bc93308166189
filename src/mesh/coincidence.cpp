#include "mesh/coincidence.hpp"

#include <algorithm>
#include <boost/sort/pdqsort/pdqsort.hpp>
#include <numeric>

#include "support/vec3.hpp"

namespace fsi_analytic {

double skew_coordinate(const Vec3& point) {
  constexpr Vec3 skew{0.7265173980556767, 0.5484313579747581, 0.4139988855231330};  // A unit vector
  return dot(point, skew);
}

std::vector<Index> first_coincident(std::span<const Vec3> points, double tolerance) {
  std::vector<std::pair<double, Index>> sorted(points.size());
  for (std::size_t i = 0; i < points.size(); ++i)
    sorted[i] = {skew_coordinate(points[i]), static_cast<Index>(i)};
  boost::sort::pdqsort_branchless(sorted.begin(), sorted.end(),
                                  [](const auto& a, const auto& b) { return a.first < b.first; });
  std::vector<Index> first(points.size());
  std::iota(first.begin(), first.end(), 0);
  for (auto a = sorted.begin(); a != sorted.end(); ++a) {
    for (auto b = a + 1; b != sorted.end() && b->first - a->first <= tolerance; ++b) {
      const auto [low, high] = std::minmax(a->second, b->second);
      if (norm(points[low] - points[high]) <= tolerance) first[high] = std::min(first[high], low);
    }
  }
  for (Index& index : first) index = first[index];
  return first;
}

std::vector<Index> match_points(std::span<const Vec3> wanted, std::span<const Vec3> known,
                                double tolerance) {
  std::vector<Vec3> all(known.begin(), known.end());
  all.insert(all.end(), wanted.begin(), wanted.end());
  std::vector<Index> matches = first_coincident(all, tolerance);
  matches.erase(matches.begin(), matches.begin() + std::ssize(known));
  std::ranges::replace_if(
      matches, [&](Index index) { return index >= std::ssize(known); }, -1);
  return matches;
}

double rounding_tolerance(const Mesh& mesh) {
  double largest = 0;
  for (const Vec3& point : mesh.points)
    largest = std::max({largest, std::abs(point[0]), std::abs(point[1]), std::abs(point[2])});
  // Text files may hold six digits. But the tolerance must stay well below the shortest edge.
  double tolerance = 2e-5 * largest;
  const Index stride = std::max(1, mesh.cell_count() / 20'000) | 1;
  for (Index cell = 0; cell < mesh.cell_count(); cell += stride) {
    const auto corners = mesh.corners(cell);
    for (std::size_t i = 1; i < corners.size(); ++i) {
      const double length = norm(mesh.points[corners[i]] - mesh.points[corners[0]]);
      if (length > 1e-12 * largest) tolerance = std::min(tolerance, 1e-3 * length);
    }
  }
  return tolerance;
}

}  // namespace fsi_analytic
