// The errors of a whole run.
#pragma once

#include "norms/error_report.hpp"
#include "norms/probe.hpp"
#include "parallel/ranks.hpp"
#include "results/result.hpp"

namespace fsi_analytic {

struct MeasuredStep {
  std::size_t series;
  std::size_t step;
  double time;
  double pressure_constant;  ///< What was taken off the pressures
};

struct Measurement {
  [[nodiscard]] std::vector<Path> source_paths() const { return {sources.begin(), sources.end()}; }

  ErrorReport report;
  std::vector<MeasuredStep> steps;
  std::map<Quantity, std::vector<Probe>> probes;  ///< At a dozen instants, if all values are finite
  std::vector<std::string> sources;               ///< Every file that was read
};

/// Reads each step once, sharing them among ranks and threads. Only the report's row is kept of
/// each.
Measurement measure_run(const Result& result, Ranks& ranks, const Progress& progress);

}  // namespace fsi_analytic
