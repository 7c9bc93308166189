// A time series in an output folder: a VTU file for each part at each step, and a PVD file that
// lists them.
#pragma once

#include "formats/vtk/series_index.hpp"
#include "formats/vtk/writer.hpp"
#include "output/output_folder.hpp"

namespace fsi_analytic {

struct StepContent {
  std::vector<FieldSource> fields;
  std::optional<Mesh> mesh;  ///< If the part has none of its own
};

/// Such as one region.
struct SeriesPart {
  std::string name;
  std::map<std::size_t, double> times;  ///< Of the steps to write, by their numbers
  std::size_t run_steps;                ///< In the whole run, which sets the digits in file names
  const Mesh* mesh;                     ///< Encoded once for all steps; null if each has its own.
  std::function<StepContent(std::size_t step)> content;
  std::optional<double> step_bytes;  ///< An estimate; by default, from encoding a sample of a step.
};

/// With as many digits as keep all steps in order.
std::string step_number(const SeriesPart& part, std::size_t step);

/// A run's times from step `first` on, by their numbers.
std::map<std::size_t, double> steps_from(std::size_t first, const std::vector<double>& times);

class SeriesWriter {
 public:
  /// Adds the series to the plan, and prepares the folder. `other_files` are written first, since
  /// each may be a long task for one thread. All ranks call it.
  SeriesWriter(OutputPlan plan, std::string index_name, std::vector<SeriesPart> parts,
               Encoding encoding, Ranks& ranks, std::vector<PlannedFile> other_files = {});
  SeriesWriter(const SeriesWriter&) = delete;
  SeriesWriter& operator=(const SeriesWriter&) = delete;

  /// Writes everything, shared among the ranks and threads, and finishes. All ranks call it.
  void write_all(const Progress& progress);

  /// For a run that goes step by step in one process. A step that no part has is passed over.
  void write_step(std::size_t step);

  /// Writes the index of the steps that are there.
  void finish();

  [[nodiscard]] const OutputFolder& folder() const { return *folder_; }

 private:
  [[nodiscard]] PlannedFile plan_step(std::size_t part, std::size_t step) const;
  void list_step(std::size_t part, std::size_t step);

  std::string index_name_;
  std::vector<SeriesPart> parts_;
  Encoding encoding_;
  Ranks* ranks_;
  std::vector<std::optional<VtuWriter>> writers_;  ///< By part, if it has a mesh
  std::vector<PlannedFile> files_;
  std::vector<PvdEntry> index_;
  std::optional<OutputFolder> folder_;
};

}  // namespace fsi_analytic
