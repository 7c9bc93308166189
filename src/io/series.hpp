// A solver's result files, sorted into time series.
#pragma once

#include "io/dataset.hpp"
#include "support/errors.hpp"

namespace fsi_analytic {

struct Step {
  /// The files, for a message.
  [[nodiscard]] std::string label() const;

  std::vector<Path> files;
  std::optional<double> time;    ///< If it is known without reading the files
  std::optional<double> number;  ///< In the name of a numbered file
  bool shares_file = false;      ///< With other steps
};

struct Series {
  std::string name;
  std::vector<Step> steps;
  std::vector<Path> indexes;  ///< The PVD or .series file
};

/// Each path is a PVD or .series file, a single result, or a folder of these. Files whose names
/// differ only in their last number make one series.
std::vector<Series> find_series(const std::vector<Path>& paths, Warnings& warnings);

/// The blocks of all the step's files, and the time that they state.
Dataset read_step(const Step& step);

}  // namespace fsi_analytic
