// A measured flow rate: two columns of a table.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace fsi_analytic {

struct Waveform {
  std::vector<double> times;  ///< Increasing
  std::vector<double> values;
  std::vector<std::string>
      notes;  ///< On which columns and rows were taken, where that is not plain
};

/// Any lines of text may stand above the numbers. SimVascular's first line, which holds the number
/// of rows and of Fourier modes, is passed over. `columns` is "TIME,FLOW", each a heading or a
/// number from 1. If it is empty, the headings or the values must tell.
Waveform parse_waveform(std::string_view bytes, const std::string& columns = "");

}  // namespace fsi_analytic
