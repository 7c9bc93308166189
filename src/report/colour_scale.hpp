// Colours that stand for numbers, in the pictures of the domain.
#pragma once

#include <array>
#include <string>

namespace fsi_analytic {

/// Returns white for a share of 0, and the colour with these red, green and blue values for 1.
std::string blend(const std::array<double, 3>& full, double share);

inline double share_of(double value, double peak) { return peak > 0 ? value / peak : 0; }

/// Returns the SVG elements of a key that starts at `x`. `colour` gets a value's share of `high`.
std::string colour_bar(double x, const std::string& label, double low, double high,
                       std::string (*colour)(double));

}  // namespace fsi_analytic
