#include "report/diagnosis_page.hpp"

#include "report/chart.hpp"
#include "report/colour_scale.hpp"
#include "report/diagnosis_report.hpp"
#include "support/escape.hpp"

namespace fsi_analytic {
namespace {

std::string label_at(double x, double y, const std::string& text, std::string_view more = "") {
  return fmt::format("<text x=\"{:.1f}\" y=\"{:.1f}\" {}>{}</text>\n", x, y, more,
                     escape_xml(text));
}

constexpr std::string_view centred = R"(text-anchor="middle")";
constexpr std::string_view flush_right = R"(text-anchor="end")";

/// Uncertainties differ by orders of magnitude. So the scale is logarithmic in the distance from 1,
/// on either side, and linear only very near it.
double place_of_factor(double factor) {
  constexpr double middle = 530;
  constexpr double half_width = 180;
  constexpr double linear_within = 1e-3;
  constexpr double widest = 2.5;
  const double offset = std::clamp(factor - 1, -widest, widest);
  return middle +
         half_width * std::asinh(offset / linear_within) / std::asinh(widest / linear_within);
}

std::string factor_bars(const std::vector<Factor>& factors) {
  constexpr double row_height = 20;
  const double foot = row_height * (static_cast<double>(factors.size()) + 0.5);
  std::string svg;
  for (const double tick : {0.0, 0.9, 0.99, 1.0, 1.01, 1.1, 2.0}) {
    svg += fmt::format(R"(<path d="M{:.1f} 4V{}" stroke="{}"/>)", place_of_factor(tick), foot,
                       tick == 1 ? "#444" : "#e2e2e2");
    svg += label_at(place_of_factor(tick), foot + 15, fmt::to_string(tick), centred);
  }
  double y = 0;
  for (const Factor& factor : factors) {
    y += row_height;
    svg += fmt::format(
        R"(<g class="factor" fill="{0}">{1}{2}<path d="M{3:.1f} {6}H{4:.1f}" stroke="{0}" )"
        R"(stroke-width="7" opacity="0.35"/><circle cx="{5:.1f}" cy="{6}" r="3"/></g>)",
        factor.is_wrong ? "#b3261e" : "#222", label_at(0, y, factor.name),
        label_at(335, y, value_with_uncertainty(factor, "±"), flush_right),
        place_of_factor(factor.value - factor.uncertainty),
        place_of_factor(factor.value + factor.uncertainty), place_of_factor(factor.value), y - 4);
  }
  return svg_element(720, foot + 24, svg);
}

std::string error_colour(double share) { return blend({179, 38, 30}, share); }

/// Draws the regions one above the other and undeformed, each with its own scale of colours.
std::string error_picture(const std::array<ErrorMap, 2>& maps) {
  constexpr double indent = 70;
  constexpr double width = 416;
  constexpr double height = 92;
  constexpr double patch_width = width / ErrorMap::columns;
  constexpr double patch_height = height / ErrorMap::rows;
  std::string patches;
  std::string keys;
  double foot = 16;
  double key_place = indent;
  for (const Region region : {Region::solid, Region::fluid}) {
    const ErrorMap& map = maps[slot(region)];
    if (!(map.whole.exact > 0)) continue;
    foot += height;
    const double largest = map.largest_relative_error();
    for (std::size_t column = 0; column < ErrorMap::columns; ++column) {
      for (std::size_t row = 0; row < ErrorMap::rows; ++row) {
        const double error = map.relative_error(column, row);
        patches += fmt::format(R"(<rect x="{}" y="{}" width="{}" height="{}" fill="{}"/>)",
                               indent + patch_width * static_cast<double>(column),
                               foot - patch_height * static_cast<double>(row + 1), patch_width,
                               patch_height,
                               std::isnan(error) ? "#ddd" : error_colour(share_of(error, largest)));
      }
    }
    patches +=
        fmt::format(R"(<rect x="{}" y="{}" width="{}" height="{}" fill="none" stroke="#444"/>)",
                    indent, foot - height, width, height);
    const bool is_fluid = region == Region::fluid;
    patches += label_at(indent + width + 6, foot - height / 2 + 4, is_fluid ? "fluid" : "wall");
    patches += label_at(indent - 6, foot + 4, is_fluid ? "axis" : "interface", flush_right);
    if (keys.empty())
      patches += label_at(indent - 6, foot - height + 4, is_fluid ? "interface" : "outer side",
                          flush_right);
    keys += colour_bar(key_place, traits(motion_of(region)).name + ", error in %", 0, 100 * largest,
                       error_colour);
    key_place += width / 2 + 8;
  }
  if (patches.empty()) return "";
  return svg_element(indent + width + 40, foot + 80,
                     patches + label_at(indent, foot + 17, "inlet") +
                         label_at(indent + width, foot + 17, "outlet", flush_right) +
                         fmt::format("<g transform=\"translate(0 {})\">{}</g>\n", foot + 28, keys));
}

}  // namespace

std::string factors_section(const Diagnosis& diagnosis) {
  const std::string heading = "<h2>What the solver really solves</h2>\n";
  const std::string residuals = diagnosis.residuals.empty() ? "" : residual_table(diagnosis).html();
  if (diagnosis.factors.empty()) {
    return fmt::format("{}<p>No factor is measured: {}.</p>\n{}", heading,
                       escape_xml(diagnosis.why_unmeasured), residuals);
  }
  return fmt::format(
      "{}<section>\n{}{}</section>\n<p>A dot is the factor by which the solver multiplies a term, "
      "and its bar is the uncertainty. A right solver has 1. The scale is stretched near 1.</p>\n",
      heading, factor_bars(diagnosis.factors), residuals);
}

std::string error_section(const Diagnosis& diagnosis) {
  Chart chart{"The error over time", "Time", "L2 error over the field's peak norm", {false, true}};
  for (const Region region : both_regions) {
    const std::vector<Line::Point>& history = diagnosis.history[slot(region)];
    if (history.size() > 1)
      chart.lines.push_back({traits(motion_of(region)).name, history, slot(region)});
  }
  const std::string map = error_picture(diagnosis.errors);
  if (map.empty() && chart.lines.empty()) return "";
  return fmt::format(
      "<h2>Where and when the finest run errs</h2>\n<section>\n{}{}</section>\n{}", map,
      chart.lines.empty() ? "" : render_charts({chart}, 1),
      map.empty()
          ? ""
          : "<p>The map is not to scale. A patch has the root mean square error over up to four "
            "instants and around the axis, relative to the field in its whole region.</p>\n");
}

}  // namespace fsi_analytic
