#include "solver/cell_integrals.hpp"

#include <ranges>
#include <unsupported/Eigen/AutoDiff>

#include <fmt/ranges.h>
#include "mesh/element/quadrature.hpp"
#include "support/memo.hpp"

namespace fsi_analytic {

/// A column for each node, and four rows for each point: the value, then the gradient. We call
/// these four numbers a jet.
struct CellTables {
  std::vector<double> weights;
  Eigen::MatrixXd quadratic;
  Eigen::MatrixXd linear;
};

namespace {

/// A point's fields have a jet for each component, and then these.
constexpr int acceleration_jets = component::count;
constexpr int displacement_jets = acceleration_jets + 3;
constexpr int field_count = displacement_jets + 3;

template <class T, int count>
using Jets = Eigen::Matrix<T, 4, count>;

/// A number with its derivatives by the jets of all components.
using Differentiated = Eigen::AutoDiffScalar<Eigen::Vector<double, 4 * component::count>>;

Eigen::MatrixXd jet_table(const Tabulation& basis) {
  Eigen::MatrixXd table(4 * basis.points, basis.nodes);
  for (Eigen::Index node = 0; node < table.cols(); ++node) {
    for (Eigen::Index q = 0; q < table.rows() / 4; ++q) {
      const Vec3 slope = basis.gradient(node, q);
      table.block<4, 1>(4 * q, node) << basis.value(node, q), slope[0], slope[1], slope[2];
    }
  }
  return table;
}

const CellTables& cell_tables(const Element& element) {
  static Memo<const Element*, CellTables> known;
  return known.get(&element, [&] {
    const auto& [rule, basis] = quadrature(element, 3);
    return CellTables{rule.weights, jet_table(basis),
                      jet_table(tabulate(complete_element(element.shape, 1), rule.points))};
  });
}

/// What multiplies the jets of each component's test function.
template <class T>
Jets<T, component::count> test_factors(const Material& material, const Jets<T, field_count>& jets,
                                       const Vec3& body_force, const Vec3& position) {
  using namespace component;
  const auto value = [&](int first) { return jets.template block<1, 3>(0, first).transpose(); };
  const auto gradient = [&](int first) { return jets.template block<3, 3>(1, first).transpose(); };
  const PointResidual<T> residual = point_residual<T>(
      material,
      {value(velocity), value(acceleration_jets), value(mesh_velocity), gradient(velocity),
       gradient(mesh_velocity), gradient(displacement_jets), jets(0, pressure),
       Eigen::Vector3d(body_force.data()), Eigen::Vector3d(position.data())});
  Jets<T, count> factors = Jets<T, count>::Zero();
  factors.template block<1, 3>(0, velocity) = residual.force.transpose();
  factors.template block<3, 3>(1, velocity) = residual.stress.transpose();
  factors.template block<3, 3>(1, mesh_velocity) = residual.mesh_flux.transpose();
  factors(0, pressure) = residual.dilatation;
  return factors;
}

Jets<Differentiated, field_count> with_derivatives(const Jets<double, field_count>& jets,
                                                   Region region, const Sensitivity& sensitivity) {
  Jets<Differentiated, field_count> duals = jets.cast<Differentiated>();
  const auto seed = [&](int field, int source, double slope) {
    for (int i = 0; i < 4; ++i) duals(i, field).derivatives()[4 * source + i] = slope;
  };
  for (int c = 0; c < component::count; ++c) seed(c, c, sensitivity.value);
  for (int k = 0; k < 3; ++k) {
    seed(acceleration_jets + k, component::velocity + k, sensitivity.rate);
    seed(displacement_jets + k, component::moving(region) + k, sensitivity.integral);
  }
  return duals;
}

}  // namespace

CellIntegrals::CellIntegrals(const Spaces& spaces, std::shared_ptr<const Material> material,
                             Index cell, const RegionSolution* forcing)
    : material_(std::move(material)), forcing_(forcing) {
  const Mesh& mesh = spaces.grid(material_->region).mesh;
  tables_ = &cell_tables(mesh.element(cell));
  measure(mesh, cell);
  for (int c = 0; c < component::count; ++c) {
    const auto nodes = c == component::pressure ? mesh.corners(cell) : mesh.nodes(cell);
    if (spaces.at(material_->region, nodes[0])[c] == no_unknown) continue;
    blocks_.push_back({c, static_cast<int>(unknowns_.size()), static_cast<int>(nodes.size())});
    for (const Index node : nodes) unknowns_.push_back(spaces.at(material_->region, node)[c]);
  }
}

void CellIntegrals::measure(const Mesh& mesh, Index cell) {
  const auto nodes = mesh.nodes(cell);
  Eigen::MatrixX3d positions(nodes.size(), 3);
  for (Eigen::Index i = 0; i < positions.rows(); ++i)
    positions.row(i) = Eigen::RowVector3d((mesh.points[nodes[i]] - mesh.points[nodes[0]]).data());
  const Eigen::MatrixX3d jets = tables_->quadratic * positions;
  Range determinants;
  for (Eigen::Index q = 0; q < jets.rows() / 4; ++q) {
    Eigen::Matrix3d slope = jets.middleRows<3>(4 * q + 1);
    if (material_->dimension == 2) slope.col(2) = Eigen::Vector3d::UnitZ();
    determinants.add(slope.determinant());
    metrics_.push_back(
        {slope.inverse(), tables_->weights[q] * std::abs(slope.determinant()),
         mesh.points[nodes[0]] + Vec3{jets(4 * q, 0), jets(4 * q, 1), jets(4 * q, 2)}});
  }
  if (determinants.low <= 0 && determinants.high >= 0) {
    refuse("the {}'s cell with the corner nodes {} is flat or folded", name(material_->region),
           fmt::join(mesh.corners(cell) |
                         std::views::transform([&](Index node) { return mesh.node_ids[node]; }),
                     ", "));
  }
}

const Eigen::MatrixXd& CellIntegrals::basis(const Block& block) const {
  return block.component == component::pressure ? tables_->linear : tables_->quadratic;
}

/// The jets of all fields at all points, with gradients by the cell's coordinates.
Eigen::MatrixXd CellIntegrals::interpolate(const State& state) const {
  Eigen::MatrixXd jets = Eigen::MatrixXd::Zero(tables_->linear.rows(), field_count);
  for (const Block& block : blocks_) {
    const auto add = [&](int field, const Eigen::VectorXd& from) {
      Eigen::Matrix<double, Eigen::Dynamic, 1, 0, 27> nodal(block.size);
      for (int i = 0; i < block.size; ++i) nodal[i] = from[unknowns_[block.first + i]];
      jets.col(field).noalias() = basis(block) * nodal;
    };
    const int c = block.component;
    const int k = c - component::moving(material_->region);
    add(c, state.values);
    if (c < component::mesh_velocity) add(acceleration_jets + c, state.rates);
    if (k >= 0 && k < 3) add(displacement_jets + k, state.integrals);
  }
  for (Eigen::Index q = 0; q < std::ssize(metrics_); ++q) {
    auto gradients = jets.block<3, field_count>(4 * q + 1, 0);
    gradients = metrics_[q].to_cell * gradients;
  }
  return jets;
}

/// In the fluid, where the mesh has moved the points. The Jacobian leaves out that they move.
std::vector<Vec3> CellIntegrals::body_forces(const Eigen::MatrixXd& jets, double time) const {
  std::vector<Vec3> forces(metrics_.size());
  if (forcing_ == nullptr) return forces;
  std::vector<Vec3> points(metrics_.size());
  for (Eigen::Index q = 0; q < std::ssize(metrics_); ++q) {
    points[q] = metrics_[q].position;
    for (int k = 0; k < 3 && material_->region == Region::fluid; ++k)
      points[q][k] += jets(4 * q, displacement_jets + k);
  }
  try {
    forcing_->evaluate(Field::body_force, points, time, flat(forces));
  } catch (const InputError&) {
    std::ranges::fill(flat(forces), std::nan(""));  // A trial step has thrown the mesh far away.
  }
  return forces;
}

Eigen::VectorXd CellIntegrals::residual(const State& state) const {
  const Eigen::MatrixXd jets = interpolate(state);
  const std::vector<Vec3> forces = body_forces(jets, state.time);
  Eigen::MatrixXd factors(jets.rows(), component::count);
  for (Eigen::Index q = 0; q < std::ssize(metrics_); ++q) {
    const auto& [to_cell, volume, position] = metrics_[q];
    Jets<double, component::count> here =
        volume *
        test_factors<double>(*material_, jets.block<4, field_count>(4 * q, 0), forces[q], position);
    here.bottomRows<3>() = to_cell.transpose() * here.bottomRows<3>();
    factors.block<4, component::count>(4 * q, 0) = here;
  }
  Eigen::VectorXd result(unknowns_.size());
  for (const Block& block : blocks_) {
    result.segment(block.first, block.size).noalias() =
        basis(block).transpose() * factors.col(block.component);
  }
  return result;
}

Eigen::MatrixXd CellIntegrals::jacobian(const State& state, const Sensitivity& sensitivity) const {
  const Eigen::MatrixXd jets = interpolate(state);
  const std::vector<Vec3> forces = body_forces(jets, state.time);
  const Eigen::Index size = std::ssize(unknowns_);
  // For each block of rows, the derivatives of its test factors by the cell's unknowns.
  std::vector<Eigen::MatrixXd> slopes(blocks_.size(), Eigen::MatrixXd(jets.rows(), size));
  for (Eigen::Index q = 0; q < std::ssize(metrics_); ++q) {
    const auto factors = test_factors<Differentiated>(
        *material_,
        with_derivatives(jets.block<4, field_count>(4 * q, 0), material_->region, sensitivity),
        forces[q], metrics_[q].position);
    Eigen::Matrix4d to_cell = Eigen::Matrix4d::Identity();
    to_cell.bottomRightCorner<3, 3>() = metrics_[q].to_cell;
    for (std::size_t row = 0; row < blocks_.size(); ++row) {
      for (const Block& column : blocks_) {
        Eigen::Matrix4d slope;
        for (int i = 0; i < 4; ++i) {
          slope.row(i) =
              factors(i, blocks_[row].component).derivatives().segment<4>(4 * column.component);
        }
        slope = metrics_[q].volume * to_cell.transpose() * slope * to_cell;
        slopes[row].middleRows<4>(4 * q).middleCols(column.first, column.size) =
            slope.lazyProduct(basis(column).middleRows<4>(4 * q));
      }
    }
  }
  Eigen::MatrixXd result(size, size);
  for (std::size_t row = 0; row < blocks_.size(); ++row) {
    result.middleRows(blocks_[row].first, blocks_[row].size).noalias() =
        basis(blocks_[row]).transpose() * slopes[row];
  }
  return result;
}

}  // namespace fsi_analytic
