// One region's mesh, made ready for quadratic finite elements.
#pragma once

#include <vector>

#include "domain/domain.hpp"
#include "mesh/element/basis.hpp"

namespace fsi_analytic {

/// A side of a cell, as a cell of its own.
struct Facet {
  const Element* element;
  std::vector<Index> nodes;
};

struct RegionGrid {
  /// Linear and incomplete cells gain nodes, and nodes that coincide become one. Refuses a mesh on
  /// which the problem is not fully posed.
  RegionGrid(const RegionMesh& part, const Model& model);

  [[nodiscard]] const std::vector<Facet>& facets(Place place) const {
    return boundaries[static_cast<std::size_t>(place)];
  }

  /// A normal at a tabulated point, as long as the area per unit of reference area.
  [[nodiscard]] Vec3 area_vector(const Facet& facet, const Tabulation& basis,
                                 std::size_t point) const;

  /// A facet on a plane of symmetry.
  struct Mirror {
    Facet facet;
    Vec3 normal;
  };

  Region region;
  Mesh mesh;  ///< Complete quadratic cells, in the case's local coordinates
  std::array<std::vector<Facet>, 4> boundaries;  ///< By place
  std::vector<Mirror> mirrors;
};

}  // namespace fsi_analytic
