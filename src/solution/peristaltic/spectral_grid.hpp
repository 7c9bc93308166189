// The grid of the collocation. A field on it is a matrix, with a row for each distance S from the
// axis and a column for each phase theta = k Z - omega t.
//
// The phases are equally spaced, and the distances are Chebyshev's extreme points. In the fluid
// those span the whole width, so a field is even or odd, half of them suffice, and none lies on the
// axis. A pressure is two degrees lower, and is known only at the points that are inside a region.
#pragma once

#include <array>

#include "fsi_analytic/solution.hpp"
#include "solution/peristaltic/dense.hpp"
#include "support/vec3.hpp"

namespace fsi_analytic {

struct GridSize {
  std::size_t harmonics;
  std::array<std::size_t, 2> points;  ///< Across each region
};

enum class Parity { even, odd };

/// The polynomials across a region that interpolate a field: all of Chebyshev's in the wall, and
/// every other one in the fluid.
class RadialBasis {
 public:
  /// The polynomials' argument runs from -1 to 1 over `span`.
  RadialBasis(const std::vector<Precise>& nodes, const Range& span, std::size_t first_degree,
              std::size_t stride);

  /// Returns the polynomials, or their derivatives by S, with a row for each of these distances.
  [[nodiscard]] Dense<Precise> at(const std::vector<Precise>& distances,
                                  bool derivative = false) const;

  Dense<Precise> to_coefficients;  ///< From the values at the nodes

 private:
  Range span_;
  std::vector<std::size_t> degrees_;
};

/// Returns the matrix that takes a row of coefficients of 1, cos, sin, cos 2, sin 2 and so on to
/// the values at some phases, or to their derivatives.
Dense<Precise> fourier_synthesis(std::size_t harmonics, const std::vector<Precise>& phases,
                                 bool derivative = false);

/// The matrices that differentiate and interpolate, in one precision.
template <class T>
struct GridOperators {
  Dense<T> by_z;                                ///< It multiplies a field from the right.
  std::array<std::array<Dense<T>, 2>, 2> by_s;  ///< By region and Parity
  std::array<Dense<T>, 2> from_inside;          ///< From a region's pressures to all its points
  Dense<T> to_axis;                             ///< For an even field of the fluid
};

struct SpectralGrid {
  SpectralGrid(const Geometry& geometry, double wavenumber, const GridSize& wanted);

  [[nodiscard]] const RadialBasis& basis(Region region, Parity parity) const;
  [[nodiscard]] const RadialBasis& pressure_basis(Region region) const;
  /// Returns the distances at which a region's pressure is known. They start at first_inside().
  [[nodiscard]] std::vector<Precise> inside(Region region) const;
  static std::size_t first_inside(Region region) { return region == Region::fluid ? 0 : 1; }

  /// Returns the coefficients of a field's polynomials and harmonics.
  [[nodiscard]] Dense<Precise> coefficients(const RadialBasis& of,
                                            const Dense<Precise>& field) const {
    return of.to_coefficients * field * to_harmonics;
  }
  /// Returns the matrix that takes a field of ours to other phases.
  [[nodiscard]] Dense<Precise> to_phases(const std::vector<Precise>& others) const {
    return to_harmonics * fourier_synthesis(size.harmonics, others);
  }

  GridSize size;
  std::vector<Precise> phases;
  std::array<std::vector<Precise>, 2> distances;  ///< They increase, in each region.
  Dense<Precise> to_harmonics;
  GridOperators<Precise> precise;
  GridOperators<double> quick;

 private:
  std::vector<RadialBasis> bases_;
};

}  // namespace fsi_analytic
