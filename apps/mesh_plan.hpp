// The options that describe a generated mesh.
#pragma once

#include "command.hpp"
#include "mesh/generate/mesh_spec.hpp"
#include "solution/model.hpp"

namespace fsi_analytic {

struct MeshPlan {
  enum class Cells { triangles, quadrilaterals, tetrahedra, hexahedra };

  void add_to(Command& command);
  [[nodiscard]] MeshSpec spec(const Model& model) const;

  std::optional<Level> level;
  std::optional<Part> part;
  std::optional<Cells> cells;
  std::optional<double> size;
  std::vector<int> divisions;
  int order = 0;
  int refine = 1;
};

}  // namespace fsi_analytic
