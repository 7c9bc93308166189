// A folder of results that replaces those of an earlier run, and touches nothing else.
#pragma once

#include <functional>
#include <map>
#include <memory>
#include <mutex>
#include <set>
#include <string>
#include <vector>

#include "output/atomic_file.hpp"
#include "output/manifest.hpp"
#include "parallel/ranks.hpp"

namespace fsi_analytic {

struct PlannedFile {
  std::string name;  ///< Within the folder
  double bytes;      ///< An estimate
  std::function<void(Sink&)> fill;
};

struct OutputPlan {
  void add(const std::vector<PlannedFile>& planned) {
    for (const PlannedFile& file : planned) files[file.name] = file.bytes;
  }

  std::string writer;  ///< The command. What another one wrote in the folder counts as the user's.
  std::filesystem::path folder;
  std::map<std::string, double> files;       ///< What will be written, and about how many bytes.
  std::map<std::string, std::string> texts;  ///< Small files, written at once unless already there.
  std::vector<std::filesystem::path> inputs;  ///< Never changed or removed
  std::string
      fingerprint;      ///< Files of an earlier run stay valid if this is the same and not empty.
  bool resume = false;  ///< Keep the planned files that are still valid.
  bool overwrite = false;  ///< The user allows their own files to be replaced.
  std::string remedy = "move it, or choose another folder";  ///< For a file that is in the way
};

class OutputFolder {
 public:
  /// Checks the whole plan, and only then removes the earlier run's files. All ranks call it.
  OutputFolder(OutputPlan plan, Ranks& ranks);

  /// Whether a resumed run has this file already.
  [[nodiscard]] bool has(const std::string& name) const { return kept_.contains(name); }
  [[nodiscard]] std::size_t kept() const { return kept_.size(); }
  /// How many files the plan has, with those that are kept.
  [[nodiscard]] std::size_t planned() const { return planned_; }

  /// May be called from several threads.
  void write(const std::string& name, const std::function<void(Sink&)>& fill);

  /// Shares the files that are not there yet among the ranks and threads. All ranks call it.
  void write_all(const std::vector<PlannedFile>& files, const Progress& progress);

  /// All ranks call it, after their last file.
  void finish();

 private:
  void prepare();
  void lock();
  void require_free_names(const Manifest& ours) const;
  void require_space(const Manifest& doomed) const;
  void remove_files(const Manifest& doomed) const;

  OutputPlan plan_;
  Ranks* ranks_;
  std::size_t planned_;
  std::set<std::string> kept_;
  std::mutex journal_mutex_;
  std::shared_ptr<void> lock_;
};

}  // namespace fsi_analytic
