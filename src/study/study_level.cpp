#include "study/study_level.hpp"

#include <algorithm>
#include <cctype>
#include <numbers>

#include "coupling/completed_run.hpp"
#include "coupling/configuration.hpp"
#include "domain/case_mesh.hpp"
#include "evaluate/evaluation.hpp"
#include "export/export.hpp"
#include "formats/checksum.hpp"
#include "output/atomic_file.hpp"
#include "results/file_run.hpp"
#include "study/prepared_job.hpp"
#include "support/escape.hpp"
#include "support/names.hpp"
#include "support/text.hpp"

namespace fsi_analytic {
namespace {

constexpr const char* precice_name = "precice-config.xml";

std::string mesh_placeholder(Region region) { return fmt::format("{}_mesh", name(region)); }

std::string variable_of(std::string placeholder) {
  std::ranges::transform(placeholder, placeholder.begin(),
                         [](unsigned char c) { return std::toupper(c); });
  return "FSI_" + placeholder;
}

bool has_placeholder(const std::string& command, const std::string& placeholder) {
  return contains(command, "{" + placeholder + "}") || contains(command, variable_of(placeholder));
}

/// Each is also the stem of its file's name.
std::vector<std::string> mesh_placeholders(const LevelRecipe& recipe) {
  if (!recipe.meshes_regions()) return {"mesh"};
  return {"mesh", mesh_placeholder(Region::fluid), mesh_placeholder(Region::solid)};
}

/// Some formats keep a mesh's data in a second file.
std::vector<std::string> mesh_names(const LevelRecipe& recipe) {
  std::vector<std::string> names;
  for (const std::string& stem : mesh_placeholders(recipe)) {
    names.push_back(stem + "." + recipe.mesh_format);
    if (const std::string_view data = written_format(names.back())->data_extension; !data.empty())
      names.push_back(fmt::format("{}{}", stem, data));
  }
  return names;
}

/// The files that are written before every run.
std::vector<std::string> written_names(const LevelRecipe& recipe) {
  std::vector<std::string> names = mesh_names(recipe);
  names.emplace_back("case.json");
  if (!recipe.precice.empty()) names.emplace_back(precice_name);
  return names;
}

std::string solver_case_of(const LevelRecipe& recipe) {
  const auto entry = std::ranges::find(mesh_exports(), recipe.export_format, &MeshExport::format);
  return entry != mesh_exports().end() && entry->is_run_in_place ? entry->format : "";
}

std::string log_name(const LevelRecipe& recipe, std::size_t command) {
  return recipe.commands.size() > 1 ? fmt::format("output-{}.log", command + 1) : "output.log";
}

std::vector<std::string> input_names(const LevelRecipe& recipe) {
  std::vector<std::string> names = written_names(recipe);
  names.emplace_back("run.sh");
  for (std::size_t i = 0; i < std::max<std::size_t>(recipe.commands.size(), 1); ++i)
    names.push_back(log_name(recipe, i));
  return names;
}

std::vector<std::string> filled_patterns(const LevelRecipe& recipe, const Placeholders& values) {
  std::vector<std::string> patterns = recipe.result_patterns;
  for (std::string& pattern : patterns) pattern = fill_pattern(pattern, values);
  return patterns;
}

/// It is empty for a level without them, whose inputs thus stay those of earlier releases.
std::string inputs_of_pair(const LevelRecipe& recipe) {
  if (recipe.precice.empty()) return recipe.matching ? "; matching" : "";
  return fmt::format("; {} {:08x}", recipe.matching, checksum(recipe.precice, 0));
}

Placeholders placeholders_of(const Path& folder, int number, const LevelSize& size,
                             const LevelRecipe& recipe) {
  const Path full = std::filesystem::absolute(folder).lexically_normal();
  const std::size_t steps = size.times.size() - 1;
  const double dt =
      steps == 0 ? 0 : (size.times.back() - size.times.front()) / static_cast<double>(steps);
  Placeholders values{{"case", (full / "case.json").string()},
                      {"out", (full / "out").string()},
                      {"dt", fmt::to_string(dt)},
                      {"steps", fmt::to_string(steps)},
                      {"end", fmt::to_string(size.times.back())},
                      {"refine", fmt::to_string(size.refine)},
                      {"level", fmt::to_string(number)},
                      {"here", std::filesystem::current_path().string()}};
  for (const std::string& stem : mesh_placeholders(recipe))
    values[stem] = (full / (stem + "." + recipe.mesh_format)).string();
  if (!recipe.precice.empty()) values["precice"] = (full / precice_name).string();
  return values;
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

std::string LevelRecipe::all_commands() const { return join(commands, "\n--run "); }

bool LevelRecipe::names_mesh(const std::string& placeholder) const {
  return has_placeholder(all_commands(), placeholder) ||
         contains(all_commands(), placeholder + "." + mesh_format);
}

bool LevelRecipe::meshes_regions() const {
  return commands.size() > 1 || matching || !precice.empty() ||
         // A file of such a name may be the solver's own, so that does not count here.
         std::ranges::any_of(both_regions, [&](Region region) {
           return has_placeholder(all_commands(), mesh_placeholder(region));
         });
}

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
              filled_patterns(recipe, placeholders_), input_names(recipe), solver_case_of(recipe)),
      inputs_(fmt::format("{} {}: {} {} {} {} {} {} {} {}; {} {} {} {} {}", FSI_ANALYTIC_VERSION,
                          to_json(loaded_.description), slot(size.mesh.part), size.mesh.simplices,
                          size.mesh.crossed,
                          size.mesh.serendipity ? "2s" : std::to_string(size.mesh.order),
                          size.mesh.axial_cells, size.mesh.fluid_cells, size.mesh.solid_cells,
                          size.mesh.around_cells,
                          recipe.mesh.region ? fsi_analytic::name(*recipe.mesh.region) : "both",
                          recipe.mesh.no_boundaries, slot(recipe.mesh.encoding), recipe.mesh_format,
                          recipe.export_format) +
              inputs_of_pair(recipe)) {}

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

JobGroup StudyLevel::jobs() const {
  JobGroup jobs;
  for (const std::string& command : recipe_->commands) {
    const std::string anchored =
        anchor_paths(command, placeholders_.at("here"), input_names(*recipe_));
    ShellJob job{fill_command(anchored, placeholders_),
                 folder_.path(),
                 folder_.path() / log_name(*recipe_, jobs.size()),
                 {}};
    for (const auto& [key, value] : placeholders_) job.environment[variable_of(key)] = value;
    jobs.push_back(std::move(job));
  }
  return jobs;
}

MeshSpec StudyLevel::mesh_of(Region region) const {
  return region == Region::solid && !recipe_->matching ? unmatched_wall_mesh(size_) : size_.mesh;
}

void StudyLevel::write_meshes() {
  write_case_mesh(placeholders_.at("mesh"), loaded_.model(), size_.mesh, recipe_->mesh);
  for (const Region region : both_regions) {
    if (!recipe_->meshes_regions()) break;
    MeshFileOptions options = recipe_->mesh;
    options.region = region;
    write_case_mesh(placeholders_.at(mesh_placeholder(region)), loaded_.model(), mesh_of(region),
                    options);
  }
  folder_.claim(mesh_names(*recipe_));
}

void StudyLevel::require_replaceable(bool is_to_be_prepared) const {
  std::vector<std::string> names = written_names(*recipe_);
  // An edited script stays as it is, for as long as it has the right command.
  if (is_to_be_prepared && !recipe_->commands.empty() &&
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
  if (const Path kept = folder_.clear(inputs_, recipe_->all_commands()); !kept.empty())
    listener.warn({fmt::format("{} held files that no finished run made; they are now in {}",
                               folder_.out().string(), kept.string())});
  remove_job_record(folder_.path());
  write_file(placeholders_.at("case"), to_json(loaded_.description), {});
  folder_.claim({"case.json"});
  write_meshes();
  if (!recipe_->export_format.empty())
    export_level(recipe_->export_format, loaded_, placeholders_.at("mesh"), listener);
  if (!recipe_->precice.empty()) {
    const Path file = placeholders_.at("precice");
    write_file(file,
               with_windows(recipe_->precice, *parse_number(placeholders_.at("dt")),
                            size_.times.size() - 1, file.parent_path()),
               {});
    folder_.claim({precice_name});
    // A participant that was ended while it waited has left its address, and preCICE would stop.
    remove_all(file.parent_path() / "precice-run");
  }

  if (state == LevelFolder::State::prepared && !recipe_->commands.empty() &&
      !folder_.is_edited("run.sh")) {
    write_file(folder_.path() / "run.sh", job_script(jobs(), identity()), {});
    std::filesystem::permissions(folder_.path() / "run.sh", std::filesystem::perms::owner_exec,
                                 std::filesystem::perm_options::add);
    folder_.claim({"run.sh"});
  }
  folder_.begin(state);
}

LevelResults StudyLevel::measure(const ErrorOptions& reading, const Listener& listener) const {
  std::vector<Path> paths = folder_.results();
  const std::optional<Path> file = take_coupling_report(paths);
  if (!file) return {measure_fields(paths, reading, listener)};
  folder_.require_fresh({*file});
  CouplingReport coupling = load_coupling_report(*file, name(), loaded_, reading.times);
  if (paths.empty()) return {{.report = coupling.errors, .files = {*file}}, coupling};

  Measurement fields = measure_fields(paths, reading, listener);
  const Region played = other_than(coupling.tested_region());
  require_regions(fields.report, coupling.tested_region());
  if (!fields.report.has(motion_of(played)) && fields.report.failures.empty() &&
      lies_on_our_mesh(fields.report, coupling.tested_region())) {
    // With the tested side's divisions, the diagnosis sees no mapping, which only couple can judge.
    MeshSpec spec = mesh_of(coupling.tested_region());
    spec.order = 2;
    coupling.completed = std::make_shared<CompletedRun>(
        fields, played, case_mesh(loaded_.model(), spec, played, false));
  }
  return {std::move(fields), std::move(coupling)};
}

/// A solver that makes its own mesh may take another symmetric part of the domain than ours.
bool StudyLevel::lies_on_our_mesh(const ErrorReport& run, Region region) const {
  constexpr double facets = 0.15;  // What the chords of a coarse tube can lose
  const GivenMesh given = given_mesh(region);
  return (given.is_used || given.share == 1) &&
         std::abs(run.errors.at(motion_of(region)).covered - given.share) < facets * given.share;
}

Measurement StudyLevel::measure_fields(std::vector<Path> paths, ErrorOptions reading,
                                       const Listener& listener) const {
  if (size_.times.size() > 1) reading.times.dt = parse_number(placeholders_.at("dt"));
  reading.times.end = size_.times.back();
  if (recipe_->result_patterns.empty()) {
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
    if (paths.size() < 2 || !recipe_->result_patterns.empty()) throw;
    refuse(
        "{}. There are results in {} folders below {{out}}; to read only one, give it as in "
        "--result {}",
        error.what(), paths.size(),
        shell_word(paths.back().lexically_relative(folder_.path()).string()));
  }
}

std::array<std::size_t, 2> StudyLevel::cells() const {
  std::array counts = size_.cells;
  if (!has_placeholder(recipe_->all_commands(), mesh_placeholder(Region::solid)) ||
      recipe_->names_mesh("mesh"))
    return counts;
  const auto columns = [](const MeshSpec& spec) {
    return static_cast<std::size_t>(spec.axial_cells) * spec.around_cells;
  };
  std::size_t& of_wall = counts[slot(Region::solid)];
  of_wall = of_wall * columns(mesh_of(Region::solid)) / columns(size_.mesh);
  return counts;
}

GivenMesh StudyLevel::given_mesh(std::optional<Region> judged) const {
  const MeshSpec& spec = size_.mesh;
  // A chord over the angle a leaves sin(a) / a of its sector.
  const double angle = std::numbers::pi / 2 / spec.around_cells;
  // The level may have been prepared for a command that this call does not repeat.
  const LevelRecipe ran{.mesh_format = recipe_->mesh_format, .commands = {folder_.command()}};
  const auto has_own = [&](Region region) {
    return judged.value_or(region) != region || ran.names_mesh(mesh_placeholder(region));
  };
  return {.share = spec.part == Part::quarter ? 0.25
                   : spec.part == Part::half  ? 0.5
                                              : 1,
          .facet_loss = spec.dimension == 3 ? 1 - std::sin(angle) / angle : 0,
          .cells = cells(),
          .is_used = ran.names_mesh("mesh") || std::ranges::all_of(both_regions, has_own) ||
                     !recipe_->export_format.empty()};
}

}  // namespace fsi_analytic
