// Takes part in a coupling: writes the exact data, and records what the partner answers.
#pragma once

#include <filesystem>

#include "coupling/exact_interface.hpp"
#include "parallel/threads.hpp"

namespace fsi_analytic {

struct TimeWindow {
  double start;
  double end;
  VertexValues answer;  ///< The partner's data at the end, once the window has converged
  int iterations = 1;
};

/// Sums of squares over the vertices and windows, from the iterations of an implicit scheme. There
/// is none where the scheme does not show it.
struct IterationEvidence {
  /// Between two answers to the same data, which a right checkpoint makes equal
  std::optional<double> repetition;
  /// Between the answers to our data of the window's start and to those of its end
  std::optional<double> response;
};

struct Transcript {
  std::vector<TimeWindow> windows;
  IterationEvidence iterations;
};

struct PlayOptions {
  std::filesystem::path configuration;
  std::string library;   ///< If it is empty, preCICE is searched for.
  double timeout = 120;  ///< The seconds for which we wait for the partner at any one time
};

/// preCICE's time 0 is the first of `times`, whose steps are used if we are to set the windows.
/// Throws FailedCheck if the partner stays away or ends early.
Transcript play(const Role& role, const ExactInterface& exact, const std::vector<double>& times,
                const PlayOptions& options, const Progress& progress);

double sum_of_squares(const VertexValues& values);

}  // namespace fsi_analytic
