// The values and gradients of a discrete field inside its cells.
#pragma once

#include <optional>
#include <valarray>
#include <vector>

#include "diagnosis/matrix3.hpp"
#include "mesh/polytopes.hpp"

namespace fsi_analytic {

/// A discrete field, with the components of each node or cell side by side.
using SiteValues = std::valarray<double>;

/// The quadrature points of one cell, in undeformed coordinates.
struct CellPoints {
  const Element* element;  ///< It is null if the centroid is the only point.
  std::vector<Vec3> corners;
  std::vector<Vec3> positions;
  std::vector<double> volumes;
};

/// The weights with which some nodes or cells make a field's value and gradient at one point.
struct Stencil {
  struct Weight {
    Index site;
    double value;
    Vec3 gradient;
  };

  /// These two take component k of a field that has `width` components.
  [[nodiscard]] double value(const SiteValues& field, int width = 1, int k = 0) const;
  [[nodiscard]] Vec3 gradient(const SiteValues& field, int width = 1, int k = 0) const;
  [[nodiscard]] Vec3 vector(const SiteValues& field) const;
  [[nodiscard]] Matrix3 vector_gradient(const SiteValues& field) const;

  std::vector<Weight> weights;
};

/// Interpolates point data. Cell data gets a gradient by least squares over the cells around.
class Sampler {
 public:
  Sampler(Mesh mesh, bool on_cells);

  [[nodiscard]] const Mesh& mesh() const { return mesh_; }
  [[nodiscard]] bool on_cells() const { return on_cells_; }
  /// Returns the nodes or the centroids.
  [[nodiscard]] std::vector<Vec3> sites() const;
  [[nodiscard]] CellPoints points_of(Index cell) const;
  /// The points may be those of another mesh's cell that this one contains.
  [[nodiscard]] std::vector<Stencil> stencils(Index cell, const CellPoints& points) const {
    return on_cells_ ? reconstruction(cell, points) : interpolation(cell, points);
  }
  /// Returns our cell that contains each of the other's cells, or nothing if one is lacking.
  [[nodiscard]] std::optional<std::vector<Index>> cells_containing(const Sampler& other) const;

 private:
  [[nodiscard]] std::vector<Stencil> interpolation(Index cell, const CellPoints& points) const;
  [[nodiscard]] std::vector<Stencil> reconstruction(Index cell, const CellPoints& points) const;

  Mesh mesh_;
  bool on_cells_;
  // Only cell data needs these.
  std::vector<CellMeasure> measures_;
  std::vector<Index> same_node_;              ///< The first node that coincides with each node
  std::vector<std::vector<Index>> cells_at_;  ///< The cells around each such first node
};

}  // namespace fsi_analytic
