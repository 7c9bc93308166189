// One series of result files, once its times, its mesh and its arrays have been found.
#pragma once

#include "results/timeline.hpp"
#include "run/run.hpp"

namespace fsi_analytic {

class OpenedSeries {
 public:
  /// Reads the first step. `number` is the series' place in the run, which must outlive it, as must
  /// the known meshes.
  OpenedSeries(FileSeries files, std::size_t number, const Run& run, KnownMeshes& known_meshes,
               Warnings& warnings);

  /// Adds the arrays of a later step, since an initial state often lacks some, such as the
  /// pressure.
  void survey_later_step();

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
  void add_arrays(const RunMesh& mesh, const Dataset& dataset);

  FileSeries files_;
  std::size_t number_;
  const Run* run_;
  KnownMeshes* known_meshes_;
  std::optional<Timeline> timeline_;
  std::shared_ptr<const RunMesh> first_mesh_;
  std::vector<Path> first_files_;
  std::vector<Source> arrays_;
  std::vector<std::vector<Source>> arrays_by_subdomain_;
  bool is_from_svmultiphysics_ = false;
};

}  // namespace fsi_analytic
