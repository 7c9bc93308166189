#include "solution/instant.hpp"

#include <algorithm>

#include "support/errors.hpp"
#include "support/simd.hpp"

namespace fsi_analytic {
namespace {

/// Adding zero turns -0 into 0, which keeps files plain.
template <std::size_t Width>
void interleave(const PointBlock::Column* columns, std::size_t count, double* out) {
  for (std::size_t i = 0; i < count; ++i) {
    for (std::size_t c = 0; c < Width; ++c) out[Width * i + c] = columns[c][i] + 0.0;
  }
}

FSI_ANALYTIC_VECTORISED [[gnu::flatten]] void interleave_any(
    const PointBlock::Column* __restrict columns, std::size_t width, std::size_t count,
    double* __restrict out) {
  if (width == 1) interleave<1>(columns, count, out);
  if (width == 3) interleave<3>(columns, count, out);
  if (width == 9) interleave<9>(columns, count, out);
}

}  // namespace

FSI_ANALYTIC_VECTORISED
void PointBlock::set_points(std::span<const Vec3> points) {
  count = points.size();
  FSI_ANALYTIC_INDEPENDENT
  for (std::size_t i = 0; i < points.size(); ++i) {
    for (std::size_t k = 0; k < 3; ++k) position[k][i] = points[i][k];
  }
}

void Instant::evaluate(Field field, std::span<const Vec3> points, std::span<double> values) const {
  const std::size_t width = components(field);
  if (values.size() != width * points.size()) {
    refuse("{} points need room for {} values, not {}", points.size(), width * points.size(),
           values.size());
  }
  PointBlock block;
  for (std::size_t first = 0; first < points.size(); first += PointBlock::capacity) {
    block.set_points(points.subspan(first, std::min(PointBlock::capacity, points.size() - first)));
    fill({field}, block);
    interleave_any(block[field], width, block.count, &values[width * first]);
  }
}

}  // namespace fsi_analytic
