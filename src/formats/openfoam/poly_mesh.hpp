// OpenFOAM's polyMesh, as text or binary, plain or gzipped. VTK reads it too, but rounds the points
// to single precision.
#pragma once

#include <string>
#include <vector>

#include "formats/dataset.hpp"

namespace fsi_analytic {

struct FoamPatch {
  std::string name;
  std::string type;
  std::vector<Index> faces;  ///< As polygons among the mesh's cells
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

}  // namespace fsi_analytic
