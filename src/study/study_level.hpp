// One level of `study`: its inputs, and the jobs that run the solver on them.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "study/level_folder.hpp"
#include "study/level_results.hpp"
#include "study/levels.hpp"
#include "study/listener.hpp"
#include "study/placeholders.hpp"
#include "study/processes.hpp"
#include "verification/verification.hpp"

namespace fsi_analytic {

/// What is the same for all levels.
struct LevelRecipe {
  /// One text that stands for the commands. It is empty if there are none.
  [[nodiscard]] std::string all_commands() const;
  /// Whether a command has this placeholder, its variable, or the name of its file.
  [[nodiscard]] bool names_mesh(const std::string& placeholder) const;
  /// Whether each level also gets a mesh of each region.
  [[nodiscard]] bool meshes_regions() const;

  MeshFileOptions mesh;
  std::string mesh_format = "vtu";
  std::string export_format;
  std::vector<std::string> commands;  ///< They run side by side.
  std::vector<std::string> result_patterns;
  bool matching = false;  ///< The regions' own meshes share their nodes on the interface.
  std::string precice;    ///< The content of a configuration of preCICE, if there is one
};

/// The values of --export: "eval", and the formats of `export` that take a mesh file.
std::vector<std::string> level_export_formats();

/// What an earlier call has left of a level with the same inputs and command.
enum class Earlier {
  nothing,
  finished_run,  ///< That call ran the solver itself, with success.
  prepared_job,  ///< The user has started the job, or has put results there.
};

class StudyLevel {
 public:
  /// `number` counts from 1. Nothing is written yet. The recipe must outlive the object.
  StudyLevel(const Path& study_folder, int number, const LevelSize& size, const LoadedCase& loaded,
             const LevelRecipe& recipe);

  /// Such as "level-2".
  [[nodiscard]] std::string name() const { return folder_.path().filename().string(); }
  /// Such as "refinement 2, 45 steps".
  [[nodiscard]] std::string describe() const;
  [[nodiscard]] bool is_for_these_inputs() const {
    return folder_.is_for(inputs_, recipe_->all_commands());
  }
  [[nodiscard]] Earlier earlier() const;
  /// Why a prepared job cannot be judged, such as "has not finished". It is empty if the job can
  /// be.
  [[nodiscard]] std::string failure_of_prepared_job() const;
  /// Whether the job's exit status is known. Nothing records it if the user runs the solver by
  /// hand.
  [[nodiscard]] bool has_status() const;

  /// Refuses a level whose inputs the user has edited, since they would be written again.
  void require_replaceable(bool is_to_be_prepared) const;
  /// Clears the results, and writes the case, the meshes, the export and the configuration.
  void write_inputs(LevelFolder::State state, const Listener& listener);
  [[nodiscard]] JobGroup jobs() const;

  /// Measures the results, and refuses any that were there before the run.
  [[nodiscard]] LevelResults measure(const ErrorOptions& reading, const Listener& listener) const;
  /// Their number in each region of the meshes that the commands take.
  [[nodiscard]] std::array<std::size_t, 2> cells() const;
  /// `judged` is set if the solver has only that region.
  [[nodiscard]] GivenMesh given_mesh(std::optional<Region> judged) const;

  [[nodiscard]] const LevelSize& size() const { return size_; }
  [[nodiscard]] LevelFolder& folder() { return folder_; }
  [[nodiscard]] const LevelFolder& folder() const { return folder_; }

 private:
  [[nodiscard]] std::string identity() const;
  [[nodiscard]] MeshSpec mesh_of(Region region) const;
  void write_meshes();
  [[nodiscard]] bool lies_on_our_mesh(const ErrorReport& run, Region region) const;
  [[nodiscard]] Measurement measure_fields(std::vector<Path> paths, ErrorOptions reading,
                                           const Listener& listener) const;

  const LevelRecipe* recipe_;
  LevelSize size_;
  LoadedCase loaded_;  ///< It has this level's times.
  Placeholders placeholders_;
  LevelFolder folder_;
  std::string inputs_;  ///< A text that stands for the case, the mesh and the export.
};

}  // namespace fsi_analytic
