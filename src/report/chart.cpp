#include "report/chart.hpp"

#include <fmt/format.h>

#include "report/axis.hpp"
#include "support/escape.hpp"
#include "support/text.hpp"

namespace fsi_analytic {
namespace {

constexpr double left = 78;
constexpr double top = 30;
constexpr double frame_width = 330;
constexpr double frame_height = 240;
constexpr double bottom = top + frame_height;
constexpr double panel_width = left + frame_width + 22;
constexpr double legend_top = bottom + 58;
constexpr double legend_line = 16;

/// Okabe and Ito's colours, which colour-blind readers can tell apart.
std::string_view colour_of(const Line& line) {
  return std::array{"#0072b2", "#d55e00", "#009e73", "#cc79a7",
                    "#e69f00", "#56b4e9", "#000000", "#888888"}[line.colour % 8];
}

std::string stroke_of(const Line& line) {
  return fmt::format(R"(fill="none" stroke="{}" stroke-width="1.6" stroke-linejoin="round"{})",
                     colour_of(line), line.dashed ? R"( stroke-dasharray="5 3")" : "");
}

std::size_t legend_columns(const Chart& chart) {
  std::size_t longest = 0;
  for (const Line& line : chart.lines) longest = std::max(longest, line.label.size());
  return std::clamp<std::size_t>(static_cast<std::size_t>(frame_width) / (36 + 6 * longest), 1, 4);
}

double panel_height(const Chart& chart) {
  const auto labels = static_cast<double>(
      std::ranges::count_if(chart.lines, [](const Line& line) { return !line.label.empty(); }));
  return legend_top + legend_line * std::ceil(labels / static_cast<double>(legend_columns(chart)));
}

/// Without the points that cannot be drawn.
Chart drawable(Chart chart) {
  for (Line& line : chart.lines) {
    line.hollow.resize(line.points.size());
    for (std::size_t i = line.points.size(); i-- > 0;) {
      const auto [x, y] = line.points[i];
      if (std::isfinite(x + y) && (!chart.logarithmic[0] || x > 0) &&
          (!chart.logarithmic[1] || y > 0))
        continue;
      line.points.erase(line.points.begin() + static_cast<std::ptrdiff_t>(i));
      line.hollow.erase(line.hollow.begin() + static_cast<std::ptrdiff_t>(i));
    }
  }
  std::erase_if(chart.slopes,
                [&](const auto& slope) { return chart.lines[slope.first].points.size() < 2; });
  return chart;
}

/// Whether a line on logarithmic axes passes through the heights `y` at `x`.
bool passes(const Line& line, double x, const Range& y) {
  for (std::size_t i = 1; i < line.points.size(); ++i) {
    const auto [x0, y0] = line.points[i - 1];
    const auto [x1, y1] = line.points[i];
    const double share = std::log(x / x0) / std::log(x1 / x0);
    const double height = y0 * std::pow(y1 / y0, share);
    if (share >= 0 && share <= 1 && height >= y.low && height <= y.high) return true;
  }
  return false;
}

/// The triangle that shows a reference slope.
struct SlopeMark {
  Line::Point low;
  Line::Point high;
  bool above;
};

/// Beside the last two points of its line: below them, unless another line is in the way.
SlopeMark slope_mark(const Chart& chart, const Line& line, double order) {
  const Line::Point from = line.points[line.points.size() - 2];
  const Line::Point to = line.points.back();
  const double ratio = from[0] / to[0];
  const auto [lower, upper] = std::minmax({to[1], from[1] / std::pow(ratio, order)});
  const auto at = [&](double base, double share) {
    return Line::Point{to[0] * std::pow(ratio, share), base * std::pow(ratio, share * order)};
  };
  const double below = lower / 1.5;
  const bool blocked = std::ranges::any_of(chart.lines, [&](const Line& other) {
    return std::ranges::any_of(std::array{0.1, 0.4, 0.7, 0.85}, [&](double share) {
      const auto [x, y] = at(below, share);
      return &other != &line && passes(other, x, {at(below, 0.1)[1] / 1.2, y * 1.2});
    });
  });
  if (blocked) return {at(1.5 * upper, 0.2), at(1.5 * upper, 0.8), true};
  return {at(below, 0.1), at(below, 0.7), false};
}

Range extent_along(const Chart& chart, std::size_t k) {
  Range range;
  for (const Line& line : chart.lines) {
    for (const Line::Point& point : line.points) range.add(point[k]);
  }
  for (const auto& [line, order] : chart.slopes) {
    const SlopeMark mark = slope_mark(chart, chart.lines[line], order);
    range.add((mark.above ? mark.high : mark.low)[k]);
  }
  return range;
}

class Panel {
 public:
  explicit Panel(const Chart& chart)
      : chart_(drawable(chart)),
        x_(extent_along(chart_, 0), chart.logarithmic[0], chart.logarithmic[0]),
        y_(extent_along(chart_, 1), chart.logarithmic[1], true) {}

  std::string draw() {
    if (chart_.band) draw_band(*chart_.band);
    draw_axes();
    for (const Line& line : chart_.lines) draw_line(line);
    for (const auto& [line, order] : chart_.slopes) draw_slope(chart_.lines[line], order);
    draw_legend();
    return svg_;
  }

 private:
  template <class... Args>
  void add(fmt::format_string<Args...> element, Args&&... args) {
    svg_ += fmt::format(element, std::forward<Args>(args)...) + "\n";
  }
  void add_text(double x, double y, std::string_view anchor, const std::string& content,
                std::string_view more = "") {
    add(R"(<text x="{:.1f}" y="{:.1f}" text-anchor="{}"{}>{}</text>)", x, y, anchor, more, content);
  }

  [[nodiscard]] double across(double x) const { return left + frame_width * x_.fraction(x); }
  [[nodiscard]] double down(double y) const { return bottom - frame_height * y_.fraction(y); }

  void draw_band(const Chart::Band& band) {
    const double from = std::max(left, across(band.span.low));
    const double to = std::min(left + frame_width, across(band.span.high));
    add(R"(<rect x="{:.1f}" y="{}" width="{:.1f}" height="{}" fill="#f1ede6"/>)", from, top,
        to - from, frame_height);
    if (to - from > 34)
      add_text(to - 4, top + 13, "end", escape_xml(band.label),
               R"( fill="#7a6f5c" font-size="11")");
  }

  void draw_axes() {
    for (const auto& [value, label] : x_.ticks) {
      add(R"(<path d="M{:.1f} {}v{}" stroke="{}"/>)", across(value), bottom,
          label.empty() ? -3 : -frame_height, label.empty() ? "#444" : "#e2e2e2");
      if (!label.empty()) add_text(across(value), bottom + 17, "middle", label);
    }
    for (const auto& [value, label] : y_.ticks) {
      add(R"(<path d="M{} {:.1f}h{}" stroke="{}"/>)", left, down(value),
          label.empty() ? 3 : frame_width, label.empty() ? "#444" : "#e2e2e2");
      if (!label.empty()) add_text(left - 6, down(value) + 4, "end", label);
    }
    add(R"(<rect x="{}" y="{}" width="{}" height="{}" fill="none" stroke="#444"/>)", left, top,
        frame_width, frame_height);
    add_text(left + frame_width / 2, top - 10, "middle", escape_xml(chart_.title),
             R"( font-size="13" font-weight="bold")");
    add_text(left + frame_width / 2, bottom + 36, "middle", escape_xml(chart_.x_label) + x_.factor);
    add_text(-(top + frame_height / 2), 20, "middle", escape_xml(chart_.y_label) + y_.factor,
             R"svg( transform="rotate(-90)")svg");
  }

  void draw_line(const Line& line) {
    std::string points;
    for (const auto& [x, y] : line.points)
      points += fmt::format("{:.1f},{:.1f} ", across(x), down(y));
    add(R"(<polyline points="{}" {}/>)", points, stroke_of(line));
    for (std::size_t i = 0; line.markers && i < line.points.size(); ++i) {
      add(R"(<circle cx="{:.1f}" cy="{:.1f}" r="3.2" stroke-width="1.4" stroke="{}" fill="{}"/>)",
          across(line.points[i][0]), down(line.points[i][1]), colour_of(line),
          line.hollow[i] ? "white" : colour_of(line));
    }
  }

  void draw_slope(const Line& line, double order) {
    const SlopeMark mark = slope_mark(chart_, line, order);
    const auto [tip, end] =
        mark.above ? std::pair(mark.high, mark.low) : std::pair(mark.low, mark.high);
    add(R"(<path d="M{:.1f} {:.1f}H{:.1f}V{:.1f}z" fill="none" stroke="{}" stroke-width="0.9"/>)",
        across(tip[0]), down(tip[1]), across(end[0]), down(end[1]), colour_of(line));
    add_text(across(end[0]) + (mark.above ? -4 : 4), (down(tip[1]) + down(end[1])) / 2 + 4,
             mark.above ? "end" : "start", fmt::format("{:g}", order), R"( fill="#333")");
  }

  void draw_legend() {
    const std::size_t columns = legend_columns(chart_);
    std::size_t entry = 0;
    for (const Line& line : chart_.lines) {
      if (line.label.empty()) continue;
      const std::size_t row = entry / columns;
      const double x = left + frame_width * static_cast<double>(entry++ % columns) /
                                  static_cast<double>(columns);
      const double y = legend_top + legend_line * static_cast<double>(row) - 4;
      add(R"(<path d="M{:.1f} {}h20" {}/>)", x, y - 4, stroke_of(line));
      add_text(x + 25, y, "start", escape_xml(line.label), R"( font-size="11")");
    }
  }

  Chart chart_;
  Axis x_;
  Axis y_;
  std::string svg_;
};

/// Lines that fit this width, broken between words.
std::vector<std::string> wrapped(const std::string& text, double width) {
  constexpr double letter_width = 6.2;  // A generous mean at our font size
  std::vector<std::string> lines(1);
  for (const std::string& word : split(text, ' ')) {
    if (letter_width * static_cast<double>(lines.back().size() + word.size()) > width)
      lines.emplace_back();
    lines.back() += (lines.back().empty() ? "" : " ") + word;
  }
  return lines;
}

}  // namespace

std::string render_charts(const std::vector<Chart>& charts, std::size_t columns,
                          const std::vector<std::string>& captions) {
  const double width =
      panel_width *
      static_cast<double>(captions.empty() ? std::min(columns, charts.size()) : columns);
  std::string panels;
  double row_top = 0;
  double height = 0;
  for (const std::string& caption : captions) {
    for (const std::string& line : wrapped(caption, width - 2 * legend_line)) {
      height += legend_line;
      panels += fmt::format("<text class=\"caption\" x=\"{}\" y=\"{}\">{}</text>\n", legend_line,
                            height, escape_xml(line));
    }
    height += legend_line / 2;
  }
  for (std::size_t i = 0; i < charts.size(); ++i) {
    if (i % columns == 0) row_top = height;
    height = std::max(height, row_top + panel_height(charts[i]));
    panels += fmt::format("<g transform=\"translate({} {})\">\n{}</g>\n",
                          panel_width * static_cast<double>(i % columns), row_top,
                          Panel(charts[i]).draw());
  }
  return svg_element(width, height, panels);
}

std::string svg_element(double width, double height, const std::string& content) {
  return fmt::format(
      R"(<svg xmlns="http://www.w3.org/2000/svg" width="{0}" height="{1}" viewBox="0 0 {0} {1}" font-family="Helvetica, Arial, sans-serif" font-size="12">)"
      "\n<rect width=\"100%\" height=\"100%\" fill=\"white\"/>\n{2}</svg>\n",
      width, height, content);
}

}  // namespace fsi_analytic
