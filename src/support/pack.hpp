// Four numbers that are worked on at once, and that formulas can treat as one.
#pragma once

#include <array>
#include <cmath>
#include <cstddef>
#include <cstring>

namespace fsi_analytic {

/// What AVX2 holds. GCC splits a vector that is wider than the registers into scalars in memory.
constexpr std::size_t lanes = 4;

/// A block's count, filled up to whole Packs.
inline std::size_t in_whole_packs(std::size_t count) { return (count + lanes - 1) / lanes * lanes; }

struct alignas(lanes * sizeof(double)) Pack {
  using Vector [[gnu::vector_size(lanes * sizeof(double))]] = double;

  Pack() : lane{} {}
  Pack(double all)
      : lane{all, all, all, all} {}  // NOLINT(google-explicit-constructor): a number is one
  explicit Pack(const Vector& each) : lane(each) {}

  // Left to GCC, a struct of Packs is copied in halves, and the next load of a whole one then
  // stalls.
  // NOLINTBEGIN(modernize-use-equals-default,bugprone-unhandled-self-assignment,cert-oop54-cpp)
  Pack(const Pack& other) : lane(other.lane) {}
  Pack& operator=(const Pack& other) {
    lane = other.lane;
    return *this;
  }
  // NOLINTEND(modernize-use-equals-default,bugprone-unhandled-self-assignment,cert-oop54-cpp)

  static Pack load(const double* values) {
    Pack loaded;
    std::memcpy(&loaded.lane, values, sizeof(Vector));
    return loaded;
  }
  void store(double* values) const { std::memcpy(values, &lane, sizeof(Vector)); }

  template <class Function>
  [[nodiscard]] Pack each(Function function) const {
    return Pack(Vector{function(lane[0]), function(lane[1]), function(lane[2]), function(lane[3])});
  }

  friend Pack operator+(const Pack& a, const Pack& b) { return Pack(a.lane + b.lane); }
  friend Pack operator-(const Pack& a, const Pack& b) { return Pack(a.lane - b.lane); }
  friend Pack operator*(const Pack& a, const Pack& b) { return Pack(a.lane * b.lane); }
  friend Pack operator/(const Pack& a, const Pack& b) { return Pack(a.lane / b.lane); }
  friend Pack operator-(const Pack& a) { return Pack(-a.lane); }
  Pack& operator+=(const Pack& other) { return *this = *this + other; }

  friend Pack larger(const Pack& a, const Pack& b) {
    return Pack(a.lane > b.lane ? a.lane : b.lane);
  }
  /// 1 / x, or 0 where x is.
  friend Pack inverse_or_zero(const Pack& x) { return Pack(x.lane != 0 ? 1 / x.lane : Vector{}); }
  friend Pack sqrt(const Pack& x) {
    return x.each([](double value) { return std::sqrt(value); });
  }
  friend Pack log1p(const Pack& x) {
    return x.each([](double value) { return std::log1p(value); });
  }
  friend Pack pow(const Pack& x, double exponent) {
    return x.each([=](double value) { return std::pow(value, exponent); });
  }

  Vector lane;
};

/// Lane i of Pack j becomes lane j of Pack i.
inline std::array<Pack, lanes> transposed(const std::array<Pack, lanes>& rows) {
  const auto even = [](const Pack& a, const Pack& b) {
    return Pack(__builtin_shufflevector(a.lane, b.lane, 0, 4, 2, 6));
  };
  const auto odd = [](const Pack& a, const Pack& b) {
    return Pack(__builtin_shufflevector(a.lane, b.lane, 1, 5, 3, 7));
  };
  const auto low = [](const Pack& a, const Pack& b) {
    return Pack(__builtin_shufflevector(a.lane, b.lane, 0, 1, 4, 5));
  };
  const auto high = [](const Pack& a, const Pack& b) {
    return Pack(__builtin_shufflevector(a.lane, b.lane, 2, 3, 6, 7));
  };
  const std::array pairs{even(rows[0], rows[1]), even(rows[2], rows[3]), odd(rows[0], rows[1]),
                         odd(rows[2], rows[3])};
  return {low(pairs[0], pairs[1]), low(pairs[2], pairs[3]), high(pairs[0], pairs[1]),
          high(pairs[2], pairs[3])};
}

}  // namespace fsi_analytic
