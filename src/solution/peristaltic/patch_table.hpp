// Fields as polynomials on small patches of the plane of theta and S. The spectral series has
// thousands of terms at each point, and a patch has 81.
#pragma once

#include <numbers>

#include "solution/meridian_block.hpp"
#include "solution/peristaltic/grid_fields.hpp"
#include "support/pack.hpp"

namespace fsi_analytic {

/// A patch holds Chebyshev's polynomials of so many degrees, in each direction.
constexpr std::size_t patch_terms = 9;

/// Returns Chebyshev's polynomials at x. Beyond -1 and 1 they go on as straight lines, so that a
/// point far outside a region gets values of a sensible size.
[[gnu::always_inline]] inline std::array<double, patch_terms> patch_polynomials(double x) {
  const double within = std::min(std::max(x, -1.0), 1.0);
  std::array<double, patch_terms> t{1, within};
#pragma GCC unroll 8
  for (std::size_t n = 2; n < patch_terms; ++n)
    t[n] = 2 * t[n / 2] * t[n - n / 2] - (n % 2 == 0 ? 1 : within);
  const double beyond = std::abs(x - within);
#pragma GCC unroll 8
  for (std::size_t n = 1; n < patch_terms; ++n) t[n] *= 1 + static_cast<double>(n * n) * beyond;
  return t;
}

/// Returns the number of the patch that holds a phase, among so many in a turn, and the place in
/// it.
[[gnu::always_inline]] inline std::pair<int, double> patch_of_phase(double phase,
                                                                    std::size_t count) {
  const double turns = phase * (0.5 * std::numbers::inv_pi);
  const double place = (turns - std::floor(turns)) * static_cast<double>(count);
  const double patch = std::min(std::floor(place), static_cast<double>(count - 1));
  return {static_cast<int>(patch), 2 * (place - patch) - 1};
}

/// The components of some fields, one after another. The patches interpolate them at their extreme
/// points, so they join without a jump. One more row continues them on either side of the region.
class PatchTable {
 public:
  static constexpr std::size_t most_components = 32;  ///< All fields together have 29.

  /// Makes the patches as small as the fields need.
  PatchTable(const SpectralGrid& grid, Region region, const std::vector<GridField>& fields);

  /// Returns the first four components. Both arguments must be finite.
  [[nodiscard]] Pack at(double phase, double distance) const;

  /// Fills a column for each component, and up to three more. The points' z holds their phase.
  /// A `quick` look-up takes less than half of the terms, and is right to 1e-8 of a field's peak.
  void look_up(const MeridianBlock& points, PointBlock::Column* columns, bool quick) const;

  /// Returns the distance outside the region within which the fields go on smoothly.
  [[nodiscard]] double margin() const { return 1 / per_width_; }

 private:
  /// Four components on one patch.
  using Terms = std::array<std::array<Pack, patch_terms>, patch_terms>;

  struct Place {
    int patch;
    std::array<double, patch_terms> along;
    std::array<double, patch_terms> across;
  };
  [[nodiscard]] Place place_of(double phase, double distance) const;
  template <std::size_t Degree>
  void look_up_to(const MeridianBlock& points, PointBlock::Column* columns) const;

  /// Returns the largest coefficient of the last polynomial along the axis, and across it, as a
  /// share of its field's peak.
  std::array<double, 2> fit(const SpectralGrid& grid, Region region,
                            const std::vector<GridField>& fields);
  /// Takes a row and a column for each polynomial of each patch.
  void store(const Dense<double>& terms, std::size_t component);

  std::size_t columns_ = 40;
  std::size_t rows_ = 2 + 8;
  std::size_t packs_;  ///< So many Terms stand side by side for each patch.
  double low_ = 0;
  double per_width_ = 1;
  std::vector<Terms> terms_;
};

/// The interface, as a function of the deformed phase k z - omega t.
class InterfaceTable {
 public:
  explicit InterfaceTable(const GridFields& fields);

  /// Returns theta less that phase, the undeformed distance from the axis over the deformed one,
  /// and the interface's slope ds/dz.
  [[gnu::always_inline]] [[nodiscard]] Pack at(double phase) const {
    const auto [piece, x] = patch_of_phase(phase, pieces_.size());
    const auto polynomials = patch_polynomials(x);
    Pack sum;
#pragma GCC unroll 9
    for (std::size_t j = 0; j < patch_terms; ++j) sum += polynomials[j] * pieces_[piece][j];
    return sum;
  }

  /// Replaces the deformed phases and distances of points in the fluid by the undeformed ones.
  void undeform(MeridianBlock& points) const;

 private:
  std::vector<std::array<Pack, patch_terms>> pieces_;
};

}  // namespace fsi_analytic
