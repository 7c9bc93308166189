// How the mesh of a run divides into fluid, solid and interface. Steps on one mesh share this.
#pragma once

#include "run/subdomain.hpp"

namespace fsi_analytic {

struct RunMesh {
  std::vector<Subdomain> subdomains;
  Box bounds;
  Warnings warnings;
  std::uint32_t topology = 0;  ///< Two steps of a series have the same cells if this is the same.
};

/// `options.frame` must be `current` if any coordinates are deformed. Blocks of lower dimension
/// count only where they lie on the interface.
RunMesh make_run_mesh(const std::vector<Mesh>& blocks, const Model& model,
                      const DomainOptions& options);

}  // namespace fsi_analytic
