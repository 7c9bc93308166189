// Line charts as SVG, for the convergence report and for `plot`.
#pragma once

#include <array>
#include <optional>
#include <string>
#include <vector>

#include "support/vec3.hpp"

namespace fsi_analytic {

struct Line {
  using Point = std::array<double, 2>;

  std::string label;  ///< For the legend; may be empty.
  std::vector<Point> points;
  std::size_t colour = 0;
  bool dashed = false;
  bool markers = false;
  std::vector<bool> hollow{};  ///< For each marker, if any is
};

struct Chart {
  struct Band {
    Range span;
    std::string label;
  };

  std::string title;
  std::string x_label;
  std::string y_label;
  std::array<bool, 2> logarithmic{};  ///< For x and for y
  std::vector<Line> lines{};
  /// Each is the order of a reference slope, which is drawn below the end of that line.
  std::vector<std::pair<std::size_t, double>> slopes{};
  std::optional<Band> band{};  ///< A shaded range of x
};

/// An SVG element of this size, on white.
std::string svg_element(double width, double height, const std::string& content);

/// One SVG element with the charts in rows. `captions` are lines of text above them. All text is
/// escaped.
std::string render_charts(const std::vector<Chart>& charts, std::size_t columns,
                          const std::vector<std::string>& captions = {});

}  // namespace fsi_analytic
