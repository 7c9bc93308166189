#include "solution/meridian_block.hpp"

#include <algorithm>
#include <limits>

#include "solution/profile.hpp"

namespace fsi_analytic {

FSI_ANALYTIC_VECTORISED
bool MeridianBlock::locate() {
  const Placement frame = placement_;
  const Vec3 second = frame.tube ? frame.binormal : Vec3{};
  const PointBlock& block = block_;
  const std::size_t points = count;
  std::size_t finite = 0;
  FSI_ANALYTIC_INDEPENDENT
  for (std::size_t i = 0; i < points; ++i) {
    const Vec3 d = block.point(i) - frame.origin;
    const double x = dot(d, frame.transverse);
    const double y = dot(d, second);
    const double distance = std::sqrt(x * x + y * y);
    const double inverse = 1 / std::max(distance, std::numeric_limits<double>::min());
    // On the axis the fields are the same in every direction.
    const double cosine = distance > 0 ? x * inverse : 1;
    const double sine = distance > 0 ? y * inverse : 0;
    for (std::size_t k = 0; k < 3; ++k)
      radial_[k][i] = cosine * frame.transverse[k] + sine * second[k];
    z[i] = dot(d, frame.axis);
    s[i] = distance;
    finite +=
        static_cast<std::size_t>(std::abs(z[i] + distance) <= std::numeric_limits<double>::max());
  }
  return finite == points;
}

MeridianBlock::MeridianBlock(const Placement& placement, PointBlock& block)
    : count(block.count), placement_(placement), block_(block) {
  if (!locate()) throw InputError("a point has a coordinate that is not finite");
  for (std::size_t i = count; i % Profile::group != 0; ++i) {
    for (PointBlock::Column* column : {&z, &s, radial_.data(), &radial_[1], &radial_[2]})
      (*column)[i] = (*column)[0];
  }
}

FSI_ANALYTIC_VECTORISED
bool MeridianBlock::is_within(Range reach) const {
  std::size_t inside = 0;
  for (std::size_t i = 0; i < count; ++i)
    inside +=
        static_cast<std::size_t>(s[i] >= reach.low) & static_cast<std::size_t>(s[i] <= reach.high);
  return inside == count;
}

}  // namespace fsi_analytic
