// The wall alone, as a problem for a finite-element code that knows nodes and their loads.
#pragma once

#include <algorithm>
#include <vector>

#include "export/export.hpp"

namespace fsi_analytic {

/// One component at one node, through time.
struct NodalHistory {
  [[nodiscard]] bool is_zero() const { return std::ranges::count(values, 0) == std::ssize(values); }

  Index node;
  std::size_t component;
  std::vector<double> values;  ///< At each of the case's times
};

/// Some boundaries follow the exact displacement, and planes of symmetry keep their nodes. All
/// other sides carry the exact traction. docs/calculix.md says which, and why.
struct WallProblem {
  /// Refuses a mesh that a stock solver could not run.
  explicit WallProblem(const ExportSource& source);

  /// Of right-handed cells without nodes on their faces. The ids are the user's if they can be.
  Mesh mesh;
  bool revolved;
  std::size_t dimension;
  std::optional<double> depth;  ///< That of a channel, out of its plane
  std::vector<Index> interface_nodes;
  std::vector<NodalHistory> displacements;
  std::vector<NodalHistory> loads;  ///< Where there is no displacement
};

}  // namespace fsi_analytic
