#include "study/level_folder.hpp"

#include <glob.h>
#include <algorithm>
#include <fstream>
#include <iterator>
#include <utility>

#include "case/json.hpp"
#include "coupling/precice_process.hpp"
#include "output/atomic_file.hpp"
#include "study/placeholders.hpp"
#include "support/encoding.hpp"
#include "support/text.hpp"

namespace fsi_analytic {
namespace {

namespace fs = std::filesystem;

constexpr std::string_view record_name = ".fsi-analytic-level.json";

std::string signature_of(const Path& file) {
  std::error_code ignored;
  return fmt::format("{} {}", fs::file_size(file, ignored),
                     fs::last_write_time(file, ignored).time_since_epoch().count());
}

void remove_empty_folders(const Path& folder) {
  std::error_code ignored;
  if (fs::is_symlink(folder, ignored) || !fs::is_directory(folder, ignored)) return;
  for (const auto& entry : fs::directory_iterator(folder, ignored))
    remove_empty_folders(entry.path());
  fs::remove(folder, ignored);  // Only if it is empty
}

}  // namespace

LevelFolder::LevelFolder(Path folder, std::vector<std::string> patterns,
                         const std::vector<std::string>& own_files, std::string solver_case)
    : folder_(std::move(folder)),
      patterns_(std::move(patterns)),
      solver_case_(std::move(solver_case)) {
  if (!fs::exists(folder_ / record_name)) {
    for (const std::string& name : own_files) {
      if (fs::exists(folder_ / name))
        refuse("{} was not made by study; move it away, or give another folder with -o",
               (folder_ / name).string());
    }
    return;
  }
  try {
    const Json record = Json::parse(read_bytes(folder_ / record_name));
    inputs_ = record.at("inputs");
    command_ = record.at("command");
    before_ = record.at("before");
    state_ = record.at("state");
    ours_ = read_manifest(folder_);
    is_of_version_1_ = record.contains("made");
    if (is_of_version_1_) adopt_files_of_version_1(own_files, record.at("made"));
  } catch (const Json::exception&) {
    state_ = State::none;  // The level is run again.
  }
}

/// Version 1 of the folder has no manifest, and its record lists the files by size and time. A copy
/// of the folder has other times, so an input is known by its size alone.
void LevelFolder::adopt_files_of_version_1(const std::vector<std::string>& inputs,
                                           const Listing& results) {
  const auto size_in = [](const std::string& signature) { return split(signature, ' ')[0]; };
  for (const auto& [name, signature] : listing_of({folder_})) {
    const bool is_input = std::ranges::count(inputs, name) > 0 && before_.contains(name) &&
                          size_in(before_.at(name)) == size_in(signature);
    if (is_input || (results.contains(name) && results.at(name) == signature))
      ours_[name] = {"study", "", stamp_of(folder_ / name)};
  }
}

void LevelFolder::save() const {
  const Json record{
      {"state", state_}, {"inputs", inputs_}, {"command", command_}, {"before", before_}};
  write_file(folder_ / record_name, json_text(record), {});
  write_manifest(folder_, ours_);
}

bool LevelFolder::is_for(const std::string& inputs, const std::string& command) const {
  // The inputs start with the release, which does not make them other inputs.
  const auto without_release = [](const std::string& text) {
    return text.substr(text.find(' ') + 1);
  };
  return state_ != State::none && without_release(inputs) == without_release(inputs_) &&
         (command.empty() || valid_utf8(command) == command_);
}

LevelFolder::Listing LevelFolder::listing_of(const std::vector<Path>& paths) const {
  Listing listing;
  const auto add = [&](const Path& file) {
    listing[valid_utf8(fs::absolute(file)
                           .lexically_normal()
                           .lexically_relative(fs::absolute(folder_).lexically_normal())
                           .string())] = signature_of(file);
  };
  std::error_code ignored;
  for (const Path& path : paths) {
    if (!fs::is_directory(path, ignored)) add(path);
    for (const auto& entry : fs::recursive_directory_iterator(
             path, fs::directory_options::skip_permission_denied, ignored)) {
      if (!entry.is_directory(ignored) || entry.is_symlink(ignored)) add(entry.path());
    }
  }
  return listing;
}

bool LevelFolder::is_edited(const std::string& name) const {
  return fs::exists(fs::symlink_status(folder_ / name)) && !ours_.contains(name);
}

Path LevelFolder::clear(const std::string& inputs, const std::string& command) {
  std::error_code ignored;
  const bool out_is_link =
      fs::is_symlink(out(), ignored);  // What lies behind a link is the user's.
  std::erase_if(ours_, [&](const Manifest::value_type& file) {
    if (file.second.writer != "study") return false;
    if (!out_is_link || !file.first.starts_with("out/")) fs::remove(folder_ / file.first, ignored);
    return true;
  });
  remove_empty_folders(out());
  if (!solver_case_.empty()) remove_empty_folders(folder_ / solver_case_);
  state_ = State::none;
  is_of_version_1_ = false;
  inputs_ = inputs;
  command_ = valid_utf8(command);
  save();
  Path kept;
  for (int copy = 1; fs::exists(fs::symlink_status(out(), ignored)); ++copy) {
    kept = folder_ / fmt::format("kept-{}", copy);
    if (!fs::exists(fs::symlink_status(kept, ignored))) fs::rename(out(), kept);
  }
  fs::create_directories(out());
  return kept;
}

void LevelFolder::begin(State state) {
  std::vector paths{folder_};
  for (const std::string& pattern : patterns_)
    std::ranges::move(matches(pattern), std::back_inserter(paths));
  before_ = listing_of(paths);
  if (!solver_case_.empty()) {
    users_in_case_ = listing_of({folder_ / solver_case_});
    for (const auto& [name, entry] : read_manifest(folder_ / solver_case_))
      users_in_case_.erase(solver_case_ + "/" + name);
  }
  state_ = state;
  save();
}

void LevelFolder::claim(const std::vector<std::string>& names) {
  for (const std::string& name : names) {
    if (name.find_first_of("\t\n") == std::string::npos)
      ours_[name] = {"study", "", stamp_of(folder_ / name)};
  }
  write_manifest(folder_, ours_);
}

void LevelFolder::end(bool succeeded) {
  // An input that has changed by now was changed by the solver, and not by the user.
  std::vector<std::string> names;
  for (const auto& [name, entry] : ours_) {
    if (entry.writer == "study") names.push_back(name);
  }
  for (const auto& [name, signature] : listing_of({out()})) names.push_back(name);
  std::ranges::copy_if(changes_in_case(), std::back_inserter(names),
                       [&](const std::string& name) { return !users_in_case_.contains(name); });
  ours_ = read_manifest(folder_);  // The command may have run fsi-analytic in this folder.
  claim(names);
  state_ = succeeded ? State::finished : State::failed;
  save();
}

std::vector<Path> LevelFolder::matches(const std::string& pattern) const {
  const std::string from_here =
      pattern.starts_with('/')
          ? pattern
          : fill_pattern("{folder}/", {{"folder", folder_.string()}}) + pattern;
  glob_t found{};
  std::vector<Path> paths;
  if (glob(from_here.c_str(), 0, nullptr, &found) == 0)
    paths.assign(found.gl_pathv, found.gl_pathv + found.gl_pathc);
  globfree(&found);
  return paths;
}

std::vector<std::string> LevelFolder::changes_in_case() const {
  std::vector<std::string> names;
  if (solver_case_.empty() || !exists(folder_ / solver_case_)) return names;
  for (const auto& [name, signature] : listing_of({folder_ / solver_case_})) {
    if (!before_.contains(name) || before_.at(name) != signature) names.push_back(name);
  }
  return names;
}

std::string LevelFolder::unmatched_pattern() const {
  const auto found = std::ranges::find_if(
      patterns_, [&](const std::string& pattern) { return matches(pattern).empty(); });
  return found == patterns_.end() ? "" : *found;
}

std::vector<Path> LevelFolder::results() const {
  if (!unmatched_pattern().empty()) return {};
  std::vector<Path> paths;
  for (const std::string& pattern : patterns_)
    std::ranges::move(matches(pattern), std::back_inserter(paths));
  if (!paths.empty()) return paths;
  std::error_code ignored;
  if (fs::is_directory(out(), ignored) && !fs::is_empty(out(), ignored)) return {out()};
  if (!changes_in_case().empty()) return {folder_ / solver_case_};
  return {};
}

bool LevelFolder::are_older_than_inputs(const std::vector<Path>& files) const {
  std::error_code ignored;
  const auto written = fs::last_write_time(folder_ / "case.json", ignored);
  return std::ranges::all_of(
      files, [&](const Path& file) { return fs::last_write_time(file, ignored) < written; });
}

void LevelFolder::require_fresh(const std::vector<Path>& files) const {
  for (const auto& [name, signature] : listing_of(files)) {
    if (before_.contains(name) && before_.at(name) == signature)
      refuse(
          "{} was there before this level's run, so it is not its result; remove it, or have the "
          "solver write into {{out}}",
          (folder_ / name).string());
  }
}

std::string end_of_log(const Path& log) {
  constexpr std::streamoff most_bytes = 4000;
  constexpr std::size_t most_lines = 15;
  std::ifstream file(log, std::ios::binary | std::ios::ate);
  file.seekg(std::max<std::streamoff>(0, file.tellg() - most_bytes));
  std::string text = without_colours(std::string(std::istreambuf_iterator<char>(file), {}));
  std::ranges::replace_if(
      text, [](unsigned char c) { return c < ' ' && c != '\n'; }, ' ');
  std::vector<std::string> lines = split(trim(text), '\n');
  if (lines.size() > most_lines) lines.erase(lines.begin(), lines.end() - most_lines);
  return valid_utf8(join(lines, "\n"));
}

}  // namespace fsi_analytic
