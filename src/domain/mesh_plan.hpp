// The options that describe a generated mesh.
#pragma once

#include <optional>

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

  /// Fills in the defaults that suit the case, and refuses options that do not.
  [[nodiscard]] MeshSpec spec(const Model& model) const;
  /// Whether the user has chosen the number of cells.
  [[nodiscard]] bool is_sized() const { return level || size || !divisions.empty(); }
  [[nodiscard]] bool is_serendipity() const { return cells >= Cells::quadrilaterals8; }

  std::optional<Level> level;
  std::optional<Part> part;
  std::optional<Cells> cells;
  std::optional<double> size;
  std::vector<int> divisions;
  int order = 0;
  int refine = 1;
};

}  // namespace fsi_analytic
