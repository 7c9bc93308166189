#include "study_level.hpp"

#include <algorithm>
#include <cctype>

#include "exports.hpp"
#include "output/atomic_file.hpp"
#include "support/escape.hpp"

namespace fsi_analytic {
namespace {

std::vector<std::string> input_names(const LevelRecipe& recipe) {
  std::vector<std::string> names{"case.json", "mesh." + recipe.mesh_format, "run.sh", "output.log"};
  if (const std::string_view data = written_format(names[1])->data_extension; !data.empty())
    names.push_back(fmt::format("mesh{}", data));
  return names;
}

Placeholders placeholders_of(const Path& folder, int number, const LevelSize& size,
                             const LevelRecipe& recipe) {
  const Path full = std::filesystem::absolute(folder).lexically_normal();
  const std::size_t steps = size.times.size() - 1;
  const double dt =
      steps == 0 ? 0 : (size.times.back() - size.times.front()) / static_cast<double>(steps);
  return {{"case", (full / "case.json").string()},
          {"mesh", (full / ("mesh." + recipe.mesh_format)).string()},
          {"out", (full / "out").string()},
          {"dt", fmt::to_string(dt)},
          {"steps", fmt::to_string(steps)},
          {"end", fmt::to_string(size.times.back())},
          {"refine", fmt::to_string(size.refine)},
          {"level", fmt::to_string(number)},
          {"here", std::filesystem::current_path().string()}};
}

MeshSpec refined(MeshSpec spec, int factor) {
  for (int* count : {&spec.axial_cells, &spec.fluid_cells, &spec.solid_cells, &spec.around_cells})
    *count = static_cast<int>(std::min(1e9, static_cast<double>(*count) * factor));
  spec.validate();
  return spec;
}

}  // namespace

StudyLevel::StudyLevel(const Path& study_folder, int number, const LevelSize& size,
                       const MeshSpec& coarsest, const LoadedCase& loaded,
                       const LevelRecipe& recipe)
    : recipe_(&recipe),
      loaded_{{loaded.description.parameters, size.times, loaded.description.description},
              loaded.solution},
      placeholders_(
          placeholders_of(study_folder / fmt::format("level-{}", number), number, size, recipe)),
      folder_(study_folder / fmt::format("level-{}", number),
              fill_pattern(recipe.result_pattern, placeholders_), input_names(recipe)),
      spec_(refined(coarsest, size.refine)),
      inputs_(fmt::format("{} {}: {} {} {} {} {} {} {} {}; {} {} {} {} {}", FSI_ANALYTIC_VERSION,
                          to_json(loaded_.description), slot(spec_.part), spec_.simplices,
                          spec_.crossed, spec_.serendipity ? "2s" : std::to_string(spec_.order),
                          spec_.axial_cells, spec_.fluid_cells, spec_.solid_cells,
                          spec_.around_cells, recipe.region ? name(*recipe.region) : "both",
                          recipe.no_boundaries, slot(recipe.encoding), recipe.mesh_format,
                          recipe.export_format)) {}

std::string StudyLevel::describe() const {
  return fmt::format("refinement {}, {}", placeholders_.at("refine"),
                     counted(loaded_.description.times.size() - 1, "step"));
}

std::optional<double> StudyLevel::dt() const {
  return loaded_.description.times.size() > 1 ? parse_number(placeholders_.at("dt")) : std::nullopt;
}

bool StudyLevel::has_results() const {
  const bool sound = folder_.state() == LevelFolder::State::finished ||
                     folder_.state() == LevelFolder::State::prepared;
  return sound && folder_.is_for(inputs_, recipe_->command) && !folder_.results().empty();
}

ShellJob StudyLevel::job() const {
  const std::string anchored =
      anchor_paths(recipe_->command, placeholders_.at("here"), input_names(*recipe_));
  ShellJob job{fill_command(anchored, placeholders_), folder_.path(), folder_.log(), {}};
  for (const auto& [key, value] : placeholders_) {
    std::string variable = "FSI_" + key;
    std::ranges::transform(variable, variable.begin(),
                           [](unsigned char c) { return std::toupper(c); });
    job.environment[variable] = value;
  }
  return job;
}

void StudyLevel::write_inputs(LevelFolder::State state, Context& context) {
  if (const Path kept = folder_.clear(inputs_, recipe_->command); !kept.empty())
    context.warn({fmt::format("{} held files that no finished run made; they are now in {}",
                              folder_.out().string(), kept.string())});
  write_file(placeholders_.at("case"), to_json(loaded_.description), {});
  const Path mesh_file = placeholders_.at("mesh");
  write_case_mesh(mesh_file, loaded_.model(), spec_, recipe_->region, !recipe_->no_boundaries,
                  recipe_->encoding);
  if (!recipe_->export_format.empty())
    export_on_mesh(recipe_->export_format, loaded_, mesh_file,
                   folder_.path() / recipe_->export_format, context);

  if (state == LevelFolder::State::prepared && !recipe_->command.empty()) {
    const ShellJob shell = job();
    std::string script =
        fmt::format("#!/bin/sh\ncd {} || exit\n", shell_word(mesh_file.parent_path().string()));
    for (const auto& [variable, value] : shell.environment)
      script += fmt::format("export {}={}\n", variable, shell_word(value));
    write_file(folder_.path() / "run.sh", script + shell.command + "\n", {});
    std::filesystem::permissions(folder_.path() / "run.sh", std::filesystem::perms::owner_exec,
                                 std::filesystem::perm_options::add);
  }
  folder_.begin(state);
}

}  // namespace fsi_analytic
