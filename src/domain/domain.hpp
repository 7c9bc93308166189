// A user's mesh, checked against a case and split into regions with their boundaries.
#pragma once

#include <string>
#include <vector>

#include <optional>
#include "domain/boundaries.hpp"
#include "domain/regions.hpp"

namespace fsi_analytic {

struct DomainOptions {
  RegionChoice regions;
  std::vector<std::string> boundaries;  ///< Each "NAME=GROUP" or "NAME=ARRAY:VALUE"
  Frame frame = Frame::reference;
  double scale = 1;            ///< What the coordinates have been multiplied by
  std::optional<double> time;  ///< To which deformed coordinates belong
  /// A solver has placed the nodes. Its ends may have moved even in undeformed coordinates.
  bool is_result = false;
  bool is_piece = false;  ///< One of several, which the caller checks against each other
};

/// Whether the cells may be those of a mesh that stays, while an array says where the interface is.
inline bool may_be_cut(const DomainOptions& options, const Model& model) {
  return options.frame == Frame::current && model.interface_moves() &&
         !options.regions.array.empty();
}

struct RegionMesh {
  /// Null if the mesh does not reach that place.
  [[nodiscard]] const Boundary* boundary(Place place) const;

  Region region;
  Mesh mesh;
  std::vector<Index> source_nodes;  ///< Where each node and cell is in the user's mesh
  std::vector<Index> source_cells;
  std::vector<Boundary> boundaries;
};

struct Domain {
  /// Null if the mesh has no cells there.
  [[nodiscard]] const RegionMesh* find(Region region) const;

  std::vector<RegionMesh> regions;  ///< One or both, the fluid first
  std::string found_by;
  Warnings warnings;
};

/// Refuses a mesh that does not fit the case. After this, the solution can be evaluated at every
/// node.
Domain make_domain(const Mesh& mesh, const Model& model, const DomainOptions& options = {});

/// Changes the unit of length.
void scale_points(std::vector<Vec3>& points, double scale);

}  // namespace fsi_analytic
