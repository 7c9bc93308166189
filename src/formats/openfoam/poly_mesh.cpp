#include "formats/openfoam/poly_mesh.hpp"

#include <libdeflate.h>

#include <memory>
#include <set>

#include "support/encoding.hpp"
#include "support/errors.hpp"
#include "support/text.hpp"

namespace fsi_analytic {
namespace {

using Faces = std::vector<std::vector<Index>>;

std::string gunzip(std::string_view packed) {
  constexpr std::size_t best_ratio = 1032;  // Of the deflate format
  const std::unique_ptr<libdeflate_decompressor, decltype(&libdeflate_free_decompressor)> unpacker(
      libdeflate_alloc_decompressor(), libdeflate_free_decompressor);
  if (!unpacker) throw std::bad_alloc();
  for (std::size_t ratio = 8; ratio < 4 * best_ratio; ratio *= 4) {
    std::string bytes(ratio * packed.size(), '\0');
    std::size_t size = 0;
    const auto result = libdeflate_gzip_decompress(unpacker.get(), packed.data(), packed.size(),
                                                   bytes.data(), bytes.size(), &size);
    if (result == LIBDEFLATE_SUCCESS) return bytes.erase(size);
    if (result != LIBDEFLATE_INSUFFICIENT_SPACE) break;
  }
  refuse("the compressed file is truncated or damaged");
}

void add_polyhedra(Mesh& mesh, const Faces& faces, const std::vector<Index>& owners,
                   const std::vector<Index>& neighbours) {
  if (owners.empty() || owners.size() != faces.size() || neighbours.size() > faces.size())
    refuse("{} faces do not go with {} owners and {} neighbours", faces.size(), owners.size(),
           neighbours.size());
  std::map<Index, Faces> by_cell;
  for (std::size_t i = 0; i < faces.size(); ++i) {
    if (faces[i].size() < 3) refuse("face {} has fewer than three points", i);
    by_cell[owners[i]].push_back(faces[i]);
    if (i < neighbours.size())
      by_cell[neighbours[i]].emplace_back(faces[i].rbegin(), faces[i].rend());
  }
  for (auto& [cell, sides] : by_cell) {
    if (cell != mesh.cell_count() || sides.size() < 4)
      refuse("cell {} has fewer than four faces", mesh.cell_count());
    mesh.add_polyhedron(std::move(sides));
  }
}

FoamPatch add_patch(Mesh& mesh, const Faces& faces, const std::vector<Index>& owners,
                    const std::string& name, FoamFile::Dictionary& entries) {
  // The name becomes that of a folder, and a word in a dictionary.
  if (name.find_first_of("/\\\"'$#") != std::string::npos || name.starts_with('.'))
    refuse("{} is not a valid name for a patch", quote(name));
  const double first = parse_number(entries["startFace"]).value_or(-1);
  const double count = parse_number(entries["nFaces"]).value_or(-1);
  if (!(first >= 0 && count >= 0 && first + count <= static_cast<double>(faces.size())))
    refuse("startFace and nFaces of the patch {} do not fit the {} faces", quote(name),
           faces.size());
  FoamPatch patch{name, entries["type"], {}, {}};
  for (auto face = static_cast<std::size_t>(first); face < static_cast<std::size_t>(first + count);
       ++face) {
    patch.faces.push_back(mesh.add_cell(CellType::polygon, faces[face]));
    patch.owners.push_back(owners[face]);
  }
  mesh.groups.push_back({name, 0, patch.faces});
  return patch;
}

}  // namespace

bool FoamPatch::is_constraint() const {
  static const std::set<std::string> types{
      "empty",           "symmetry",          "symmetryPlane", "wedge",     "cyclic",
      "cyclicAMI",       "cyclicACMI",        "cyclicSlip",    "processor", "processorCyclic",
      "cyclicRepeatAMI", "cyclicPeriodicAMI", "internal"};
  return types.contains(type) || type.starts_with("nonConformal");
}

bool has_foam_file(const Path& file) {
  std::error_code ignored;
  return exists(file, ignored) || exists(Path(file.string() + ".gz"), ignored);
}

void read_foam_file(Path file, std::vector<Path>& sources,
                    const std::function<void(FoamFile&)>& read) {
  const bool packed = !exists(file) && has_foam_file(file);
  if (packed) file += ".gz";
  sources.push_back(file);
  concerning(file.string(), [&] {
    const std::string bytes = packed ? gunzip(read_bytes(file)) : read_bytes(file);
    FoamFile content(bytes);
    read(content);
  });
}

Path find_poly_mesh(const Path& given) {
  std::error_code ignored;
  const Path folder =
      given.extension() == ".foam" && !is_directory(given, ignored) ? given.parent_path() : given;
  for (const Path& candidate : {folder / "constant" / "polyMesh", folder / "polyMesh", folder}) {
    if (has_foam_file(candidate / "faces")) return candidate;
  }
  refuse(
      "{}: there is no constant/polyMesh here; give the folder of an OpenFOAM case, after "
      "blockMesh or another mesher has run and before decomposePar",
      given.string());
}

FoamMesh read_poly_mesh(const Path& folder) {
  FoamMesh result;
  Mesh& mesh = result.dataset.blocks.emplace_back();
  const auto read = [&](const char* name, const std::function<void(FoamFile&)>& action) {
    read_foam_file(folder / name, result.dataset.sources, action);
  };
  mesh.name = folder.string();
  read("points", [&](FoamFile& file) {
    for (const Vec3& point : file.points()) mesh.add_point(point, std::ssize(mesh.points));
    mesh.single_precision = file.single_precision();
  });
  Faces faces;
  std::vector<Index> owners;
  std::vector<Index> neighbours;
  std::vector<std::pair<std::string, FoamFile::Dictionary>> patches;
  read("faces", [&](FoamFile& file) { faces = file.faces(); });
  read("owner", [&](FoamFile& file) { owners = file.labels(faces.size()); });
  read("neighbour", [&](FoamFile& file) { neighbours = file.labels(faces.size()); });
  read("boundary", [&](FoamFile& file) {
    result.of_foundation = file.is_from_foundation();
    patches = file.dictionaries();
  });
  for (const char* name : {"physicalProperties", "momentumTransport"})
    result.of_foundation |= exists(folder / ".." / name);
  concerning(mesh.name, [&] {
    add_polyhedra(mesh, faces, owners, neighbours);
    for (auto& [name, entries] : patches)
      result.patches.push_back(add_patch(mesh, faces, owners, name, entries));
    validate(mesh);
  });
  return result;
}

}  // namespace fsi_analytic
