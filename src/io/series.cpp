#include "io/series.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <regex>
#include <set>

#include "io/series_index.hpp"
#include "support/text.hpp"

namespace fsi_analytic {
namespace {

std::string extension_of(const Path& file) { return lower_case(file.extension().string()); }

/// Files of the most comprehensive kind that is there, since those list the others.
std::vector<Path> results_in(const Path& folder) {
  std::map<std::string, std::set<Path>> by_extension;
  for (const auto& entry : std::filesystem::directory_iterator(folder)) {
    if (!entry.is_directory() && !entry.path().filename().string().starts_with('.'))
      by_extension[extension_of(entry.path())].insert(entry.path());
  }
  if (by_extension[".pvd"].empty() && std::filesystem::is_directory(folder / "VTK"))
    return results_in(folder / "VTK");  // foamToVTK's
  for (const char* extension :
       {".pvd", ".series", ".vtm", ".pvtu", ".vtu", ".vtk", ".vtp", ".msh"}) {
    if (const auto& files = by_extension[extension]; !files.empty())
      return {files.begin(), files.end()};
  }
  if (std::filesystem::exists(folder / "system" / "controlDict"))
    refuse("{0}: this OpenFOAM case has no VTK folder; run foamToVTK -case {0}", folder.string());
  refuse(
      "{}: the folder holds no result files (.pvd, .series, .vtm, .pvtu, .vtu, .vtk, .vtp or .msh)",
      folder.string());
}

/// Numbered files beside a folder's index that seem to be no part of what it lists.
void warn_of_strays(const Path& folder, const std::vector<Series>& all, Warnings& warnings) {
  const auto lead = [](const Path& file) {
    const std::string stem = file.stem().string();
    return stem.substr(0, stem.find_first_of("0123456789_-."));
  };
  std::set<std::string> known{"mesh"};
  for (const Series& series : all) {
    for (const Path& index : series.indexes) known.insert(lead(index));
    for (const Path& file : series.steps[0].files) known.insert(lead(file));
  }
  std::set<Path> files;
  for (const auto& entry : std::filesystem::directory_iterator(folder)) files.insert(entry.path());
  for (const Path& file : files) {
    const bool numbered = file.stem().string().find_first_of("0123456789") != std::string::npos;
    const std::string extension = extension_of(file);
    if (numbered && (extension == ".vtu" || extension == ".vtk") && known.insert(lead(file)).second)
      warnings.push_back(file.string() +
                         " and files like it are not read; to measure them, name them too");
  }
}

/// One Gmsh file may hold the fields of many instants.
std::vector<Step> steps_within(const Path& file, std::optional<double> number) {
  std::set<double> times;
  if (extension_of(file) == ".msh") {
    const Dataset dataset = read_dataset(file);
    for (const auto* arrays : {&dataset.blocks[0].point_data, &dataset.blocks[0].cell_data}) {
      for (const DataArray& array : *arrays) {
        if (array.time) times.insert(*array.time);
      }
    }
  }
  if (times.size() < 2) return {{{file}, std::nullopt, number}};
  std::vector<Step> steps;
  steps.reserve(times.size());
  for (const double time : times) steps.push_back({{file}, time, std::nullopt, true});
  return steps;
}

std::vector<Series> numbered_series(const std::vector<Path>& files) {
  std::map<std::string, Series> by_pattern;
  const std::regex last_number("(.*?)([0-9]{1,15})([^0-9]*)");
  for (const Path& file : files) {
    const std::string stem = file.stem().string();
    std::smatch match;
    const bool numbered = std::regex_match(stem, match, last_number);
    const std::string pattern =
        (numbered
             ? file.parent_path() / (match.str(1) + "*" + match.str(3) + file.extension().string())
             : file)
            .string();
    Series& series = by_pattern[pattern];
    series.name = series.steps.empty() ? file.string() : pattern;
    for (Step& step : steps_within(file, numbered ? parse_number(match.str(2)) : std::nullopt))
      series.steps.push_back(std::move(step));
  }
  std::vector<Series> all;
  for (auto& [pattern, series] : by_pattern) {
    std::ranges::stable_sort(series.steps, {}, &Step::number);
    all.push_back(std::move(series));
  }
  return all;
}

}  // namespace

std::string Step::label() const {
  std::vector<std::string> names(files.begin(), files.end());
  return join(names);
}

std::vector<Series> find_series(const std::vector<Path>& paths, Warnings& warnings) {
  std::vector<Series> all;
  std::vector<Path> plain;
  std::set<Path> seen;
  for (const Path& path : paths) {
    std::error_code ignored;
    for (const Path& file :
         std::filesystem::is_directory(path, ignored) ? results_in(path) : std::vector{path}) {
      const std::string extension = extension_of(file);
      if (!seen.insert(file.lexically_normal()).second) continue;
      if (extension == ".pvd" || extension == ".series") {
        all.push_back(concerning(file.string(), [&] {
          return (extension == ".pvd" ? read_pvd : read_json_series)(file, warnings);
        }));
      } else {
        plain.push_back(file);
      }
    }
  }
  for (Series& series : numbered_series(plain)) all.push_back(std::move(series));
  for (const Path& path : paths) {
    if (std::error_code ignored; std::filesystem::is_directory(path, ignored))
      warn_of_strays(path, all, warnings);
  }
  return all;
}

Dataset read_step(const Step& step) {
  Dataset whole;
  for (const Path& file : step.files) {
    Dataset dataset = read_dataset(file);
    if (!whole.time) whole.time = dataset.time;
    whole.sources.insert(whole.sources.end(), dataset.sources.begin(), dataset.sources.end());
    for (Mesh& block : dataset.blocks) {
      for (auto* arrays : {&block.point_data, &block.cell_data}) {
        if (step.shares_file)
          std::erase_if(*arrays, [&](const DataArray& array) {
            return array.time && array.time != step.time;
          });
        if (!whole.time && !arrays->empty()) whole.time = arrays->back().time;
      }
      block.name = file.string() + (block.name.empty() ? "" : ": " + block.name);
      if (!block.types.empty()) whole.blocks.push_back(std::move(block));
    }
  }
  if (whole.blocks.empty()) refuse("{}: the file has no cells", step.label());
  return whole;
}

}  // namespace fsi_analytic
