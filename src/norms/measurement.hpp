// The errors of a whole run.
#pragma once

#include "norms/error_report.hpp"
#include "norms/probe.hpp"
#include "parallel/ranks.hpp"
#include "run/run.hpp"

namespace fsi_analytic {

/// A step that lies in the window of time, and has all its fields.
struct CountedStep {
  std::size_t series;
  std::size_t step;
  double time;
  double pressure_constant;  ///< What --free-pressure has taken off its pressures.
};

/// A run's errors, with all that a closer look at them needs.
struct Measurement {
  [[nodiscard]] std::vector<std::filesystem::path> paths() const {
    return {files.begin(), files.end()};
  }

  ErrorReport report;
  std::shared_ptr<const Run> run;  ///< It is null if only a stored report is left of the run.
  std::vector<CountedStep> steps;
  std::map<Quantity, std::vector<Probe>> probes;  ///< A dozen instants of each finite quantity.
  std::vector<std::string> files;                 ///< Every file that belongs to the run.
};

/// Reads each step once, and shares the steps among the ranks and threads. Of each step, only its
/// row of the report is kept.
Measurement measure_errors(std::shared_ptr<const Run> run, Ranks& ranks, const Progress& progress);

}  // namespace fsi_analytic
