// Consistent nodal loads, for solvers that take no function of position.
#pragma once

#include <vector>

#include "fsi_analytic/solution.hpp"
#include "mesh/element/quadrature.hpp"
#include "mesh/faces.hpp"

namespace fsi_analytic {

/// The integrals of each node's shape function times the traction on all outer sides, and times the
/// body force. They are dead loads on the undeformed mesh, whose own normals give the tractions.
class NodalLoads {
 public:
  /// The cells are right-handed. A flat mesh lies in the xy-plane; if it is `revolved`, about the
  /// y-axis, the loads are those on whole circles. A side whose nodes are all among the `unloaded`
  /// ones, which are in increasing order, gets no traction.
  NodalLoads(const Mesh& mesh, RegionSolution exact, bool with_body_force, bool revolved,
             std::span<const Index> unloaded = {});

  [[nodiscard]] std::vector<Vec3> at(double time) const;

 private:
  /// The quadrature points of some cells or sides, one after another.
  struct Sites {
    void add(const Mesh& mesh, const Element& element, std::span<const Index> own_nodes,
             bool revolved);
    /// Shares out a force at each point among the nodes.
    void spread(std::span<const Vec3> forces, std::vector<Vec3>& loads) const;

    std::vector<const Tabulation*> bases;
    std::vector<Index> nodes;
    std::vector<Vec3> points;
    std::vector<Vec3> normals;    ///< Of sides
    std::vector<double> weights;  ///< Each point's volume or area
  };

  RegionSolution exact_;
  std::size_t node_count_;
  Sites cells_;
  Sites sides_;
};

}  // namespace fsi_analytic
