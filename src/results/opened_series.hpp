// One series of result files, once its times, its mesh and its arrays have been found.
#pragma once

#include "results/timeline.hpp"
#include "run/run.hpp"

namespace fsi_analytic {

class OpenedSeries {
 public:
  /// Reads the first step, and a later one, since an initial state often lacks some fields, such as
  /// the pressure. The run must outlive the series, as must the known meshes.
  OpenedSeries(FileSeries files, const Run& run, KnownMeshes& known_meshes, Warnings& warnings);

  [[nodiscard]] const std::string& name() const { return files_.name; }
  [[nodiscard]] const StatedConventions& conventions() const { return conventions_; }
  /// The time from the first step to the second; NaN if there is only one.
  [[nodiscard]] double spacing() const { return spacing_; }
  /// Whether any node lies elsewhere in the later step than in the first.
  [[nodiscard]] bool has_moving_nodes() const { return std::ranges::count(has_moved_, true) > 0; }

  /// Divides the first step's cells into subdomains, and lists the arrays. All functions below need
  /// that. `number` is the series' place in the run.
  void survey(std::size_t number, Warnings& warnings);

  /// Whether the nodes on a support move. There is no answer if the series has no cells there, or
  /// no two steps on the same cells.
  [[nodiscard]] std::optional<bool> moves(Support support) const;

  [[nodiscard]] RunSeries summary() const;
  [[nodiscard]] std::string label(std::size_t step) const { return files_.steps[step].label(); }
  /// Those that it is known to consist of, without reading every step.
  [[nodiscard]] std::vector<std::string> files() const;

  [[nodiscard]] Dataset load(std::size_t step) const;
  /// Returns nothing if the series has no step at this time.
  [[nodiscard]] std::optional<Dataset> load_at(double time, std::size_t likely_step) const;
  [[nodiscard]] double time_of(std::size_t step, const Dataset& dataset, Warnings& warnings) const;

  [[nodiscard]] bool has_first_mesh(const Dataset& dataset) const;
  /// Divides a step's cells into subdomains, unless they are those of the first step.
  [[nodiscard]] std::shared_ptr<const RunMesh> mesh_of(const Dataset& dataset, double time) const;

  /// The later one of the two steps that were read, if it could be read.
  [[nodiscard]] std::size_t surveyed_step() const { return surveyed_step_; }
  /// The arrays that could be fields, from the first and the surveyed step.
  [[nodiscard]] const std::vector<Source>& arrays() const { return arrays_; }
  /// Whether one of these steps has a source on a subdomain of the first mesh.
  [[nodiscard]] bool has_on(std::size_t subdomain, const Source& source) const {
    return source.is_within(arrays_by_subdomain_[subdomain]);
  }
  /// The arrays of a step that are not among arrays(), and the vectors that they make.
  [[nodiscard]] std::vector<Source> new_arrays(const RunMesh& mesh, const Dataset& dataset) const;
  /// Whether the first step has the arrays by which svMultiPhysics's FSI results are known.
  [[nodiscard]] bool is_from_svmultiphysics() const { return is_from_svmultiphysics_; }

 private:
  [[nodiscard]] std::vector<Source> list_arrays(const RunMesh& mesh, const Dataset& dataset) const;
  void sample_later_step();
  void find_moving_nodes(const Dataset& first, const Dataset& later);
  void add_arrays(const RunMesh& mesh, const Dataset& dataset);

  FileSeries files_;
  std::size_t number_ = 0;
  const Run* run_;
  KnownMeshes* known_meshes_;
  std::optional<Timeline> timeline_;
  StatedConventions conventions_;
  std::size_t surveyed_step_ = 0;
  double spacing_ = std::nan("");
  /// The first step and the later one, each with its time. survey() lets go of them.
  std::vector<std::pair<double, Dataset>> samples_;
  std::vector<bool> has_moved_;  ///< For the nodes of all blocks, one block after another
  std::vector<std::size_t> first_node_of_block_;
  std::shared_ptr<const RunMesh> first_mesh_;
  std::vector<Path> first_files_;
  std::vector<Source> arrays_;
  std::vector<std::vector<Source>> arrays_by_subdomain_;
  bool is_from_svmultiphysics_ = false;
};

}  // namespace fsi_analytic
