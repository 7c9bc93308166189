// One level of `study`: its inputs, and the job that runs the solver on them.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "study/level_folder.hpp"
#include "study/levels.hpp"
#include "study/listener.hpp"
#include "study/placeholders.hpp"
#include "study/processes.hpp"
#include "verification/verification.hpp"

namespace fsi_analytic {

/// What is the same for all levels.
struct LevelRecipe {
  MeshFileOptions mesh;
  std::string mesh_format = "vtu";
  std::string export_format;
  std::string command;
  std::string result_pattern;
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
    return folder_.is_for(inputs_, recipe_->command);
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
  /// Clears the results, and writes the case, the mesh and the export.
  void write_inputs(LevelFolder::State state, const Listener& listener);
  [[nodiscard]] ShellJob job() const;

  /// Measures the results, and refuses any that were there before the run.
  [[nodiscard]] Measurement measure(ErrorOptions reading, const Listener& listener) const;
  [[nodiscard]] GivenMesh given_mesh() const;

  [[nodiscard]] const LevelSize& size() const { return size_; }
  [[nodiscard]] LevelFolder& folder() { return folder_; }
  [[nodiscard]] const LevelFolder& folder() const { return folder_; }

 private:
  [[nodiscard]] std::string identity() const;

  const LevelRecipe* recipe_;
  LevelSize size_;
  LoadedCase loaded_;  ///< It has this level's times.
  Placeholders placeholders_;
  LevelFolder folder_;
  std::string inputs_;  ///< A text that stands for the case, the mesh and the export.
};

}  // namespace fsi_analytic
