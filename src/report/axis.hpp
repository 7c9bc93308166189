// An axis of a chart: its range and its ticks.
#pragma once

#include <string>
#include <vector>

#include "support/vec3.hpp"

namespace fsi_analytic {

struct Axis {
  struct Tick {
    double value;
    std::string label;  ///< SVG; empty for a minor tick
  };

  /// Covers `data`, with a margin if `padded`.
  Axis(Range data, bool is_logarithmic, bool padded);

  /// From 0 at the low end to 1 at the high end.
  [[nodiscard]] double fraction(double value) const;

  bool logarithmic;
  Range range;  ///< Of the logarithms, if logarithmic
  std::vector<Tick> ticks;
  std::string factor;  ///< SVG such as "(×10³)", which multiplies the labels; often empty.

 private:
  void add_decades();
  void add_even_ticks();
};

}  // namespace fsi_analytic
