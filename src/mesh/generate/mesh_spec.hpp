// What the mesh generator is to make.
#pragma once

#include <string>
#include <vector>

#include "mesh/element/shape.hpp"

namespace fsi_analytic {

/// An axisymmetric mesh is generated as the half of a channel.
enum class Part { quarter, half, whole, axisymmetric };
enum class Level { coarse, medium, fine };

/// A channel along x or a tube along z, with its inlet at the origin.
struct MeshSpec {
  int dimension = 3;
  double length = 1;
  double inner = 1;
  double outer = 2;
  Part part = Part::whole;
  bool simplices = false;  ///< Triangles or tetrahedra, not quadrilaterals or hexahedra.
  bool crossed = false;    ///< The paper's tube: four fluid triangles to each solid quadrilateral.
  int order = 1;
  bool serendipity = false;  ///< Quadratic cells have nodes on their edges only.
  int axial_cells = 1;
  int fluid_cells =
      1;  ///< From the axis to the interface; in a tube, across the ring around the core.
  int solid_cells = 1;   ///< Across the wall
  int around_cells = 2;  ///< Along a quarter of the circle

  /// Chooses the four counts so that edges are at most about this long.
  void set_cell_size(double size);

  /// Chooses the part, the cells, the order and the counts of the paper's study.
  void set_level(Level level);

  /// Refuses counts below the least, or above the limit, before anything is allocated.
  void validate() const;
};

}  // namespace fsi_analytic
