// The options that describe a generated mesh.
#pragma once

#include "command.hpp"
#include "formats/table.hpp"
#include "mesh/generate/mesh_spec.hpp"
#include "solution/model.hpp"

namespace fsi_analytic {

struct MeshPlan {
  enum class Cells {
    triangles,
    quadrilaterals,
    tetrahedra,
    hexahedra,
    quadrilaterals8,
    hexahedra20
  };

  void add_to(Command& command);
  [[nodiscard]] MeshSpec spec(const Model& model) const;
  [[nodiscard]] bool is_serendipity() const { return cells >= Cells::quadrilaterals8; }

  std::optional<Level> level;
  std::optional<Part> part;
  std::optional<Cells> cells;
  std::optional<double> size;
  std::vector<int> divisions;
  int order = 0;
  int refine = 1;
};

/// Generates a mesh as the file's format can hold it, and writes it there.
Mesh write_case_mesh(const Path& file, const Model& model, MeshSpec spec,
                     std::optional<Region> region, bool with_boundaries, Encoding encoding);

}  // namespace fsi_analytic
