// Quadrature rules and interpolation on several points at once, for the inner loop of the norms.
#pragma once

#include <cstring>
#include <span>

#include "mesh/mesh.hpp"

namespace fsi_analytic {

/// What AVX2 holds. GCC splits a vector that is wider than the registers into scalars in memory.
constexpr std::size_t lanes = 4;
using Pack [[gnu::vector_size(lanes * sizeof(double))]] = double;
using Pack3 = std::array<Pack, 3>;

[[gnu::always_inline]] inline Pack load(const double* values) {
  Pack pack;
  std::memcpy(&pack, values, sizeof(Pack));
  return pack;
}

/// A function and its derivatives by the reference coordinates.
struct alignas(sizeof(Pack)) Jet {
  Pack value;
  Pack3 slopes;
};

/// A rule in groups of points. The last group is filled up with points of no weight.
struct PackedRule {
  struct alignas(sizeof(Pack)) Group {
    Pack3 points;
    Pack weights;
  };

  /// What interpolate() needs of one cell, from `width` values at each node, less `offset`.
  void gather(std::vector<double>& coefficients, const double* values, std::size_t width,
              std::span<const Index> cell_nodes, double offset) const;

  template <std::size_t Width>
  [[gnu::always_inline]] std::array<Jet, Width> interpolate(std::size_t group,
                                                            const double* coefficients) const {
    std::array<Jet, Width> sum{};
    if (by_taylor) {
      for (std::size_t c = 0; c < Width; ++c)
        sum[c] = taylor<Width>(groups[group].points, coefficients + c);
      return sum;
    }
    for (std::size_t node = 0; node < nodes; ++node) {
      const Jet& shape = basis[group * nodes + node];
      for (std::size_t c = 0; c < Width; ++c) {
        const double value = coefficients[node * Width + c];
        sum[c].value += shape.value * value;
        for (std::size_t k = 0; k < 3; ++k) sum[c].slopes[k] += shape.slopes[k] * value;
      }
    }
    return sum;
  }

  std::size_t nodes;
  int dimension;
  /// A quadratic tetrahedron is evaluated as a polynomial about its first corner, which takes 15
  /// operations where its shape functions take 40.
  bool by_taylor;
  std::vector<Group> groups;
  std::vector<Jet> basis;  ///< At [group * nodes + node]

 private:
  /// From the value, the gradient, and the Hessian's xx, yy, zz, xy, xz and yz.
  template <std::size_t Stride>
  [[gnu::always_inline]] static Jet taylor(const Pack3& x, const double* terms) {
    const auto t = [terms](std::size_t i) { return terms[i * Stride]; };
    const Pack3 slopes{t(1) + t(4) * x[0] + t(7) * x[1] + t(8) * x[2],
                       t(2) + t(7) * x[0] + t(5) * x[1] + t(9) * x[2],
                       t(3) + t(8) * x[0] + t(9) * x[1] + t(6) * x[2]};
    const Pack rise =
        (t(1) + slopes[0]) * x[0] + (t(2) + slopes[1]) * x[1] + (t(3) + slopes[2]) * x[2];
    return {t(0) + 0.5 * rise, slopes};
  }
};

/// Of degree 2n - 1. Computed on first use; the reference stays valid.
const PackedRule& packed_rule(const Element& element, int n);

}  // namespace fsi_analytic
