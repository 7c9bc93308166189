#include "study/study_level.hpp"

#include <algorithm>
#include <cctype>

#include "evaluate/evaluation.hpp"
#include "export/export.hpp"
#include "output/atomic_file.hpp"
#include "support/escape.hpp"
#include "support/names.hpp"
#include "support/text.hpp"

namespace fsi_analytic {
namespace {

/// Some formats keep a mesh's data in a second file.
std::vector<std::string> mesh_names(const LevelRecipe& recipe) {
  std::vector<std::string> names{"mesh." + recipe.mesh_format};
  if (const std::string_view data = written_format(names[0])->data_extension; !data.empty())
    names.push_back(fmt::format("mesh{}", data));
  return names;
}

std::vector<std::string> input_names(const LevelRecipe& recipe) {
  std::vector<std::string> names = mesh_names(recipe);
  names.insert(names.end(), {"case.json", "run.sh", "output.log"});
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

void export_level(const std::string& format, const LoadedCase& loaded, const Path& mesh_file,
                  const Listener& listener) {
  const Path folder = mesh_file.parent_path() / format;
  const Dataset dataset = read_joined({mesh_file});
  const Domain domain = make_domain(dataset.blocks[0], loaded.model());
  Ranks ranks;
  if (format == "eval") {
    EvalOptions options{.folder = folder};
    add_body_force(options.fields, loaded.description.parameters);
    write_evaluation(loaded.description, loaded.solution, domain, options, ranks,
                     listener.progress("Writing"));
    return;
  }
  const ExportSource source{loaded.description, loaded.solution, dataset, domain};
  const Export planned =
      std::ranges::find(mesh_exports(), format, &MeshExport::format)->plan(source);
  listener.warn(planned.warnings);
  listener.warn(write_export(planned, {.writer = "export " + format, .folder = folder}, ranks,
                             listener.progress("Writing")));
}

}  // namespace

std::vector<std::string> level_export_formats() {
  std::vector<std::string> names{"eval"};
  for (const MeshExport& entry : mesh_exports()) names.push_back(entry.format);
  return names;
}

StudyLevel::StudyLevel(const Path& study_folder, int number, const LevelSize& size,
                       const LoadedCase& loaded, const LevelRecipe& recipe)
    : recipe_(&recipe),
      loaded_{{loaded.description.parameters, size.times, loaded.description.description},
              loaded.solution},
      placeholders_(
          placeholders_of(study_folder / fmt::format("level-{}", number), number, size, recipe)),
      folder_(study_folder / fmt::format("level-{}", number),
              fill_pattern(recipe.result_pattern, placeholders_), input_names(recipe)),
      spec_(size.mesh),
      inputs_(fmt::format(
          "{} {}: {} {} {} {} {} {} {} {}; {} {} {} {} {}", FSI_ANALYTIC_VERSION,
          to_json(loaded_.description), slot(spec_.part), spec_.simplices, spec_.crossed,
          spec_.serendipity ? "2s" : std::to_string(spec_.order), spec_.axial_cells,
          spec_.fluid_cells, spec_.solid_cells, spec_.around_cells,
          recipe.mesh.region ? name(*recipe.mesh.region) : "both", recipe.mesh.no_boundaries,
          slot(recipe.mesh.encoding), recipe.mesh_format, recipe.export_format)) {}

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

void StudyLevel::require_replaceable(bool is_to_be_prepared) const {
  std::vector<std::string> names = input_names(*recipe_);
  std::erase(names, "output.log");
  if (!is_to_be_prepared) std::erase(names, "run.sh");
  folder_.require_unedited(names);
}

void StudyLevel::write_inputs(LevelFolder::State state, const Listener& listener) {
  if (const Path kept = folder_.clear(inputs_, recipe_->command); !kept.empty())
    listener.warn({fmt::format("{} held files that no finished run made; they are now in {}",
                               folder_.out().string(), kept.string())});
  write_file(placeholders_.at("case"), to_json(loaded_.description), {});
  const Path mesh_file = placeholders_.at("mesh");
  folder_.claim({"case.json"});
  write_case_mesh(mesh_file, loaded_.model(), spec_, recipe_->mesh);
  folder_.claim(mesh_names(*recipe_));
  if (!recipe_->export_format.empty())
    export_level(recipe_->export_format, loaded_, mesh_file, listener);

  if (state == LevelFolder::State::prepared && !recipe_->command.empty()) {
    const ShellJob shell = job();
    std::string script =
        fmt::format("#!/bin/sh\ncd {} || exit\n", shell_word(mesh_file.parent_path().string()));
    for (const auto& [variable, value] : shell.environment)
      script += fmt::format("export {}={}\n", variable, shell_word(value));
    write_file(folder_.path() / "run.sh", script + shell.command + "\n", {});
    std::filesystem::permissions(folder_.path() / "run.sh", std::filesystem::perms::owner_exec,
                                 std::filesystem::perm_options::add);
    folder_.claim({"run.sh"});
  }
  folder_.begin(state);
}

}  // namespace fsi_analytic
