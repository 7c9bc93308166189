// What a reader gives, whatever the format.
#pragma once

#include <filesystem>
#include <functional>
#include <optional>
#include <vector>

#include "mesh/mesh.hpp"
#include "support/errors.hpp"

namespace fsi_analytic {

using Path = std::filesystem::path;

/// The nodes of a joined mesh that came from one file.
struct NodeRange {
  [[nodiscard]] bool holds(Index node) const { return first <= node && node - first < count; }

  Path file;
  Index first;
  Index count;
};

/// A mesh with its fields at one instant.
struct Dataset {
  std::vector<Mesh> blocks;            ///< Several for a multi-block file.
  std::optional<double> time;          ///< If the file states one
  std::vector<Path> sources;           ///< Every file that was read
  std::vector<NodeRange> node_ranges;  ///< Filled by read_joined()
};

/// One instant of an opened file.
struct StoredStep {
  /// The files, for a message.
  [[nodiscard]] std::string label() const;

  std::vector<Path> files;
  std::function<Dataset()> read;  ///< May be called again, and from any thread.
  std::optional<double> time;     ///< If it is known without reading the step
  std::optional<double> counter;  ///< The file's own number for the step
};

struct OpenedFile {
  std::vector<StoredStep> steps;  ///< At least one, from the earliest
  Warnings warnings;
};

/// For a format with one instant to a file, which is then parsed only when it is read.
template <Dataset (*Read)(const Path&)>
OpenedFile open_single(const Path& file) {
  return {{{{file}, [file] { return Read(file); }}}};
}

/// A step that consists of several files.
StoredStep step_of_files(std::vector<Path> files, std::optional<double> time = std::nullopt);

/// The first instant of a file that is not a list of others. Refusals name the file.
Dataset read_dataset(const Path& file);

/// All blocks of all files as one block, in which each block and each file is a group.
Dataset read_joined(const std::vector<Path>& files);

}  // namespace fsi_analytic
