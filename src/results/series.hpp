// A solver's result files, sorted into time series.
#pragma once

#include "formats/dataset.hpp"

namespace fsi_analytic {

struct FileSeries {
  std::string name;
  std::vector<StoredStep> steps;
  std::vector<Path> indexes;  ///< The files that list the steps.
  /// The step numbers and the times that the files' names hold. Each list has an entry for every
  /// step, or else it is empty.
  std::vector<double> named_numbers;
  std::vector<double> named_times;
  double time_resolution = 0;      ///< The unit of the last decimal of those times.
  bool has_free_pressure = false;  ///< They were converted from results that say so.
};

/// Each path is a file or a folder. An index is one series, and so are files whose names differ in
/// their step or time, or the indexes of a run and its restarts. A mesh among them is left out.
std::vector<FileSeries> find_series(const std::vector<Path>& paths, Warnings& warnings);

/// Returns the folder itself if it holds results, and otherwise the highest folders below it that
/// do.
std::vector<Path> folders_with_results(const Path& folder);

/// Reads a step so that all cells with fields are in its blocks, each named after its file. A file
/// that cannot be read for its NaN counts as the solver's failure, and not as bad input.
Dataset read_result(const StoredStep& step, KnownMeshes& known = KnownMeshes::none());

}  // namespace fsi_analytic
