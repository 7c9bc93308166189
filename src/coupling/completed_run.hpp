// The run of one participant, with the exact fields of the region that `couple` has played.
//
// The data that a participant writes cannot show how it applies those that it reads. Its fields
// can, and with the exact other side the diagnosis checks the interface as for a whole solver.
#pragma once

#include "norms/measurement.hpp"

namespace fsi_analytic {

class CompletedRun final : public Run {
 public:
  /// `mesh` covers the `played` region. Its exact fields have the instants that were measured.
  CompletedRun(const Measurement& participant, Region played, const Mesh& mesh);

  [[nodiscard]] const std::vector<RunSeries>& series() const override { return series_; }
  [[nodiscard]] const QuantitySources& quantities() const override { return quantities_; }
  [[nodiscard]] Snapshot read(std::size_t series, std::size_t step) const override;

 private:
  std::shared_ptr<const Run> participant_;
  std::vector<RunSeries> series_;  ///< The last is the exact one.
  QuantitySources quantities_;
};

}  // namespace fsi_analytic
