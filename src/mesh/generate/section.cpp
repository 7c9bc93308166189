#include "mesh/generate/section.hpp"

#include <functional>
#include <map>
#include <numbers>

#include "support/names.hpp"
#include "support/vec3.hpp"

namespace fsi_analytic {
namespace {

/// Joins structured blocks where their points are equal, bit for bit.
class SectionBuilder {
 public:
  explicit SectionBuilder(const MeshSpec& plan) {
    if (plan.dimension == 3 && plan.part != Part::quarter) mirrors_.push_back({-1, 1});
    if (plan.dimension == 3 && plan.part == Part::whole) mirrors_.push_back({-1, -1});
    if (plan.part == Part::whole) mirrors_.push_back({1, -1});
  }

  /// `at(i, j)` turns anticlockwise from i to j.
  void add_block(Region region, int columns, int rows, const std::function<Vec3(int, int)>& at) {
    for (const auto& mirror : mirrors_) {
      const auto node = [&](int i, int j) {
        const Vec3 point = at(i, j);
        return index_of({mirror[0] * point[0] + 0.0, mirror[1] * point[1] + 0.0, 0});
      };
      for (int j = 0; j < rows; ++j) {
        for (int i = 0; i < columns; ++i) {
          std::array corners{node(i, j), node(i + 1, j), node(i + 1, j + 1), node(i, j + 1)};
          if (mirror[0] * mirror[1] < 0) std::swap(corners[1], corners[3]);
          section.quadrilaterals[slot(region)].push_back(corners);
        }
      }
    }
  }

  Section section;

 private:
  Index index_of(const Vec3& point) {
    const auto [entry, is_new] =
        indices_.try_emplace(point, static_cast<Index>(section.points.size()));
    if (is_new) section.points.push_back(point);
    return entry->second;
  }

  std::vector<std::array<double, 2>> mirrors_{{1, 1}};
  std::map<Vec3, Index> indices_;
};

/// Exact at both ends.
double between(double from, double to, int i, int count) {
  return std::lerp(from, to, static_cast<double>(i) / count);
}

Vec3 between(const Vec3& from, const Vec3& to, int i, int count) {
  return {between(from[0], to[0], i, count), between(from[1], to[1], i, count), 0};
}

void add_channel(SectionBuilder& builder, const MeshSpec& plan) {
  const auto add_strip = [&](Region region, double from, double to, int rows) {
    builder.add_block(region, plan.axial_cells, rows, [&](int i, int j) {
      return Vec3{between(0, plan.length, i, plan.axial_cells), between(from, to, j, rows), 0};
    });
  };
  add_strip(Region::fluid, 0, plan.inner, plan.fluid_cells);
  add_strip(Region::solid, plan.inner, plan.outer, plan.solid_cells);
}

/// A four-sided core, a ring from it to the interface, and the wall.
void add_disc(SectionBuilder& builder, const MeshSpec& plan) {
  const int around = plan.around_cells;
  const int rows = around / 2;
  const int columns = around - rows;
  const auto on_circle = [&](double r, int k) {
    const auto sine = [&](int steps) {
      return std::sin(between(0, std::numbers::pi / 2, steps, around));
    };
    return Vec3{r * sine(around - k), r * sine(k), 0};
  };
  const double side = 0.55 * plan.inner;
  const Vec3 corner = on_circle(0.68 * plan.inner, rows);
  const auto core = [&](int i, int j) {
    return between(between(Vec3{}, {side, 0, 0}, i, columns),
                   between({0, side, 0}, corner, i, columns), j, rows);
  };
  builder.add_block(Region::fluid, columns, rows, core);
  builder.add_block(Region::fluid, plan.fluid_cells, around, [&](int i, int k) {
    return between(k <= rows ? core(columns, k) : core(around - k, rows), on_circle(plan.inner, k),
                   i, plan.fluid_cells);
  });
  builder.add_block(Region::solid, plan.solid_cells, around, [&](int i, int k) {
    return on_circle(between(plan.inner, plan.outer, i, plan.solid_cells), k);
  });
}

}  // namespace

Section make_section(const MeshSpec& plan) {
  SectionBuilder builder(plan);
  if (plan.dimension == 2) {
    add_channel(builder, plan);
  } else {
    add_disc(builder, plan);
  }
  return std::move(builder.section);
}

}  // namespace fsi_analytic
