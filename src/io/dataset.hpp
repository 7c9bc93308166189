// Reading a mesh or result file of any supported format.
#pragma once

#include <filesystem>
#include <optional>
#include <vector>

#include "mesh/mesh.hpp"

namespace fsi_analytic {

using Path = std::filesystem::path;

struct Dataset {
  std::vector<Mesh> blocks;  ///< Several for a multi-block file.
  std::optional<double> time;
  std::vector<Path> sources;  ///< Every file that was read
};

/// Chooses the reader by the file's first bytes, then by its extension. Refusals name the file.
Dataset read_dataset(const Path& file);

/// All blocks of all files as one block, in which each block and each file is a group.
Dataset read_joined(const std::vector<Path>& files);

}  // namespace fsi_analytic
