#include "study/study_level.hpp"

#include <algorithm>
#include <cctype>
#include <numbers>

#include "evaluate/evaluation.hpp"
#include "export/export.hpp"
#include "output/atomic_file.hpp"
#include "results/file_run.hpp"
#include "study/prepared_job.hpp"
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

std::string solver_case_of(const LevelRecipe& recipe) {
  const auto entry = std::ranges::find(mesh_exports(), recipe.export_format, &MeshExport::format);
  return entry != mesh_exports().end() && entry->is_run_in_place ? entry->format : "";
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
      size_(size),
      loaded_{{loaded.description.parameters, size.times, loaded.description.description},
              loaded.solution},
      placeholders_(
          placeholders_of(study_folder / fmt::format("level-{}", number), number, size, recipe)),
      folder_(study_folder / fmt::format("level-{}", number),
              fill_pattern(recipe.result_pattern, placeholders_), input_names(recipe),
              solver_case_of(recipe)),
      inputs_(fmt::format("{} {}: {} {} {} {} {} {} {} {}; {} {} {} {} {}", FSI_ANALYTIC_VERSION,
                          to_json(loaded_.description), slot(size.mesh.part), size.mesh.simplices,
                          size.mesh.crossed,
                          size.mesh.serendipity ? "2s" : std::to_string(size.mesh.order),
                          size.mesh.axial_cells, size.mesh.fluid_cells, size.mesh.solid_cells,
                          size.mesh.around_cells,
                          recipe.mesh.region ? fsi_analytic::name(*recipe.mesh.region) : "both",
                          recipe.mesh.no_boundaries, slot(recipe.mesh.encoding), recipe.mesh_format,
                          recipe.export_format)) {}

std::string StudyLevel::describe() const {
  return fmt::format("refinement {}, {}", placeholders_.at("refine"),
                     counted(loaded_.description.times.size() - 1, "step"));
}

std::string StudyLevel::identity() const {
  return inputs_.substr(inputs_.find(' ')) + folder_.command();
}

Earlier StudyLevel::earlier() const {
  if (!is_for_these_inputs()) return Earlier::nothing;
  const bool has_results = !folder_.results().empty();
  if (folder_.state() == LevelFolder::State::finished && has_results) return Earlier::finished_run;
  return folder_.state() == LevelFolder::State::prepared && (has_results || has_status())
             ? Earlier::prepared_job
             : Earlier::nothing;
}

bool StudyLevel::has_status() const {
  return read_job_record(folder_.path(), identity()).has_started;
}

std::string StudyLevel::failure_of_prepared_job() const {
  // Version 1's script records nothing, and without a command there is no script.
  if (!has_status() && !folder_.is_of_version_1() && !folder_.command().empty())
    return "has not been started through run.sh, so its results are of an unknown command";
  return read_job_record(folder_.path(), identity()).failure;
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
  std::vector<std::string> names = mesh_names(*recipe_);
  names.emplace_back("case.json");
  // An edited script stays as it is, for as long as it has the right command.
  if (is_to_be_prepared && !recipe_->command.empty() &&
      !(is_for_these_inputs() && !folder_.is_of_version_1()))
    names.emplace_back("run.sh");
  for (const std::string& file : names) {
    if (folder_.is_edited(file))
      refuse(
          "{} has been edited, and study would write it again; move it away, or give another "
          "folder with -o",
          (folder_.path() / file).string());
  }
}

void StudyLevel::write_inputs(LevelFolder::State state, const Listener& listener) {
  if (const Path kept = folder_.clear(inputs_, recipe_->command); !kept.empty())
    listener.warn({fmt::format("{} held files that no finished run made; they are now in {}",
                               folder_.out().string(), kept.string())});
  remove_job_record(folder_.path());
  write_file(placeholders_.at("case"), to_json(loaded_.description), {});
  folder_.claim({"case.json"});
  const Path mesh_file = placeholders_.at("mesh");
  write_case_mesh(mesh_file, loaded_.model(), size_.mesh, recipe_->mesh);
  folder_.claim(mesh_names(*recipe_));
  if (!recipe_->export_format.empty())
    export_level(recipe_->export_format, loaded_, mesh_file, listener);

  if (state == LevelFolder::State::prepared && !recipe_->command.empty() &&
      !folder_.is_edited("run.sh")) {
    write_file(folder_.path() / "run.sh", job_script(job(), identity()), {});
    std::filesystem::permissions(folder_.path() / "run.sh", std::filesystem::perms::owner_exec,
                                 std::filesystem::perm_options::add);
    folder_.claim({"run.sh"});
  }
  folder_.begin(state);
}

Measurement StudyLevel::measure(ErrorOptions reading, const Listener& listener) const {
  if (size_.times.size() > 1) reading.times.dt = parse_number(placeholders_.at("dt"));
  reading.times.end = size_.times.back();
  std::vector<Path> paths = folder_.results();
  if (recipe_->result_pattern.empty()) {
    if (std::vector<Path> below = folders_with_results(folder_.out()); !below.empty())
      paths = std::move(below);
  }
  Ranks ranks;
  try {
    Measurement measurement =
        fsi_analytic::measure(std::make_shared<FileRun>(name(), paths, loaded_, reading), ranks,
                              listener.progress("Measuring " + name()));
    folder_.require_fresh(measurement.paths());
    return measurement;
  } catch (const InputError& error) {
    if (paths.size() < 2 || !recipe_->result_pattern.empty()) throw;
    refuse(
        "{}. There are results in {} folders below {{out}}; to read only one, give it as in "
        "--result {}",
        error.what(), paths.size(),
        shell_word(paths.back().lexically_relative(folder_.path()).string()));
  }
}

GivenMesh StudyLevel::given_mesh() const {
  const MeshSpec& spec = size_.mesh;
  // A chord over the angle a leaves sin(a) / a of its sector.
  const double angle = std::numbers::pi / 2 / spec.around_cells;
  const auto names = [&](const std::string& word) { return contains(folder_.command(), word); };
  return {.share = spec.part == Part::quarter ? 0.25
                   : spec.part == Part::half  ? 0.5
                                              : 1,
          .facet_loss = spec.dimension == 3 ? 1 - std::sin(angle) / angle : 0,
          .cells = size_.cells,
          .is_used = names("{mesh}") || names("FSI_MESH") ||
                     names("mesh." + recipe_->mesh_format) || !recipe_->export_format.empty()};
}

}  // namespace fsi_analytic
