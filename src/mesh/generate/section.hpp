// The quadrilaterals from which a generated mesh is made: the channel itself, or the tube's
// cross-section.
#pragma once

#include <array>
#include <vector>

#include "mesh/generate/mesh_spec.hpp"
#include "mesh/mesh.hpp"

namespace fsi_analytic {

struct Section {
  std::vector<Vec3> points;
  std::array<std::vector<std::array<Index, 4>>, 2> quadrilaterals;  ///< By region; anticlockwise.
};

Section make_section(const MeshSpec& plan);

}  // namespace fsi_analytic
