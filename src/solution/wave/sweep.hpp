// Carries the two solutions that are regular on the axis out to the wall's outside.
//
// One of them grows as exp(Womersley number / sqrt 2) and would swamp the other, so the pair is
// made orthonormal after every step (Godunov, 1961).
#pragma once

#include <vector>

#include "solution/wave/radial_system.hpp"
#include "support/names.hpp"

namespace fsi_analytic {

/// Equally spaced distances from the axis. The first is the region's inner edge.
struct WaveStations {
  double start;
  double end;
  double width;
  int steps;  ///< To the end; the wall's last one may be shorter.
};

template <class Complex>
class Sweep {
 public:
  using Real = typename Complex::value_type;
  using State = WaveState<Complex>;

  Sweep(const Parameters& parameters, const std::array<WaveStations, 2>& stations,
        const Real& omega, const Complex& k) {
    for (const Region region : both_regions) {
      const RadialSystem<Complex> system(parameters, region, omega, k);
      const WaveStations& line = stations[slot(region)];
      // The strain across one step that a stress causes
      const Real strain =
          line.width / modulus(parameters, region) / (region == Region::fluid ? omega : Real(1));
      if (pairs_.empty()) pairs_.push_back({State{.u = Real(1)}, State{.n = Real(1 / strain)}});
      for (int i = 0; i < line.steps; ++i) {
        const Real centre = line.start + Real(line.width) * i;
        const Real x = i + 1 < line.steps ? Real(1) : Real((line.end - centre) / line.width);
        const Pair& pair = pairs_.back();
        append(sum_at(system.expand(pair.first, centre, line.width), x),
               sum_at(system.expand(pair.second, centre, line.width), x), strain);
      }
    }
  }

  /// Zero where a wave needs no load on the outer wall. It is analytic in k and omega.
  [[nodiscard]] Complex determinant() const { return growth_ * outer_determinant(); }

  /// At every station, and then on the outer wall, where T = 0 and N = -1.
  [[nodiscard]] std::vector<State> forced() const {
    const Pair& outer = pairs_.back();
    return combine(outer.second.t / outer_determinant(), -outer.first.t / outer_determinant());
  }

  /// The same with T = 0 alone, of arbitrary size. N = 0 follows where the determinant vanishes.
  [[nodiscard]] std::vector<State> free() const {
    return combine(pairs_.back().second.t, -pairs_.back().first.t);
  }

 private:
  /// With the factors by which the pair before it, carried here, is (a first, b first + c second).
  struct Pair {
    State first;
    State second;
    Real a = 1;
    Complex b{};
    Real c = 1;
  };

  void append(const State& first, const State& second, const Real& strain) {
    using std::conj, std::sqrt;
    const auto product = [&](const State& p, const State& q) {
      return Complex(conj(p.u) * q.u + conj(p.w) * q.w +
                     Real(strain * strain) * (conj(p.t) * q.t + conj(p.n) * q.n));
    };
    Pair pair;
    pair.a = sqrt(product(first, first).real());
    pair.first = Real(1 / pair.a) * first;
    pair.b = product(pair.first, second);
    const State rest = second + Complex(-pair.b) * pair.first;
    pair.c = sqrt(product(rest, rest).real());
    pair.second = Real(1 / pair.c) * rest;
    growth_ *= pair.a * pair.c;
    pairs_.push_back(pair);
  }

  [[nodiscard]] Complex outer_determinant() const {
    const Pair& outer = pairs_.back();
    return outer.first.t * outer.second.n - outer.second.t * outer.first.n;
  }

  /// From the shares of the outermost pair, inwards.
  [[nodiscard]] std::vector<State> combine(Complex first, Complex second) const {
    std::vector<State> states(pairs_.size());
    for (std::size_t i = pairs_.size(); i-- > 0;) {
      const Pair& pair = pairs_[i];
      states[i] = first * pair.first + second * pair.second;
      second /= pair.c;
      first = (first - pair.b * second) / pair.a;
    }
    return states;
  }

  std::vector<Pair> pairs_;
  Real growth_ = 1;
};

}  // namespace fsi_analytic
