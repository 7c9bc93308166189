// The file that `mesh` writes.
#pragma once

#include "domain/mesh_plan.hpp"
#include "formats/table.hpp"

namespace fsi_analytic {

struct MeshFileOptions {
  MeshPlan plan;
  std::optional<Region> region;  ///< It is set if only this region is meshed.
  bool no_boundaries = false;
  Encoding encoding = Encoding::zlib;
};

/// Generates a mesh as the file's format can hold it, writes it there, and returns it.
Mesh write_case_mesh(const Path& file, const Model& model, MeshSpec spec,
                     const MeshFileOptions& options);

}  // namespace fsi_analytic
