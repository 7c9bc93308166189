#include "solution/profile.hpp"

#include <cstring>

#include "support/pack.hpp"
#include "support/simd.hpp"

namespace fsi_analytic {

FSI_ANALYTIC_VECTORISED [[gnu::flatten]] void Profile::evaluate(std::size_t count, const double* s,
                                                                const double* rest,
                                                                Values& out) const {
  const double first = pieces.front().centre;
  const auto last = static_cast<double>(pieces.size() - 1);
  const double per_width = scale;
  const Piece* const all = pieces.data();
  std::array<int, PointBlock::capacity> index;
  PointBlock::Column x;
  for (std::size_t i = 0; i < count; i += lanes) {
    // Vector operations, since the compiler would branch.
    const Pack distance = Pack::load(&s[i]);
    const Pack place = larger((distance - first) * per_width + 0.5, 0);
    using Indices [[gnu::vector_size(lanes * sizeof(int))]] = int;
    const Indices k =
        __builtin_convertvector(place.lane < last ? place.lane : Pack(last).lane, Indices);
    std::memcpy(&index[i], &k, sizeof k);
    const Pack centre(
        Pack::Vector{all[k[0]].centre, all[k[1]].centre, all[k[2]].centre, all[k[3]].centre});
    (((distance - centre) + Pack::load(&rest[i])) * per_width).store(&x[i]);
  }
  for (std::size_t start = 0; start < count; start += group) {
    std::array<Pack, group> sum;
#pragma GCC unroll 16
    for (std::size_t done = 0; done < terms; ++done) {
#pragma GCC unroll 8
      for (std::size_t i = 0; i < group; ++i) {
        const Pack term = Pack::load(all[index[start + i]].coefficients[terms - 1 - done].data());
        sum[i] = done == 0 ? term : sum[i] * x[start + i] + term;
      }
    }
#pragma GCC unroll 2
    for (std::size_t i = 0; i < group; i += lanes) {
      const auto by_lane = transposed({sum[i], sum[i + 1], sum[i + 2], sum[i + 3]});
#pragma GCC unroll 4
      for (std::size_t j = 0; j < lanes; ++j) by_lane[j].store(&out[j][start + i]);
    }
  }
}

std::array<std::complex<double>, 2> Profile::at(double s) const {
  std::array<double, group> distances{};
  distances.fill(s);
  const std::array<double, group> exact{};
  Values w;
  evaluate(group, distances.data(), exact.data(), w);
  return {{{w[0][0], w[1][0]}, {w[2][0], w[3][0]}}};
}

}  // namespace fsi_analytic
