#include "formats/openfoam/results.hpp"

#include <memory>
#include <set>

#include "formats/openfoam/poly_mesh.hpp"
#include "mesh/faces.hpp"
#include "mesh/reshape.hpp"
#include "support/text.hpp"
#include "support/vec3.hpp"

namespace fsi_analytic {
namespace {

using FoamEntries = std::map<std::string, FoamEntry>;

/// A polyMesh, divided as the steps' blocks are.
struct FoamBlocks {
  explicit FoamBlocks(const Path& folder) {
    FoamMesh foam = read_poly_mesh(folder);
    const Mesh& whole = foam.dataset.blocks[0];
    cells = {.points = whole.points,
             .node_ids = whole.node_ids,
             .single_precision = whole.single_precision};
    for (const auto& [cell, faces] : whole.polyhedron_faces) add_cell_of_faces(cells, faces);
    patches = std::move(foam.patches);
    for (const FoamPatch& patch : patches) {
      if (patch.type == "wall" && !patch.faces.empty())
        walls[patch.name] = extract(whole, patch.faces);
    }
  }

  Mesh cells;
  std::vector<FoamPatch> patches;
  std::map<std::string, Submesh> walls;
};

/// One time of the whole case, or of one processor's piece.
struct FoamPiece {
  Path time_folder;
  Path points;  ///< It is empty if the mesh has not moved since it was written.
  std::shared_ptr<const FoamBlocks> blocks;
};

std::map<double, Path> time_folders(const Path& root) {
  std::map<double, Path> folders;
  for (const auto& entry : std::filesystem::directory_iterator(root)) {
    const std::optional<double> time = parse_number(entry.path().filename().string());
    // A motion that is prescribed has folders too, which may be named with other digits.
    const bool is_written = has_foam_file(entry.path() / "U") || exists(entry.path() / "polyMesh");
    if (time && std::isfinite(*time) && is_written) folders[*time] = entry.path();
  }
  return folders;
}

/// The initial data are no result, and may hold macros and directives. The solver's own folders
/// differ from them in having the file uniform/time.
std::map<double, FoamPiece> written_pieces(const Path& root) {
  std::map<double, FoamPiece> pieces;
  Path mesh_folder = root / "constant" / "polyMesh";
  FoamPiece piece;
  bool is_first = true;
  for (const auto& [time, folder] : time_folders(root)) {
    if (has_foam_file(folder / "polyMesh" / "faces")) {
      mesh_folder = folder / "polyMesh";
      piece = {};
    } else if (has_foam_file(folder / "polyMesh" / "points")) {
      piece.points = folder / "polyMesh" / "points";
    }
    if (!has_foam_file(folder / "U")) continue;
    if (std::exchange(is_first, false) && !has_foam_file(folder / "uniform" / "time")) continue;
    if (!piece.blocks) piece.blocks = std::make_shared<const FoamBlocks>(mesh_folder);
    piece.time_folder = folder;
    pieces[time] = piece;
  }
  return pieces;
}

DataArray foam_array(const std::string& name, const FoamEntries& field, const std::string& key,
                     std::size_t components, std::size_t count) {
  const auto found = field.find(key);
  if (found == field.end() || found->second.components != components ||
      found->second.values.size() != components * (found->second.is_uniform ? 1 : count))
    refuse("the {} of {} does not have a value for each of {}", key, name,
           counted(count, key == "internalField" ? "cell" : "face"));
  DataArray array{name, components};
  for (std::size_t i = 0; i < (found->second.is_uniform ? count : 1); ++i)
    std::ranges::copy(found->second.values, std::back_inserter(array.values));
  return array;
}

/// Whether a patch gives the pressure itself, and not only its gradient.
bool gives_pressure_level(const FoamPatch& patch, const FoamEntries& pressure) {
  const std::string path = "boundaryField/" + patch.name;
  const auto type = pressure.find(path + "/type");
  if (patch.is_constraint() || type == pressure.end()) return false;
  const std::string& condition = type->second.words;
  if (const auto share = pressure.find(path + "/valueFraction");
      condition == "mixed" && share != pressure.end()) {
    constexpr double only_a_leak = 1e-3;  // As on the outlet of `export openfoam`
    return std::ranges::any_of(share->second.values, [](double x) { return x > only_a_leak; });
  }
  return !condition.ends_with("Gradient") && !condition.starts_with("fixedFlux");
}

/// The traction is the viscous one, which OpenFOAM calls wallShearStress, less the pressure times
/// the normal. Where the pressure has no gradient on the wall, only its cells' values are written.
DataArray wall_traction(const Mesh& wall, const FoamPatch& patch, const FoamEntries& pressure,
                        const DataArray& in_cells) {
  DataArray on_faces{"p"};
  if (const std::string key = "boundaryField/" + patch.name + "/value"; pressure.contains(key)) {
    on_faces = foam_array("p", pressure, key, 1, patch.faces.size());
  } else {
    for (const Index cell : patch.owners) on_faces.values.push_back(in_cells.values[cell]);
  }
  DataArray traction = wall.cell_data[0];
  traction.name = "traction";
  for (Index face = 0; face < wall.cell_count(); ++face) {
    const Vec3 normal = unit(area_vector(wall, wall.nodes(face)));
    for (std::size_t k = 0; k < 3; ++k)
      traction.values[3 * face + k] -= on_faces.values[face] * normal[k];
  }
  return traction;
}

void add_piece(Dataset& dataset, const FoamPiece& piece) {
  Mesh cells = piece.blocks->cells;
  cells.file = piece.time_folder.string();
  if (!piece.points.empty()) {
    read_foam_file(piece.points, dataset.sources, [&](FoamFile& file) {
      cells.points = file.points();
      if (cells.points.size() != cells.node_ids.size())
        refuse("it has {} points, and the mesh {}", cells.points.size(), cells.node_ids.size());
    });
  }
  std::map<std::string, FoamEntries> fields;
  for (const std::string name : {"U", "p", "wallShearStress"}) {
    if (!has_foam_file(piece.time_folder / name)) continue;
    read_foam_file(piece.time_folder / name, dataset.sources, [&](FoamFile& file) {
      fields[name] = file.field();
      if (name == "wallShearStress") return;
      cells.cell_data.push_back(
          foam_array(name, fields[name], "internalField", name == "U" ? 3 : 1, cells.types.size()));
      cells.cell_data.back().single_precision = file.single_precision();
    });
  }
  concerning(cells.file, [&] { validate(cells); });

  const DataArray* pressure = find_array(cells.cell_data, "p");
  for (const FoamPatch& patch : piece.blocks->patches) {
    dataset.conventions.has_free_pressure &=
        pressure != nullptr && !gives_pressure_level(patch, fields["p"]);
    if (!piece.blocks->walls.contains(patch.name)) continue;
    const Submesh& undeformed = piece.blocks->walls.at(patch.name);
    Mesh& wall = dataset.blocks.emplace_back(undeformed.mesh);
    wall.name = patch.name;
    wall.file = cells.file;
    for (std::size_t i = 0; i < wall.points.size(); ++i)
      wall.points[i] = cells.points[undeformed.source_nodes[i]];
    concerning(cells.file, [&] {
      const std::string key = "boundaryField/" + patch.name + "/value";
      if (fields.contains("wallShearStress")) {
        wall.cell_data.push_back(
            foam_array("wallShearStress", fields["wallShearStress"], key, 3, patch.faces.size()));
        if (pressure != nullptr)
          wall.cell_data.push_back(wall_traction(wall, patch, fields["p"], *pressure));
      }
      if (fields["U"].contains(key))
        wall.cell_data.push_back(
            foam_array("wallVelocity", fields["U"], key, 3, patch.faces.size()));
    });
  }
  dataset.conventions.is_kinematic = contains(fields["p"]["dimensions"].words, "0 2 -2 0 0");
  dataset.blocks.insert(dataset.blocks.begin(), std::move(cells));
}

}  // namespace

bool is_foam_case(const Path& folder) {
  std::error_code ignored;
  return exists(folder / "system" / "controlDict", ignored);
}

std::vector<StoredStep> open_foam_results(const Path& folder) {
  std::map<double, std::vector<FoamPiece>> by_time;
  const auto processor = [&](std::size_t rank) {
    return folder / fmt::format("processor{}", rank);
  };
  std::size_t ranks = 0;
  for (; is_directory(processor(ranks)); ++ranks) {
    for (auto& [time, piece] : written_pieces(processor(ranks)))
      by_time[time].push_back(std::move(piece));
  }
  for (const auto& [time, pieces] : by_time) {
    if (pieces.size() < ranks)
      refuse("{}: only {} of its {} processors have written the time {}", folder.string(),
             pieces.size(), ranks, time);
  }
  if (by_time.empty()) {
    for (auto& [time, piece] : written_pieces(folder)) by_time[time].push_back(std::move(piece));
  }
  if (by_time.empty())
    refuse(
        "{0}: this OpenFOAM case has no results; run its solver, as in pimpleFoam -case {0}. If it "
        "has written collated files, run reconstructPar",
        folder.string());

  std::vector<StoredStep> steps;
  for (const auto& [time, pieces] : by_time) {
    const auto read = [parts = pieces](KnownMeshes& /*known*/) {
      Dataset dataset{.conventions = {.is_deformed = true, .has_free_pressure = true}};
      for (const FoamPiece& piece : parts) add_piece(dataset, piece);
      return dataset;
    };
    steps.push_back({{(pieces[0].time_folder / "U").string()}, read, time});
  }
  return steps;
}

}  // namespace fsi_analytic
