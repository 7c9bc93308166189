// What is kept of one step of one series once it has been read.
#pragma once

#include "norms/comparison.hpp"
#include "norms/probe.hpp"
#include "run/run.hpp"

namespace fsi_analytic {

/// The members that Snapshot has too are copied from it.
struct StepErrors {
  double time = 0;
  std::string label;
  std::vector<Quantity> missing;
  Omissions omissions;
  Warnings warnings;
  std::vector<std::string> files;
  std::map<Quantity, FieldError> quantities;
  std::vector<Probe> probes;
  std::map<Quantity, std::string> failures;  ///< Why a quantity has no finite error.
};

StepErrors measure_step(const Run& run, std::size_t series, std::size_t step, bool with_probes);

/// These convert to and from bytes, which MPI ranks can exchange.
std::string pack(const StepErrors& errors);
StepErrors unpack(const std::string& bytes);

}  // namespace fsi_analytic
