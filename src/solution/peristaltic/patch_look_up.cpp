// The inner loops of the tables. They are compiled with fused multiply-adds, which the fit is not.
#include "solution/peristaltic/patch_table.hpp"

namespace fsi_analytic {
namespace {

/// Sums the products of polynomials whose degrees add up to `Degree` at most.
template <std::size_t Degree, class Terms, class Along, class Across>
[[gnu::always_inline]] inline Pack sum_of_terms(const Terms& terms, const Along& along,
                                                const Across& across) {
  constexpr std::size_t lines = std::min(Degree + 1, patch_terms);
  Pack sum;
#pragma GCC unroll 9
  for (std::size_t done = 0; done < lines; ++done) {
    const std::size_t i = lines - 1 - done;  // Short lines first, while the long ones are summed
    const std::size_t length = std::min(Degree + 1 - i, patch_terms);
    Pack line = terms[i][0];
#pragma GCC unroll 9
    for (std::size_t j = 1; j < length; ++j) line += along(j) * terms[i][j];
    sum += i == 0 ? line : across(i) * line;
  }
  return sum;
}

constexpr std::size_t full_degree = 2 * (patch_terms - 1);
constexpr std::size_t quick_degree = 7;

}  // namespace

inline PatchTable::Place PatchTable::place_of(double phase, double distance) const {
  const auto [column, x] = patch_of_phase(phase, columns_);
  const double place = (distance - low_) * per_width_;
  const double row = std::min(std::max(std::floor(place), 0.0), static_cast<double>(rows_ - 1));
  return {static_cast<int>(row) * static_cast<int>(columns_) + column, patch_polynomials(x),
          patch_polynomials(2 * (place - row) - 1)};
}

FSI_ANALYTIC_VECTORISED [[gnu::flatten]] Pack PatchTable::at(double phase, double distance) const {
  const Place place = place_of(phase, distance);
  return sum_of_terms<full_degree>(
      terms_[place.patch * packs_], [&](std::size_t j) { return place.along[j]; },
      [&](std::size_t i) { return place.across[i]; });
}

// The places are found first, in a loop that vectorises over the points. The sums then vectorise
// over the components.
template <std::size_t Degree>
inline void PatchTable::look_up_to(const MeridianBlock& points, PointBlock::Column* columns) const {
  const std::size_t count = in_whole_packs(points.count);
  std::array<int, PointBlock::capacity> patches;
  std::array<PointBlock::Column, patch_terms> along;
  std::array<PointBlock::Column, patch_terms> across;
  for (std::size_t i = 0; i < count; ++i) {
    const Place place = place_of(points.z[i], points.s[i]);
    patches[i] = place.patch;
#pragma GCC unroll 9
    for (std::size_t n = 0; n < patch_terms; ++n) {
      along[n][i] = place.along[n];
      across[n][i] = place.across[n];
    }
  }
  std::array<std::array<Pack, lanes>, most_components / lanes> by_point;
  for (std::size_t first = 0; first < count; first += lanes) {
    for (std::size_t point = first; point < first + lanes; ++point) {
      const Terms* const terms = &terms_[patches[point] * packs_];
      for (std::size_t pack = 0; pack < packs_; ++pack) {
        by_point[pack][point - first] = sum_of_terms<Degree>(
            terms[pack], [&](std::size_t j) { return along[j][point]; },
            [&](std::size_t i) { return across[i][point]; });
      }
    }
    for (std::size_t pack = 0; pack < packs_; ++pack) {
      const std::array<Pack, lanes> by_component = transposed(by_point[pack]);
#pragma GCC unroll 4
      for (std::size_t c = 0; c < lanes; ++c)
        by_component[c].store(&columns[pack * lanes + c][first]);
    }
  }
}

FSI_ANALYTIC_VECTORISED [[gnu::flatten]] void PatchTable::look_up(const MeridianBlock& points,
                                                                  PointBlock::Column* columns,
                                                                  bool quick) const {
  if (quick) return look_up_to<quick_degree>(points, columns);
  look_up_to<full_degree>(points, columns);
}

FSI_ANALYTIC_VECTORISED [[gnu::flatten]] void InterfaceTable::undeform(
    MeridianBlock& points) const {
  std::array<int, PointBlock::capacity> pieces;
  std::array<PointBlock::Column, patch_terms> polynomials;
  for (std::size_t i = 0, count = points.count; i < count; ++i) {
    const auto [piece, x] = patch_of_phase(points.z[i], pieces_.size());
    const auto values = patch_polynomials(x);
    pieces[i] = piece;
#pragma GCC unroll 9
    for (std::size_t n = 0; n < patch_terms; ++n) polynomials[n][i] = values[n];
  }
  for (std::size_t i = 0, count = points.count; i < count; ++i) {
    const std::array<Pack, patch_terms>& terms = pieces_[pieces[i]];
    Pack sum = terms[0];
#pragma GCC unroll 9
    for (std::size_t n = 1; n < patch_terms; ++n) sum += polynomials[n][i] * terms[n];
    points.z[i] += sum.lane[0];
    points.s[i] *= sum.lane[1];
  }
}

}  // namespace fsi_analytic
