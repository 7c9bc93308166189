// How one step of a result divides into fluid, solid and interface. Steps on one mesh share this.
#pragma once

#include "domain/domain.hpp"
#include "results/subdomain.hpp"

namespace fsi_analytic {

struct ResultMesh {
  std::vector<Subdomain> subdomains;
  std::uint32_t topology;  ///< See topology_of().
  Box bounds;
  Warnings warnings;
};

/// A checksum of the cells, their ghosts, and of the cell array that gives their regions, if one is
/// named.
std::uint32_t topology_of(const std::vector<Mesh>& blocks, const RegionChoice& regions);

/// `options.frame` is `current` if any coordinates are deformed. Blocks of lower dimension count
/// only where they lie on the interface.
ResultMesh make_result_mesh(const std::vector<Mesh>& blocks, const Model& model,
                            const DomainOptions& options);

}  // namespace fsi_analytic
