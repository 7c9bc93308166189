// A run that is held in memory.
#pragma once

#include "run/run.hpp"

namespace fsi_analytic {

class ArrayRun final : public Run {
 public:
  /// The mesh has undeformed coordinates, and may cover one region or both. Of the options, those
  /// that say how files are to be read have no effect.
  ArrayRun(std::string run_name, LoadedCase solved, const Mesh& mesh, ErrorOptions measuring = {});

  /// Adds a later instant. Each field has values for all nodes, or all cells, of the whole mesh,
  /// and only those in its own region are used. A mesh_displacement moves the fluid's nodes.
  void add_step(double time, std::vector<FieldValues> fields);

  [[nodiscard]] const std::vector<RunSeries>& series() const override { return series_; }
  [[nodiscard]] const QuantitySources& quantities() const override { return quantities_; }
  [[nodiscard]] Snapshot read(std::size_t series, std::size_t step) const override;

 private:
  std::vector<RunSeries> series_;
  QuantitySources quantities_;
  std::vector<Mesh> steps_;  ///< They hold only the arrays.
};

}  // namespace fsi_analytic
