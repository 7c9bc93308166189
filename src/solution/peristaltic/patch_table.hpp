// A field as polynomials on small patches of the plane of theta and S. The spectral series has
// thousands of terms at each point, and a patch has 81.
#pragma once

#include <numbers>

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
  if (x == within) return t;
  for (std::size_t n = 1; n < patch_terms; ++n)
    t[n] *= 1 + static_cast<double>(n * n) * (std::abs(x) - 1);
  return t;
}

/// Returns the number of the patch that holds a phase, among so many in a turn, and the place in
/// it.
[[gnu::always_inline]] inline std::pair<std::size_t, double> patch_of_phase(double phase,
                                                                            std::size_t count) {
  const double turns = phase * (0.5 * std::numbers::inv_pi);
  const double place = (turns - std::floor(turns)) * static_cast<double>(count);
  const double patch = std::min(std::floor(place), static_cast<double>(count - 1));
  return {static_cast<std::size_t>(static_cast<int>(patch)), 2 * (place - patch) - 1};
}

/// Up to four components of a field. The patches interpolate it at their extreme points, so they
/// join without a jump. One more row of them continues it on either side of the region.
class PatchTable {
 public:
  /// Takes the components from `first` on, and makes the patches as small as they need.
  PatchTable(const SpectralGrid& grid, Region region, const GridField& field, std::size_t first);

  /// Both arguments must be finite.
  [[gnu::always_inline]] [[nodiscard]] Pack at(double phase, double distance) const {
    const auto [column, x] = patch_of_phase(phase, columns_);
    const double place = (distance - low_) * per_width_;
    const double row = std::min(std::max(std::floor(place), 0.0), static_cast<double>(rows_ - 1));
    const auto along = patch_polynomials(x);
    const auto across = patch_polynomials(2 * (place - row) - 1);
    const Patch& patch = patches_[static_cast<int>(row) * columns_ + column];
    Pack sum;
#pragma GCC unroll 9
    for (std::size_t i = 0; i < patch_terms; ++i) {
      Pack line = patch[i][0];
#pragma GCC unroll 9
      for (std::size_t j = 1; j < patch_terms; ++j) line += along[j] * patch[i][j];
      sum += across[i] * line;
    }
    return sum;
  }

  /// Returns the distance outside the region within which the field goes on smoothly.
  [[nodiscard]] double margin() const { return 1 / per_width_; }

 private:
  using Patch = std::array<std::array<Pack, patch_terms>, patch_terms>;

  void fit(const SpectralGrid& grid, Region region, const GridField& field, std::size_t first);
  /// Returns the largest coefficient of the last polynomial along the axis, and across it.
  [[nodiscard]] std::array<double, 2> last_terms() const;

  std::size_t columns_;
  std::size_t rows_;
  double low_ = 0;
  double per_width_ = 1;
  std::vector<Patch> patches_;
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

 private:
  std::vector<std::array<Pack, patch_terms>> pieces_;
};

}  // namespace fsi_analytic
