#include "solver/equations.hpp"

#include "parallel/threads.hpp"
#include "solution/parameters.hpp"
#include "solver/mortar.hpp"

namespace fsi_analytic {
namespace {

/// Integrates on all threads, but adds in the cells' order, so the sums do not depend on them.
template <class Integrate, class Add>
void assemble(const std::vector<CellIntegrals>& cells, Integrate integrate, Add add) {
  constexpr std::size_t batch = 256;
  std::vector<decltype(integrate(cells[0]))> results(batch);
  for (std::size_t start = 0; start < cells.size(); start += batch) {
    const std::size_t size = std::min(batch, cells.size() - start);
    parallel_for(size, 8, [&](std::size_t first, std::size_t count) {
      for (std::size_t i = first; i < first + count; ++i) results[i] = integrate(cells[start + i]);
    });
    for (std::size_t i = 0; i < size; ++i) add(cells[start + i].unknowns(), results[i]);
  }
}

}  // namespace

Equations::Equations(const Spaces& spaces, const Parameters& parameters)
    : spaces_(&spaces), conditions_(spaces, parameters) {
  for (const Region region : both_regions) {
    const auto material = std::make_shared<const Material>(
        Material{region, spaces.nonlinear, spaces.dimension, inertia(parameters, region),
                 modulus(parameters, region), parameters.solid, parameters.fluid});
    const RegionSolution* forcing =
        conditions_.has_forcing() ? &conditions_.forcing(region) : nullptr;
    for (Index cell = 0; cell < spaces.grid(region).mesh.cell_count(); ++cell)
      cells_.emplace_back(spaces, material, cell, forcing);
  }
  links_ = make_links();
}

/// With the multiplier l as the fluid's traction and m as its test function, the interface adds the
/// integral of l . (y_solid - y_fluid) + m . (v_solid - v_fluid).
SparseMatrix Equations::make_links() const {
  const Spaces& spaces = *spaces_;
  std::vector<Eigen::Triplet<double>> entries;
  for (const MortarEntry& entry : mortar_integrals(spaces.grids[0], spaces.grids[1])) {
    const double value = entry.region == Region::solid ? entry.integral : -entry.integral;
    for (int k = 0; k < spaces.dimension; ++k) {
      const Index multiplier = spaces.multiplier[entry.multiplier_node] + k;
      const Index velocity = spaces.at(entry.region, entry.node)[component::velocity + k];
      if (!is_free(velocity)) continue;
      entries.emplace_back(velocity, multiplier, value);
      if (is_free(multiplier)) entries.emplace_back(multiplier, velocity, value);
    }
  }
  for (Index row = 0; row < spaces.size; ++row) {
    if (!is_free(row)) entries.emplace_back(row, row, 1);
  }
  for (const NodeUnknowns& node : spaces.unknowns[slot(Region::fluid)]) {
    for (int k = 0; k < spaces.dimension; ++k) {
      const Index row = node[component::mesh_velocity + k];
      if (row != no_unknown && conditions_.role(row) == Role::tied)
        entries.emplace_back(row, node[component::velocity + k], -1);
    }
  }
  SparseMatrix links(spaces.size, spaces.size);
  links.setFromTriplets(entries.begin(), entries.end());
  return links;
}

Eigen::VectorXd Equations::left_side(const State& state) const {
  Eigen::VectorXd sum = links_ * state.values;
  assemble(
      cells_, [&](const CellIntegrals& cell) { return cell.residual(state); },
      [&](const std::vector<Index>& unknowns, const Eigen::VectorXd& local) {
        for (Eigen::Index i = 0; i < local.size(); ++i) {
          if (is_free(unknowns[i])) sum[unknowns[i]] += local[i];
        }
      });
  return sum;
}

double Equations::entry_estimate() const {
  double sum = 0;
  for (const CellIntegrals& cell : cells_) sum += std::pow(cell.unknowns().size(), 2);
  return sum / 2;  // Neighbours share between a third and two thirds of their entries.
}

SparseMatrix Equations::pattern() const {
  const Index size = spaces_->size;
  std::vector<std::vector<const CellIntegrals*>> cells_of_row(size);
  for (const CellIntegrals& cell : cells_) {
    for (const Index row : cell.unknowns()) {
      if (is_free(row)) cells_of_row[row].push_back(&cell);
    }
  }
  SparseMatrix matrix(size, size);
  std::vector<Index> last_row(size, no_unknown);
  std::vector<Index> columns;
  for (Index row = 0; row < size; ++row) {
    columns.clear();
    const auto note = [&](Index column) {
      if (std::exchange(last_row[column], row) != row) columns.push_back(column);
    };
    for (SparseMatrix::InnerIterator link(links_, row); link; ++link) note(link.index());
    for (const CellIntegrals* cell : cells_of_row[row]) {
      for (const Index column : cell->unknowns()) {
        if (varies(column)) note(column);
      }
    }
    std::ranges::sort(columns);
    matrix.startVec(row);
    for (const Index column : columns) matrix.insertBack(row, column) = 0;
  }
  matrix.finalize();
  return matrix;
}

SparseMatrix Equations::jacobian(const State& state, const Sensitivity& sensitivity) const {
  SparseMatrix matrix = pattern();
  for (Index row = 0; row < links_.rows(); ++row) {
    for (SparseMatrix::InnerIterator link(links_, row); link; ++link)
      matrix.coeffRef(row, link.index()) = sensitivity.value * link.value();
  }
  assemble(
      cells_, [&](const CellIntegrals& cell) { return cell.jacobian(state, sensitivity); },
      [&](const std::vector<Index>& unknowns, const Eigen::MatrixXd& local) {
        for (Eigen::Index i = 0; i < local.rows(); ++i) {
          for (Eigen::Index j = 0; is_free(unknowns[i]) && j < local.cols(); ++j) {
            if (local(i, j) != 0 && varies(unknowns[j]))
              matrix.coeffRef(unknowns[i], unknowns[j]) += local(i, j);
          }
        }
      });
  return matrix;
}

}  // namespace fsi_analytic
