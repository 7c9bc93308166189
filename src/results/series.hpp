// A solver's result files, sorted into time series.
#pragma once

#include "formats/dataset.hpp"

namespace fsi_analytic {

struct Step {
  /// The blocks and overlays that have cells, as blocks, each named after its file. A file that is
  /// unreadable for its NaN is the solver's failure, not bad input.
  [[nodiscard]] Dataset read(KnownMeshes& known = KnownMeshes::none()) const;
  [[nodiscard]] std::string label() const { return stored.label(); }

  StoredStep stored;
  std::optional<double> number;      ///< In the file's name
  std::optional<double> named_time;  ///< Likewise
};

struct Series {
  std::string name;
  std::vector<Step> steps;
  std::vector<Path> indexes;   ///< The files that list the steps
  double time_resolution = 0;  ///< Of the times in the names
};

/// Each path is a file or a folder. An index is one series, and so are files whose names differ in
/// their step or time, or the indexes of a run and its restarts. A mesh among them is left out.
std::vector<Series> find_series(const std::vector<Path>& paths, Warnings& warnings);

}  // namespace fsi_analytic
