// What is kept of one step of one series once it has been read.
#pragma once

#include "norms/probe.hpp"
#include "norms/sums.hpp"
#include "results/result.hpp"

namespace fsi_analytic {

struct Measured {
  Sums sums;
  Sums at_sites;  ///< See Comparison.
  CellSizes sizes;
  double rounding = 0;
  int degree = 0;
  bool is_zero = true;
};

struct StepErrors {
  double time = 0;
  std::map<Quantity, Measured> quantities;
  std::vector<Probe> probes;
  std::map<Quantity, std::string> failures;
  Warnings warnings;
  std::vector<std::string> sources;
  std::vector<Quantity> missing;  ///< See Snapshot.
  Omissions omissions;
};

StepErrors measure_step(const Result& result, std::size_t series, std::size_t step,
                        bool with_probes);

/// To and from bytes, which ranks can exchange.
std::string pack(const StepErrors& errors);
StepErrors unpack(const std::string& bytes);

}  // namespace fsi_analytic
