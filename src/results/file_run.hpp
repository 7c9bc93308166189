// A run that lies in a solver's files.
#pragma once

#include "results/matching.hpp"
#include "results/opened_series.hpp"

namespace fsi_analytic {

class FileRun final : public Run {
 public:
  /// Each path is a file or a folder. Two steps of each series are read to find its fields.
  FileRun(std::string run_name, const std::vector<Path>& paths, LoadedCase solved,
          ErrorOptions reading);
  FileRun(const FileRun&) = delete;
  FileRun& operator=(const FileRun&) = delete;

  [[nodiscard]] const std::vector<RunSeries>& series() const override { return series_; }
  [[nodiscard]] const QuantitySources& quantities() const override { return quantities_; }
  [[nodiscard]] Snapshot read(std::size_t series, std::size_t step) const override;
  [[nodiscard]] Warnings warnings() const override { return warnings_; }
  [[nodiscard]] std::vector<std::string> files() const override;

 private:
  void open_series(const std::vector<Path>& paths);
  void adopt(const StatedConventions& stated);
  void require_step_for_shifts() const;
  void adopt_frames();
  void match_quantities();
  void check_stress();
  void settle_stress_layout();
  void find_partial_fields();
  /// Reads a step as if no quantity had a shift of its own.
  [[nodiscard]] Snapshot read_unshifted(std::size_t series, std::size_t step) const;
  [[nodiscard]] DiscreteFields fields_on(const Subdomain& subdomain, std::size_t series,
                                         double time, const Dataset& dataset) const;
  [[nodiscard]] std::vector<Quantity> missing_in(const Snapshot& snapshot, std::size_t series,
                                                 const Dataset& dataset) const;
  [[nodiscard]] Omissions omissions_in(const Snapshot& snapshot, std::size_t series,
                                       const Dataset& dataset) const;

  KnownMeshes known_meshes_;
  std::vector<OpenedSeries> opened_;
  std::vector<RunSeries> series_;
  QuantitySources quantities_;
  std::vector<Quantity> not_found_;  ///< Those that the user has turned off are not among them.
  Omissions partial_fields_;
  Warnings warnings_;
};

}  // namespace fsi_analytic
