// A list of points, as people and spreadsheets save it. docs/meshes.md describes the columns.
#pragma once

#include <optional>
#include <string_view>
#include <vector>

#include "formats/dataset.hpp"

namespace fsi_analytic {

/// A list whose column the file lacks is empty.
struct PointList {
  std::vector<Vec3> points;
  std::vector<std::int64_t> ids;  ///< The row's index, from 0, if the file has none.
  std::vector<double> times;
  std::vector<std::optional<Region>> regions;
  std::vector<Vec3> normals;
  bool has_z = false;
  bool has_normal_z = false;
};

PointList parse_points(std::string_view bytes);

/// The points as a mesh of vertex cells. A region column becomes two groups.
Mesh parse_point_cloud(std::string_view bytes);

Dataset read_point_cloud(const Path& file);

}  // namespace fsi_analytic
