// Reading a mesh or result file of any supported format.
#pragma once

#include <filesystem>
#include <optional>
#include <vector>

#include "mesh/mesh.hpp"

namespace fsi_analytic {

using Path = std::filesystem::path;

/// The nodes of a joined mesh that came from one file.
struct NodeRange {
  [[nodiscard]] bool holds(Index node) const { return first <= node && node - first < count; }

  Path file;
  Index first;
  Index count;
};

struct Dataset {
  std::vector<Mesh> blocks;  ///< Several for a multi-block file.
  std::optional<double> time;
  std::vector<Path> sources;           ///< Every file that was read
  std::vector<NodeRange> node_ranges;  ///< Filled by read_joined()
};

/// Chooses the reader by the file's first bytes, then by its extension. Refusals name the file.
Dataset read_dataset(const Path& file);

/// All blocks of all files as one block, in which each block and each file is a group.
Dataset read_joined(const std::vector<Path>& files);

}  // namespace fsi_analytic
