// A measured curve: a table of two columns, time and value.
#pragma once

#include <string_view>
#include <vector>

namespace fsi_analytic {

struct Waveform {
  std::vector<double> times;  ///< Increasing
  std::vector<double> values;
};

/// Any lines of text may stand above the numbers. SimVascular's first line, which holds the number
/// of rows and of Fourier modes, is passed over.
Waveform parse_waveform(std::string_view bytes);

}  // namespace fsi_analytic
