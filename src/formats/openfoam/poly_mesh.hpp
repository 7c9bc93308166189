// OpenFOAM's polyMesh, as text or binary, plain or gzipped. VTK reads it too, but rounds the points
// to single precision.
#pragma once

#include <string>
#include <vector>

#include "formats/dataset.hpp"
#include "formats/openfoam/foam_file.hpp"

namespace fsi_analytic {

struct FoamPatch {
  /// Such a patch takes no data, and its condition has the name of its type.
  [[nodiscard]] bool is_constraint() const;

  std::string name;
  std::string type;
  std::vector<Index> faces;   ///< As polygons among the mesh's cells
  std::vector<Index> owners;  ///< The cell of each face
};

struct FoamMesh {
  /// One block: the polyhedra in OpenFOAM's order, then the patches' faces, with a group for each.
  Dataset dataset;
  std::vector<FoamPatch> patches;
  bool of_foundation = false;  ///< The case is for openfoam.org's line of releases.
};

/// The polyMesh folder that `given` stands for: a case's folder, its .foam file, or itself.
Path find_poly_mesh(const Path& given);

FoamMesh read_poly_mesh(const Path& folder);

/// Whether the file is there, plain or with ".gz" after its name.
bool has_foam_file(const Path& file);

/// Gives the content of such a file to `read`, and adds the file to `sources`.
void read_foam_file(Path file, std::vector<Path>& sources,
                    const std::function<void(FoamFile&)>& read);

}  // namespace fsi_analytic
