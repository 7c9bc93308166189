// What a run has cost.
#pragma once

#include <chrono>
#include <cstddef>

namespace fsi_analytic {

class Stopwatch {
 public:
  [[nodiscard]] double seconds() const {
    return std::chrono::duration<double>(std::chrono::steady_clock::now() - start_).count();
  }

 private:
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
};

struct Tally {
  void add(const Stopwatch& watch) {
    ++count;
    seconds += watch.seconds();
  }

  std::size_t count = 0;
  double seconds = 0;
};

struct Timings {
  Tally factorisations;
  Tally substitutions;
};

}  // namespace fsi_analytic
