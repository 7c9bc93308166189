#include "output/output_folder.hpp"

#include <dirent.h>
#include <sys/file.h>

#include <algorithm>
#include <cerrno>

#include "support/encoding.hpp"
#include "support/errors.hpp"
#include "support/text.hpp"

namespace fsi_analytic {
namespace {

namespace fs = std::filesystem;

bool holds(const fs::path& file, const std::string& text) {
  return fs::is_regular_file(file) && read_bytes(file, text.size() + 1) == text;
}

fs::path nearest_existing(fs::path path) {
  while (!fs::exists(path) && path.has_relative_path()) path = path.parent_path();
  return path;
}

void require_folder_above(const fs::path& file) {
  const fs::path above = nearest_existing(fs::absolute(file).parent_path());
  if (!fs::is_directory(above))
    refuse("{} is a file, but the output needs a folder of that name; choose another folder",
           above.string());
}

}  // namespace

OutputFolder::OutputFolder(OutputPlan plan, Ranks& ranks)
    : plan_(std::move(plan)), ranks_(&ranks), planned_(plan_.files.size() + plan_.texts.size()) {
  if (ranks.rank() == 0) prepare();
  for (const std::string& name :
       split(ranks.exchange(join({kept_.begin(), kept_.end()}, "\n"))[0], '\n')) {
    if (!name.empty()) kept_.insert(name);
  }
}

void OutputFolder::prepare() {
  if (plan_.folder.empty()) refuse("the name of the output folder is empty");
  require_folder_above(plan_.folder / "file");
  const bool existed = fs::exists(plan_.folder);
  if (existed) lock();
  Manifest ours = existed ? read_manifest(plan_.folder) : Manifest{};
  const auto is_current = [&](const Manifest::value_type& item) {
    return !plan_.fingerprint.empty() && item.second.run == plan_.fingerprint;
  };
  if (plan_.resume && !ours.empty() && std::ranges::none_of(ours, is_current)) {
    refuse(
        "cannot resume: {} was written with another case, mesh, option or release; leave out "
        "--resume to replace it",
        plan_.folder.string());
  }

  std::set<std::string> in_place;
  for (const auto& [name, text] : plan_.texts) {
    if (holds(plan_.folder / name, text)) in_place.insert(name);
  }
  std::erase_if(plan_.texts, [&](const auto& item) { return in_place.contains(item.first); });
  for (const auto& [name, text] : plan_.texts) plan_.files[name] = static_cast<double>(text.size());
  require_free_names(ours);

  Manifest doomed;
  for (auto& item : ours) {
    const std::string& name = item.first;
    const bool planned = plan_.files.contains(name);
    if (item.second.writer != plan_.writer) continue;
    if (in_place.contains(name)) {
      item.second.run = plan_.fingerprint;
    } else if (is_current(item) && planned && plan_.resume) {
      kept_.insert(name);
    } else if ((planned || !is_current(item)) && !is_one_of(plan_.folder / name, plan_.inputs)) {
      doomed.insert(item);
    }
  }
  require_space(doomed);

  fs::create_directories(plan_.folder);
  if (!existed) lock();
  remove_files(doomed);
  std::erase_if(ours, [&](const auto& item) { return doomed.contains(item.first); });
  write_manifest(plan_.folder, ours);
  for (const auto& text : plan_.texts)
    write(text.first, [&](Sink& file) { file.write(text.second); });
}

void OutputFolder::lock() {
  DIR* const handle = opendir(plan_.folder.c_str());
  if (handle == nullptr)
    throw std::system_error(errno, std::generic_category(), "cannot open " + plan_.folder.string());
  lock_.reset(handle, closedir);
  // Some network file systems have no locks; the run then goes on without one.
  if (flock(dirfd(handle), LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK) {
    refuse("another run is writing to {}; wait for it, or choose another folder",
           plan_.folder.string());
  }
}

void OutputFolder::require_free_names(const Manifest& ours) const {
  std::set<fs::path> folders;
  for (const auto& [name, size] : plan_.files) {
    const fs::path file = plan_.folder / name;
    if (folders.insert(file.parent_path()).second) require_folder_above(file);
    if (!fs::exists(fs::symlink_status(file))) continue;
    if (is_one_of(file, plan_.inputs))
      refuse("{} is an input of this run, and the output would replace it; choose another folder",
             file.string());
    if (plan_.overwrite) continue;
    const auto entry = ours.find(name);
    if (entry != ours.end() && entry->second.writer == plan_.writer) continue;
    refuse("{} is in the way: {}; {}", file.string(),
           entry == ours.end() ? "fsi-analytic did not write it, or it has been changed since"
                               : "it is the output of " + entry->second.writer,
           plan_.remedy);
  }
}

void OutputFolder::require_space(const Manifest& doomed) const {
  double needed = 0;
  for (const auto& [name, size] : plan_.files) needed += has(name) ? 0 : size;
  auto available =
      static_cast<double>(fs::space(nearest_existing(fs::absolute(plan_.folder))).available);
  for (const auto& [name, entry] : doomed)
    available += static_cast<double>(fs::file_size(plan_.folder / name));
  if (needed > available) {
    throw std::runtime_error(
        fmt::format("not enough disk space for {}: the output needs about {:.3g} GB, and {:.3g} GB "
                    "are free; write fewer steps or files, or choose another disk",
                    plan_.folder.string(), needed / 1e9, available / 1e9));
  }
}

void OutputFolder::remove_files(const Manifest& doomed) const {
  // An index goes before the files that it lists.
  std::set<fs::path, std::greater<>> folders;  // The deepest first
  for (const bool index : {true, false}) {
    for (const auto& [name, entry] : doomed) {
      if ((name.ends_with(".pvd") || name.ends_with(".xdmf")) == index)
        fs::remove(plan_.folder / name);
      for (fs::path above = fs::path(name).parent_path(); !above.empty();
           above = above.parent_path())
        folders.insert(above);
    }
  }
  for (const auto& [name, size] : plan_.files) folders.insert(fs::path(name).parent_path());
  std::error_code ignored;
  for (const fs::path& folder : folders) {
    for (const auto& entry : fs::directory_iterator(plan_.folder / folder, ignored)) {
      if (entry.path().string().ends_with(AtomicFile::partial_suffix)) fs::remove(entry.path());
    }
    const fs::path path = plan_.folder / folder;
    if (!folder.empty() && !fs::is_symlink(path, ignored) && fs::is_directory(path, ignored))
      fs::remove(path, ignored);  // If empty.
  }
}

void OutputFolder::write(const std::string& name, const std::function<void(Sink&)>& fill) {
  fs::create_directories((plan_.folder / name).parent_path());
  AtomicFile file(plan_.folder / name);
  fill(file);
  const ManifestEntry entry{plan_.writer, plan_.fingerprint, stamp_of(file.close())};
  {
    const std::scoped_lock guard(journal_mutex_);
    add_to_journal(plan_.folder, ranks_->rank(), name, entry);
  }
  file.commit();
}

void OutputFolder::write_all(const std::vector<PlannedFile>& files, const Progress& progress) {
  const auto task = [&](std::size_t i) {
    if (!has(files[i].name)) write(files[i].name, files[i].fill);
    return std::string();
  };
  ranks_->share(files.size(), task, progress);
}

void OutputFolder::finish() {
  ranks_->exchange("");
  if (ranks_->rank() == 0) write_manifest(plan_.folder, read_manifest(plan_.folder));
}

}  // namespace fsi_analytic
