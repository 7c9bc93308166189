// The monolithic system: both regions, the interface and the boundary conditions.
#pragma once

#include <Eigen/SparseCore>

#include "solver/cell_integrals.hpp"
#include "solver/conditions.hpp"

namespace fsi_analytic {

using SparseMatrix = Eigen::SparseMatrix<double, Eigen::RowMajor>;

/// The equations of an instant are left_side(state) = conditions().load(time).
class Equations {
 public:
  /// The spaces must outlive the object.
  Equations(const Spaces& spaces, const Parameters& parameters);
  Equations(const Equations&) = delete;
  Equations& operator=(const Equations&) = delete;

  [[nodiscard]] const Spaces& spaces() const { return *spaces_; }
  [[nodiscard]] const Conditions& conditions() const { return conditions_; }

  [[nodiscard]] Eigen::VectorXd left_side(const State& state) const;

  /// Zeros at every place where a Jacobian can have an entry.
  [[nodiscard]] SparseMatrix pattern() const;

  /// The derivative of left_side(), in the places of pattern(). Velocities that are held at zero
  /// never change, so their columns have only the diagonal.
  [[nodiscard]] SparseMatrix jacobian(const State& state, const Sensitivity& sensitivity) const;

  /// About how many entries pattern() has, without making it.
  [[nodiscard]] double entry_estimate() const;

 private:
  [[nodiscard]] SparseMatrix make_links() const;
  [[nodiscard]] bool is_free(Index row) const { return conditions_.role(row) == Role::free; }
  [[nodiscard]] bool varies(Index column) const { return conditions_.role(column) != Role::zero; }

  const Spaces* spaces_;
  Conditions conditions_;
  std::vector<CellIntegrals> cells_;
  SparseMatrix links_;  ///< The interface terms, and the rows of unknowns that are not free
};

}  // namespace fsi_analytic
