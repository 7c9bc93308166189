// The file formats. Readers, folder scans, messages and --help all go by this one table.
#pragma once

#include <span>

#include "formats/dataset.hpp"
#include "formats/mesh_writing.hpp"
#include "formats/sink.hpp"

namespace fsi_analytic {

enum class Content {
  file_list,  ///< The files of a time series
  cells,
  points,
};

struct Format {
  std::string_view name;
  /// Those of files that list others come first. The last is the one that `mesh` writes.
  std::vector<std::string_view> extensions;
  Content content;
  /// By the file's first bytes; null if only the extension tells.
  bool (*recognises)(std::string_view head);
  OpenedFile (*open)(const Path& file);
  /// A generated mesh, with its groups; null if the format is only read.
  void (*write_mesh)(Sink& file, const Mesh& mesh, const MeshWriting& options) = nullptr;
  bool lacks_face_nodes = false;    ///< Its quadratic cells have nodes on their edges only.
  std::string_view data_extension;  ///< Of a second file that write_mesh() needs
  /// The other files whose steps or pieces are read with this one, and that a user may name too.
  std::vector<Path> (*members)(const Path& file) = nullptr;
  /// Where those files have numbers after their extension: a name without them.
  Path (*base_name)(const Path& file) = nullptr;
  std::string_view also_written;  ///< A second extension under which `mesh` writes it
};

/// In the order in which a folder is searched for results.
std::span<const Format> formats();

/// By the file's first bytes, or else by its extension. Refusals name the file.
const Format& format_of(const Path& file);
/// In lower case, and without the numbers that a format may put after it.
std::string extension_of(const Path& file);

/// Null if there is none.
const Format* format_with_extension(const Path& file);

/// Returns the files that this one lists or includes. What is wrong with it is left to its reader.
std::vector<Path> members_of(const Path& file);

/// Leaves out the files that are read with another of them anyway.
std::vector<Path> without_repeats(const std::vector<Path>& files);

/// Refusals, also those of reading a step, name the file. Every step that is read is a valid mesh.
OpenedFile open_file(const Path& file);

/// Such as "VTK (.vtm, .pvtu, .vtu), Gmsh (.msh)", of the formats with one of these contents.
std::string describe_formats(std::initializer_list<Content> contents);
/// The format that `mesh` writes under this extension; null if there is none.
const Format* written_format(const Path& file);
/// Such as ".vtu or .msh".
std::string written_extensions();

}  // namespace fsi_analytic
