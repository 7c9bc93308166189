#include "solver/nodal_fields.hpp"

#include "mesh/element/basis.hpp"

namespace fsi_analytic {
namespace {

/// `first_unknown(node)` is that of the first of `dimension` consecutive components, or none.
template <class Locate>
DataArray vector_field(std::string name, std::size_t nodes, int dimension,
                       const Eigen::VectorXd& from, const Placement& placement,
                       Locate first_unknown) {
  DataArray array{std::move(name), 3, std::vector<double>(3 * nodes)};
  const auto axes = placement.local_axes();
  for (std::size_t node = 0; node < nodes; ++node) {
    const Index first = first_unknown(static_cast<Index>(node));
    Vec3 sum{};
    for (int k = 0; first != no_unknown && k < dimension; ++k) sum += from[first + k] * axes[k];
    std::ranges::copy(sum, &array.values[3 * node]);
  }
  return array;
}

/// The pressure is linear, and its unknowns are at the corners.
DataArray pressure_field(const Spaces& spaces, Region region, const Eigen::VectorXd& from) {
  const Mesh& mesh = spaces.grid(region).mesh;
  DataArray array{"pressure", 1, std::vector<double>(mesh.points.size())};
  for (Index cell = 0; cell < mesh.cell_count(); ++cell) {
    const Tabulation& basis = corner_weights(mesh.element(cell));
    const auto nodes = mesh.nodes(cell);
    for (std::size_t i = 0; i < nodes.size(); ++i) {
      double sum = 0;
      for (std::size_t corner = 0; corner < basis.nodes; ++corner)
        sum += basis.value(corner, i) * from[spaces.at(region, nodes[corner])[component::pressure]];
      array.values[nodes[i]] = sum;
    }
  }
  return array;
}

}  // namespace

std::vector<DataArray> region_fields(const Spaces& spaces, Region region, const State& state,
                                     const Placement& placement) {
  const auto vectors = [&](std::string name, const Eigen::VectorXd& from, int first) {
    return vector_field(std::move(name), spaces.grid(region).mesh.points.size(), spaces.dimension,
                        from, placement,
                        [&](Index node) { return spaces.at(region, node)[first]; });
  };
  return {vectors("velocity", state.values, component::velocity),
          pressure_field(spaces, region, state.values),
          vectors("displacement", state.integrals, component::moving(region))};
}

DataArray interface_traction(const Spaces& spaces, const State& state, const Placement& placement) {
  const std::vector<Index>& nodes = spaces.interface.source_nodes;
  return vector_field("traction", nodes.size(), spaces.dimension, state.values, placement,
                      [&](Index node) { return spaces.multiplier[nodes[node]]; });
}

}  // namespace fsi_analytic
