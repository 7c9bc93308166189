#include "results/series.hpp"

#include <algorithm>
#include <map>
#include <set>
#include <utility>

#include "formats/openfoam/results.hpp"
#include "formats/restarts.hpp"
#include "formats/table.hpp"
#include "results/file_names.hpp"
#include "support/text.hpp"
#include "support/vec3.hpp"

namespace fsi_analytic {
namespace {

namespace fs = std::filesystem;

bool is_folder(const Path& path) {
  std::error_code ignored;
  return fs::is_directory(path, ignored);
}

/// As read_result(), but the step may have no cells.
Dataset read_blocks(const StoredStep& step, KnownMeshes& known = KnownMeshes::none()) {
  Dataset dataset;
  try {
    dataset = step.read(known);
  } catch (const NotFinite& error) {
    throw FailedCheck(error.what());
  }
  std::ranges::move(std::exchange(dataset.overlays, {}), std::back_inserter(dataset.blocks));
  std::erase_if(dataset.blocks, [](const Mesh& block) { return block.types.empty(); });
  for (Mesh& block : dataset.blocks)
    block.name = block.file + (block.name.empty() ? "" : ": " + block.name);
  return dataset;
}

/// Whether a step is more than a mesh, which has only arrays of whole numbers, such as tags.
bool holds_fields(const StoredStep& step) {
  const auto is_field = [](const DataArray& array) { return !array.integral; };
  return std::ranges::any_of(read_blocks(step).blocks, [&](const Mesh& block) {
    return std::ranges::any_of(block.point_data, is_field) ||
           std::ranges::any_of(block.cell_data, is_field);
  });
}

bool are_meshes(const std::vector<Path>& files) {
  constexpr std::size_t most_meshes = 2;  // One for each region
  return files.size() <= most_meshes && std::ranges::none_of(files, [](const Path& file) {
           return format_of(file).content == Content::file_list || holds_fields(first_step(file));
         });
}

/// A folder's files of one kind: the first in the table of formats that has fields. Indexes come
/// first there, since they list the other files.
std::vector<Path> files_of_first_kind(const Path& folder) {
  std::map<std::string, std::set<Path>, std::less<>> by_extension;
  for (const auto& entry : fs::directory_iterator(folder)) {
    if (!entry.is_directory() && !entry.path().filename().string().starts_with('.'))
      by_extension[extension_of(entry.path())].insert(entry.path());
  }
  if (!by_extension.contains(".pvd") && is_folder(folder / "VTK"))
    return files_of_first_kind(folder / "VTK");  // foamToVTK's

  std::vector<std::vector<Path>> kinds;
  for (const Format& format : formats()) {
    for (const std::string_view extension : format.extensions) {
      const auto files = by_extension.find(extension);
      if (files != by_extension.end() && format.content != Content::points)
        kinds.emplace_back(files->second.begin(), files->second.end());
    }
  }
  for (const std::vector<Path>& files : kinds) {
    if (&files == &kinds.back() || !are_meshes(files)) return files;
  }
  return {};
}

/// Whether a folder is an OpenFOAM case whose results have not been converted to another format.
bool has_only_foam_results(const Path& folder) {
  return is_foam_case(folder) && are_meshes(files_of_first_kind(folder));
}

/// foamToVTK drops the boundary conditions, so they are looked up in the solver's own files.
bool has_free_foam_pressure(const Path& folder) {
  try {
    return open_foam_results(folder).back().read().conventions.has_free_pressure;
  } catch (const InputError&) {
    return false;  // Only the converted files were kept.
  }
}

std::vector<Path> results_in(const Path& folder) {
  if (std::vector<Path> files = files_of_first_kind(folder); !files.empty()) return files;
  refuse("{}: the folder holds no result files; these can be read: {}", folder.string(),
         describe_formats({Content::file_list, Content::cells}));
}

/// Warns of numbered files beside a folder's index that seem to be no part of what it lists.
void warn_of_strays(const Path& folder, const std::vector<FileSeries>& all, Warnings& warnings) {
  const auto lead = [](const Path& file) {
    const std::string stem = file.stem().string();
    return stem.substr(0, stem.find_first_of("0123456789_-."));
  };
  std::set<std::string> known{"mesh"};
  for (const FileSeries& series : all) {
    for (const Path& index : series.indexes) known.insert(lead(index));
    for (const std::string& file : series.steps[0].files) {
      known.insert(lead(file));
      for (const Path& member : members_of(file)) known.insert(lead(member));
    }
  }
  std::set<Path> files;
  for (const auto& entry : fs::directory_iterator(folder)) files.insert(entry.path());
  for (const Path& file : files) {
    const bool numbered = file.stem().string().find_first_of("0123456789") != std::string::npos;
    const Format* format = format_with_extension(file);
    if (numbered && format != nullptr && format->content == Content::cells &&
        known.insert(lead(file)).second)
      warnings.push_back(file.string() +
                         " and files like it are not read; to measure them, name them too");
  }
}

/// The traits of a step that tell a later instant from another piece of the mesh.
struct Signature {
  explicit Signature(const StoredStep& step) {
    const Dataset dataset = read_blocks(step);
    time = dataset.time.value_or(0);
    for (const Mesh& block : dataset.blocks) {
      points += block.points.size();
      for (const Vec3& point : block.points) add_to(box, point);
      for (const auto* data : {&block.point_data, &block.cell_data}) {
        for (const DataArray& array : *data) {
          arrays.insert(array.name);
          has_fields |= !array.integral;
        }
      }
    }
  }

  double time;
  std::size_t points = 0;
  Box box;
  std::set<std::string> arrays;
  bool has_fields = false;
};

FileRelation compare_steps(const StoredStep& first, const StoredStep& second) {
  const Signature a(first);
  const Signature b(second);
  constexpr double most_motion = 0.4;  // Of its width; a neighbouring piece lies a whole one away.
  const auto in_place = [](const Range& x, const Range& y) {
    return std::abs(x.middle() - y.middle()) <= most_motion * x.width();
  };
  const bool same_instant = a.time == b.time && a.time != 0;
  const bool same_cells = a.points == b.points && std::ranges::equal(a.box, b.box, in_place);
  // An initial state may lack some fields.
  const bool gains_fields = a.has_fields && std::ranges::includes(b.arrays, a.arrays);
  if (same_cells && !same_instant && (a.arrays == b.arrays || gains_fields))
    return FileRelation::same_cells;
  return a.arrays == b.arrays ? FileRelation::other_cells : FileRelation::other_fields;
}

FileRelation compare_files(const Path& first, const Path& second) {
  return compare_steps(first_step(first), first_step(second));
}

/// Whether the steps of one index go on from where those of another stop, or from a little before.
bool continues(const FileSeries& later, const FileSeries& earlier) {
  const auto time = [](const StoredStep& step) { return *step.time; };
  const double start = time(later.steps.front());
  // Another run of the case may well begin one step later.
  const double step = later.steps.size() > 1 ? time(later.steps[1]) - start : 0;
  if (start <= time(earlier.steps.front()) + 1.5 * step) return false;
  // One step alone abandons no others, and a restart's first step may lack some fields.
  if (later.steps.size() == 1 && start <= time(earlier.steps.back())) return false;
  const StoredStep& whole = later.steps[later.steps.size() > 1 ? 1 : 0];
  return compare_steps(earlier.steps.front(), whole) == FileRelation::same_cells;
}

/// A restarted run writes a new index or file, which is joined here to the one that it continues.
void join_restarts(std::vector<FileSeries>& indexed, Warnings& warnings) {
  std::ranges::stable_sort(indexed, {},
                           [](const FileSeries& series) { return series.steps[0].time; });
  for (auto earlier = indexed.begin(); earlier != indexed.end(); ++earlier) {
    for (auto later = earlier + 1; later != indexed.end();) {
      if (!continues(*later, *earlier)) {
        ++later;
        continue;
      }
      const double restart = *later->steps[0].time;
      warnings.push_back(fmt::format("{} is taken as a restart of {}, from t = {}", later->name,
                                     earlier->name, restart));
      for (const StoredStep& step : earlier->steps) {
        if (same_time(*step.time, restart, 0))
          later->steps[0] = restarting_from(step, later->steps[0]);
      }
      std::erase_if(earlier->steps,
                    [&](const StoredStep& step) { return is_abandoned(*step.time, restart); });
      std::ranges::move(later->steps, std::back_inserter(earlier->steps));
      std::ranges::move(later->indexes, std::back_inserter(earlier->indexes));
      earlier->named_numbers = earlier->named_times = {};  // The files state their times.
      later = indexed.erase(later);
    }
  }
}

/// A file holds one series, unless its fields have different times.
std::vector<FileSeries> series_in(const Path& file, Warnings& warnings) {
  std::vector<FileSeries> found;
  auto [steps, own_warnings] = open_file(file);
  std::ranges::move(own_warnings, std::back_inserter(warnings));
  for (StoredStep& step : steps) {
    const std::string name =
        file.string() + (step.series.empty() ? "" : ": collection " + step.series);
    if (found.empty() || found.back().name != name)
      found.emplace_back(FileSeries{name, {}, {file}}).steps.reserve(steps.size());
    found.back().steps.push_back(std::move(step));
  }
  return found;
}

bool states_all_times(const FileSeries& series) {
  return std::ranges::all_of(series.steps,
                             [](const StoredStep& step) { return step.time.has_value(); });
}

/// Whether each file goes on where the one before has stopped, as far as their times tell.
bool follow_each_other(const std::vector<FileSeries>& files) {
  const auto overlap = [](const FileSeries& a, const FileSeries& b) {
    return states_all_times(a) && states_all_times(b) && a.steps.size() > 1 &&
           *b.steps.front().time <= *a.steps.back().time;
  };
  return std::ranges::adjacent_find(files, overlap) == files.end();
}

/// A sequence of files is one series, unless each holds several steps and they cover the same
/// times.
std::vector<FileSeries> series_of(const FileSequence& sequence, Warnings& warnings) {
  std::vector<FileSeries> files;
  for (const NamedStep& named : sequence.steps) {
    if (named.files.size() > 1 && open_file(named.files[0]).steps.size() == 1) {
      files.push_back({.steps = {step_of_files(named.files)}});
      continue;
    }
    for (const Path& file : named.files)
      std::ranges::move(series_in(file, warnings), std::back_inserter(files));
  }
  if (files.size() > sequence.steps.size() || !follow_each_other(files)) return files;

  // Where a file holds several steps, its name can only put the files in order.
  const bool one_step_each =
      std::ranges::all_of(files, [](const FileSeries& file) { return file.steps.size() == 1; });
  std::vector<FileSeries> joined{
      {.name = sequence.pattern, .time_resolution = sequence.time_resolution}};
  for (std::size_t i = 0; i < files.size(); ++i) {
    const NamedStep& named = sequence.steps[i];
    if (one_step_each && named.number) joined[0].named_numbers.push_back(*named.number);
    if (one_step_each && named.time) joined[0].named_times.push_back(*named.time);
    std::ranges::move(files[i].steps, std::back_inserter(joined[0].steps));
  }
  return joined;
}

}  // namespace

Dataset read_result(const StoredStep& step, KnownMeshes& known) {
  Dataset dataset = read_blocks(step, known);
  if (dataset.blocks.empty()) throw NothingToMeasure(step.label() + ": the file has no cells");
  return dataset;
}

std::vector<Path> folders_with_results(const Path& folder) {
  if (is_foam_case(folder) || !are_meshes(files_of_first_kind(folder))) return {folder};
  std::set<Path> found;
  for (const auto& entry : fs::directory_iterator(folder)) {
    if (!entry.is_directory() || entry.is_symlink()) continue;
    for (const Path& below : folders_with_results(entry.path())) found.insert(below);
  }
  return {found.begin(), found.end()};
}

std::vector<FileSeries> find_series(const std::vector<Path>& paths, Warnings& warnings) {
  std::vector<Path> files;
  std::vector<FileSeries> all;
  for (const Path& given : paths) {
    const bool is_marker = given.extension() == ".foam" && !is_folder(given);  // ParaView's
    const Path path = is_marker ? fs::proximate(fs::absolute(given).parent_path()) : given;
    if (has_only_foam_results(path)) {
      all.push_back({path.string(), open_foam_results(path)});
    } else {
      std::ranges::move(is_folder(path) ? results_in(path) : std::vector{path},
                        std::back_inserter(files));
    }
  }
  std::vector<Path> plain;
  for (const Path& file : without_repeats(files)) {
    if (format_of(file).content == Content::file_list) {
      std::ranges::move(series_in(file, warnings), std::back_inserter(all));
    } else {
      plain.push_back(file);
    }
  }
  std::vector<FileSeries> untimed;
  for (const FileSequence& sequence : find_sequences(plain, compare_files)) {
    for (FileSeries& series : series_of(sequence, warnings))
      (states_all_times(series) ? all : untimed).push_back(std::move(series));
  }
  join_restarts(all, warnings);
  std::ranges::move(untimed, std::back_inserter(all));
  for (auto series = all.begin(); series != all.end() && all.size() > 1;) {
    const bool is_mesh = series->steps.size() == 1 && !holds_fields(series->steps[0]);
    series = is_mesh ? all.erase(series) : series + 1;
  }
  for (const Path& path : paths) {
    if (is_folder(path)) warn_of_strays(path, all, warnings);
    if (!is_foam_case(path) || has_only_foam_results(path)) continue;
    const bool is_free = has_free_foam_pressure(path);
    for (FileSeries& series : all) series.has_free_pressure |= is_free;
  }
  return all;
}

}  // namespace fsi_analytic
