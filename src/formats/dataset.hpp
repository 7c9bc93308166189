// What a reader gives, whatever the format.
#pragma once

#include <filesystem>
#include <functional>
#include <optional>
#include <vector>

#include "formats/known_meshes.hpp"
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

/// What a solver's own format tells about its fields, so that the user need not.
struct StatedConventions {
  bool is_deformed = false;        ///< The points are where the fluid is at that instant.
  bool is_kinematic = false;       ///< Pressures and tractions are divided by the density.
  bool has_free_pressure = false;  ///< No boundary condition gives the pressure's level.
};

/// A mesh with its fields at one instant.
struct Dataset {
  std::vector<Mesh> blocks;            ///< Several for a multi-block file.
  std::optional<double> time;          ///< If the file states one
  std::vector<Path> sources;           ///< Every file that was read, or that belongs to one of them
  std::vector<NodeRange> node_ranges;  ///< Filled by read_joined()
  /// Further fields on cells that the blocks have already: on some of them, or at another order.
  std::vector<Mesh> overlays;
  StatedConventions conventions;
  Warnings warnings;  ///< Of what was passed over in a mesh
};

/// One instant of an opened file.
struct StoredStep {
  /// The files, for a message.
  [[nodiscard]] std::string label() const;

  /// May be called again, and from any thread.
  [[nodiscard]] Dataset read(KnownMeshes& known = KnownMeshes::none()) const;

  std::vector<std::string>
      files;  ///< A Path takes four times the memory, and a run may have many steps.
  std::function<Dataset(KnownMeshes&)> reader;  ///< If empty, each of the files is opened and read.
  std::optional<double> time;                   ///< If it is known without reading the step
  std::optional<double> counter;                ///< The file's own number for the step
  std::string series;  ///< Tells apart the series of a file whose fields have different times
};

struct OpenedFile {
  std::vector<StoredStep> steps;  ///< At least one, and in each series from the earliest
  Warnings warnings;
};

/// For a format with one instant to a file, which is then parsed only when it is read.
template <Dataset (*Read)(const Path&)>
OpenedFile open_single(const Path& file) {
  return {{{{file}, [file](KnownMeshes& /*known*/) { return Read(file); }}}};
}

/// Returns a restart's first step. Where that only repeats the state that the restart has loaded,
/// and lacks some fields, it reads as the step that the run had written at that time before.
StoredStep restarting_from(StoredStep earlier, StoredStep first);

/// Adds one series. Where its times go back, as after a restart, the later steps count.
void add_series(OpenedFile& opened, std::vector<StoredStep> steps);

/// A Float32 0.1 was meant as 0.1, not as 0.100000001490116.
double time_as_meant(double time, bool single_precision);

/// A number from a file as a position among `count` things, each of which is a `noun`.
Index checked_index(double number, std::size_t count, std::string_view noun);

/// A number from a file as a size or an offset. `holder` is where it stands.
std::size_t as_count(double number, std::string_view holder);

/// A step that consists of several files.
StoredStep step_of_files(const std::vector<Path>& files);

/// The first instant of a file that is not a list of others. Refusals name the file.
StoredStep first_step(const Path& file);
Dataset read_dataset(const Path& file);

/// All blocks of all files as one block, in which each block and each file is a group.
Dataset read_joined(const std::vector<Path>& files);

}  // namespace fsi_analytic
