#include "report/axis.hpp"

#include <fmt/format.h>

namespace fsi_analytic {
namespace {

std::string with_minus(const std::string& number) {
  return number.starts_with('-') ? "−" + number.substr(1) : number;
}

std::string power_of_ten(int exponent) {
  return fmt::format(R"(10<tspan dy="-5" font-size="9">{}</tspan>)",
                     with_minus(std::to_string(exponent)));
}

}  // namespace

Axis::Axis(Range data, bool is_logarithmic, bool padded)
    : logarithmic(is_logarithmic), range(data.empty() ? Range{1, 1} : data) {
  if (logarithmic) range = {std::log10(range.low), std::log10(range.high)};
  const double size = logarithmic ? 1 : std::max(std::abs(range.low), std::abs(range.high));
  double margin = padded ? 0.06 * range.width() : 0;
  if (range.width() <= 1e-12 * size) margin = size > 0 ? 0.1 * size : 1;
  if (logarithmic)
    margin = std::max(margin, (0.45 - range.width()) / 2);  // Wide enough for a label
  range = {range.low - margin, range.high + margin};
  logarithmic ? add_decades() : add_even_ticks();
}

double Axis::fraction(double value) const {
  return ((logarithmic ? std::log10(value) : value) - range.low) / range.width();
}

void Axis::add_decades() {
  const bool few = range.width() < 1.7;
  const int stride = static_cast<int>(range.width() / 7) + 1;
  for (int exponent = static_cast<int>(std::floor(range.low)); exponent <= range.high; ++exponent) {
    for (int digit = 1; digit <= (stride == 1 ? 9 : 1); ++digit) {
      const double value = digit * std::pow(10.0, exponent);
      if (fraction(value) < 0 || fraction(value) > 1) continue;
      std::string label;
      if (few && (digit == 1 || digit == 2 || digit == 5)) {
        label = std::abs(exponent) <= 3
                    ? fmt::format("{:g}", value)
                    : (digit == 1 ? "" : fmt::format("{}×", digit)) + power_of_ten(exponent);
      } else if (digit == 1 && exponent % stride == 0) {
        label = power_of_ten(exponent);
      }
      ticks.push_back({value, label});
    }
  }
}

void Axis::add_even_ticks() {
  const int magnitude =
      static_cast<int>(std::floor(std::log10(std::max(std::abs(range.low), std::abs(range.high)))));
  const int exponent = magnitude < -2 || magnitude > 3 ? magnitude : 0;
  if (exponent != 0) factor = " (×" + power_of_ten(exponent) + R"(<tspan dy="5">)</tspan>)";
  // Long labels need more room.
  const double rough = range.width() / (range.width() < 1e-3 * std::pow(10.0, magnitude) ? 3.5 : 7);
  const int step_exponent = static_cast<int>(std::floor(std::log10(rough)));
  const double leading = rough / std::pow(10.0, step_exponent);
  const double step = (leading > 5 ? 10 : leading > 2 ? 5 : 2) * std::pow(10.0, step_exponent);
  const int decimals = std::max(0, exponent - step_exponent - (leading > 5 ? 1 : 0));
  for (auto i = static_cast<std::int64_t>(std::ceil(range.low / step - 1e-6));
       static_cast<double>(i) <= range.high / step + 1e-6; ++i) {
    const double value = static_cast<double>(i) * step;
    ticks.push_back({value, i == 0 ? "0"
                                   : with_minus(fmt::format(
                                         "{:.{}f}", value / std::pow(10.0, exponent), decimals))});
  }
}

}  // namespace fsi_analytic
