#include "solution/profile.hpp"

#include <cstring>

#include "support/pack.hpp"
#include "support/simd.hpp"

namespace fsi_analytic {

FSI_ANALYTIC_VECTORISED [[gnu::flatten]] void Profile::evaluate(std::size_t count, const double* s,
                                                                const double* rest,
                                                                std::array<double, 4>* out) const {
  const double first = pieces.front().centre;
  const auto last = static_cast<double>(pieces.size() - 1);
  const Piece* const all = pieces.data();
  for (std::size_t start = 0; start < count; start += group) {
    // Vector operations, since the compiler would branch.
    std::array<int, group> index{};
    for (std::size_t i = 0; i < group; i += lanes) {
      const Pack place = larger((Pack::load(&s[start + i]) - first) * scale + 0.5, 0);
      using Indices [[gnu::vector_size(lanes * sizeof(int))]] = int;
      const Indices whole =
          __builtin_convertvector(place.lane < last ? place.lane : Pack(last).lane, Indices);
      std::memcpy(&index[i], &whole, sizeof whole);
    }
    const Piece* piece[group];
    double x[group];
    Lanes sum[group];
#pragma GCC unroll 8
    for (std::size_t i = 0; i < group; ++i) {
      piece[i] = &all[index[i]];
      x[i] = ((s[start + i] - piece[i]->centre) + rest[start + i]) * scale;
      std::memcpy(&sum[i], &piece[i]->coefficients[terms - 1], sizeof(Lanes));
    }
    for (std::size_t k = terms - 1; k-- > 0;) {
#pragma GCC unroll 8
      for (std::size_t i = 0; i < group; ++i) {
        Lanes coefficient;
        std::memcpy(&coefficient, &piece[i]->coefficients[k], sizeof(Lanes));
        sum[i] = sum[i] * x[i] + coefficient;
      }
    }
#pragma GCC unroll 8
    for (std::size_t i = 0; i < group; ++i)
      std::memcpy(out[start + i].data(), &sum[i], sizeof(Lanes));
  }
}

std::array<std::complex<double>, 2> Profile::at(double s) const {
  std::array<double, group> distances{};
  distances.fill(s);
  const std::array<double, group> exact{};
  std::array<std::array<double, 4>, group> values{};
  evaluate(group, distances.data(), exact.data(), values.data());
  const auto& w = values[0];
  return {{{w[0], w[1]}, {w[2], w[3]}}};
}

}  // namespace fsi_analytic
