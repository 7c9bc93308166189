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

class StudyLevel {
 public:
  /// `number` counts from 1. Nothing is written yet. The recipe must outlive the object.
  StudyLevel(const Path& study_folder, int number, const LevelSize& size, const LoadedCase& loaded,
             const LevelRecipe& recipe);

  /// Such as "refinement 2, 45 steps".
  [[nodiscard]] std::string describe() const;
  /// Whether the folder has results of these very inputs, from a run that did not fail.
  [[nodiscard]] bool has_results() const;
  /// Refuses a level whose inputs the user has edited, since they would be written again.
  void require_replaceable(bool is_to_be_prepared) const;
  /// Clears the results, and writes the case, the mesh and the export.
  void write_inputs(LevelFolder::State state, const Listener& listener);
  [[nodiscard]] ShellJob job() const;
  /// There is no step if the case has one instant.
  [[nodiscard]] std::optional<double> dt() const;

  [[nodiscard]] const LoadedCase& loaded() const { return loaded_; }
  [[nodiscard]] LevelFolder& folder() { return folder_; }

 private:
  const LevelRecipe* recipe_;
  LoadedCase loaded_;  ///< It has this level's times.
  Placeholders placeholders_;
  LevelFolder folder_;
  MeshSpec spec_;
  std::string inputs_;  ///< A text that stands for the case, the mesh and the export.
};

}  // namespace fsi_analytic
