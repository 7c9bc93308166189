// The pressure drop that drives a measured flow rate through the shear family.
#pragma once

#include "formats/csv/waveform.hpp"
#include "fsi_analytic/solution.hpp"

namespace fsi_analytic {

struct FlowFit {
  std::vector<Harmonic> harmonics;  ///< Of the pressure drop, with the steady one
  double rms_misfit;                ///< Over the samples, relative to the largest flow rate
  double largest_misfit;
};

/// The span of the times if the last row repeats the first, and otherwise one mean step more.
double period_of(const Waveform& flow, bool last_repeats_first);

/// Whether the first and the last flow rate are the same.
bool is_closed(const Waveform& flow);

/// By least squares. `parameters` give the geometry, the materials and the period. By default
/// there are ten harmonics, or as many as the samples determine.
FlowFit fit_flow_rate(const Waveform& flow, const Parameters& parameters,
                      std::optional<int> harmonics);

}  // namespace fsi_analytic
