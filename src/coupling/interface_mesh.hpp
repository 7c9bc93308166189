// The vertices that we give to preCICE, with the faces between them.
#pragma once

#include "domain/domain.hpp"

namespace fsi_analytic {

using VertexValues = std::vector<Vec3>;

class InterfaceMesh {
 public:
  /// Takes the interface of `region`, or else that of the other region. A channel's interface
  /// becomes lines for a coupling in 2D, and a slab's faces for one in 3D. The depth is by default
  /// that of a slab in the domain, or else 1.
  InterfaceMesh(const Domain& domain, Region region, const Model& model, int dimensions,
                std::optional<double> given_depth);

  /// The integrals of each vertex's shape function times a load, which is given at `points`.
  [[nodiscard]] VertexValues nodal_forces(std::span<const Vec3> load) const;

  std::vector<Vec3> vertices;
  std::vector<Index> edges;      ///< Pairs of vertices. In 3D they are the triangles' sides.
  std::vector<Index> triangles;  ///< Triples of vertices; there are none in 2D.
  std::vector<double> areas;     ///< Each vertex's positive share of the whole area
  std::vector<Vec3> points;      ///< The quadrature points
  double depth = 1;              ///< It is 1 in a tube.
  std::size_t faces = 0;
  int degree = 1;
  double h = 0;  ///< The faces' mean size. In a channel it is their extent along the axis.

 private:
  void add_connectivity(const Element& element, std::span<const Index> nodes);
  void add_quadrature(const Mesh& surface, Index face, const Model& model);

  /// What the load at one quadrature point adds to the force on one vertex.
  struct Share {
    std::size_t point;
    Index vertex;
    double weight;
  };
  std::vector<Share> shares_;
};

}  // namespace fsi_analytic
