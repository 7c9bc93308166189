#include "report/colour_scale.hpp"

#include <fmt/format.h>
#include <algorithm>
#include <cmath>

namespace fsi_analytic {

std::string blend(const std::array<double, 3>& full, double share) {
  std::string text = "#";
  for (const double channel : full)
    text +=
        fmt::format("{:02x}", std::lround(std::lerp(255.0, channel, std::clamp(share, 0.0, 1.0))));
  return text;
}

std::string colour_bar(double x, const std::string& label, double low, double high,
                       std::string (*colour)(double)) {
  constexpr int bands = 20;
  constexpr double band_width = 10;
  std::string svg = fmt::format(R"(<text x="{}" y="14">{}</text>)", x, label);
  for (int i = 0; i < bands; ++i) {
    svg += fmt::format(R"(<rect x="{}" y="20" width="{}" height="10" fill="{}"/>)",
                       x + i * band_width, band_width + 0.5,
                       colour(share_of(std::lerp(low, high, (i + 0.5) / bands), high)));
  }
  return svg +
         fmt::format(
             R"(<text x="{}" y="44">{:.2g}</text><text x="{}" y="44" text-anchor="end">{:.2g}</text>)",
             x, low, x + bands * band_width, high) +
         "\n";
}

}  // namespace fsi_analytic
