// The fields of any family as series, for codes that cannot link our library.
//
// Let e be the axis, r the vector from it to a point, and P the projection onto such vectors. A
// field is made of one, two or five scalar parts, which are smooth functions of z, r·r and t:
//
//   p = p0        v = v0 e + v1 r        T = T0 e ⊗ e + T1 e ⊗ r + T2 r ⊗ e + T3 r ⊗ r + T4 P
//
// Each part is the real part of a sum of terms c E_i(z) exp(i n omega t) T_j(y). T_j is Chebyshev's
// polynomial, and y runs from -1 to 1 across the region, in proportion to r·r. E_i is exp(i i k z)
// where the solution is periodic along the axis, and otherwise Chebyshev's polynomial again.
#pragma once

#include <complex>

#include "solution/model.hpp"

namespace fsi_analytic {

struct SeriesTerm {
  int along;     ///< i
  int harmonic;  ///< n
  int across;    ///< j
  std::complex<double> coefficient;
};
using TermList = std::vector<SeriesTerm>;

/// The power of the distance from the axis by which each part is multiplied.
inline constexpr std::array part_powers{0, 1, 1, 2, 0};

enum class ForceMeasure { mass, deformed_volume, undeformed_volume };

struct SeriesRequest {
  std::vector<Field> fields;
  std::optional<Region> region;  ///< Without it, both are exported.
  Conventions conventions;
  double tolerance;                           ///< As a share of each field's peak
  std::optional<ForceMeasure> force_measure;  ///< Without it, each region has its usual one.
};

struct FieldSeries {
  [[nodiscard]] std::string name() const;

  Region region;
  Field field;
  std::vector<TermList> parts{};
  double peak = 0;
  double error = 0;  ///< The largest at points that were not fitted, as a share of the peak
};

struct SolutionSeries {
  /// Refuses fields whose series do not reach the tolerance.
  SolutionSeries(const Model& model, const SeriesRequest& request);

  [[nodiscard]] double sum(const TermList& terms, double z, double y, double time) const;

  Placement placement;
  double omega;
  std::optional<double> wavenumber;  ///< k
  Range along;                       ///< Without k, the polynomials span this range of z.
  /// For each region, r·r where y is -1 and where it is 1. In the current frame they vary.
  std::array<std::array<TermList, 2>, 2> bounds;
  std::vector<FieldSeries> fields;
};

}  // namespace fsi_analytic
