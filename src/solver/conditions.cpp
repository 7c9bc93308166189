#include "solver/conditions.hpp"

#include "mesh/element/quadrature.hpp"

namespace fsi_analytic {
namespace {

Parameters in_local_frame(Parameters parameters) {
  const Geometry& placed = parameters.geometry;
  parameters.geometry = {.length = placed.length, .inner = placed.inner, .outer = placed.outer};
  return parameters;
}

}  // namespace

Conditions::Conditions(const Spaces& spaces, const Parameters& parameters)
    : spaces_(&spaces),
      exact_(in_local_frame(parameters)),
      forcing_{exact_.fluid({.frame = Frame::current}), exact_.solid()},
      roles_(spaces.size, Role::free) {
  for (const RegionGrid& grid : spaces.grids) {
    hold_boundaries(grid);
    for (const Facet& facet : grid.facets(Place::inlet)) load_end(grid, facet, -1);
    for (const Facet& facet : grid.facets(Place::outlet)) load_end(grid, facet, 1);
  }
  tie_interface();
}

void Conditions::hold(Region region, const Facet& facet, int direction) {
  for (const Index node : facet.nodes) {
    for (const int vector : {component::velocity, component::mesh_velocity}) {
      const Index unknown = spaces_->at(region, node)[vector + direction];
      if (unknown != no_unknown) roles_[unknown] = Role::zero;
    }
  }
}

void Conditions::lead(Region region, const Facet& facet) {
  for (const Index node : facet.nodes) {
    for (int k = 0; k < spaces_->dimension; ++k) {
      const Index unknown = spaces_->at(region, node)[component::moving(region) + k];
      if (unknown != no_unknown) roles_[unknown] = Role::led;
    }
    led_nodes_[slot(region)].insert(node);
  }
}

void Conditions::hold_boundaries(const RegionGrid& grid) {
  const bool only_axial = exact_.model().family->excursion().across == 0;
  for (const Place place : {Place::wall, Place::inlet, Place::outlet}) {
    for (const Facet& facet : grid.facets(place)) {
      if (only_axial) {
        for (int k = 0; k < spaces_->dimension; ++k) {
          if (place == Place::wall || k != spaces_->axial) hold(grid.region, facet, k);
        }
      } else if (place == Place::wall || grid.region == Region::fluid) {
        lead(grid.region, facet);
      }
    }
  }
  // A plane that is oblique to the local axes holds both transverse components.
  for (const auto& [facet, normal] : grid.mirrors) {
    int held = 0;
    for (int k = 0; k < spaces_->dimension; ++k) {
      if (k == spaces_->axial || std::abs(normal[k]) <= 1e-9) continue;
      hold(grid.region, facet, k);
      ++held;
    }
    if (held > 1 && !only_axial)
      refuse(
          "the mesh has an oblique plane of symmetry, and this case moves across the axis; give "
          "solve a quarter, a half or the whole");
  }
}

void Conditions::tie_interface() {
  for (const Index node : spaces_->interface.source_nodes) {
    const NodeUnknowns& here = spaces_->at(Region::fluid, node);
    for (int k = 0; k < spaces_->dimension; ++k) {
      if (roles_[here[component::velocity + k]] == Role::zero) {
        roles_[spaces_->multiplier[node] + k] = Role::given;
      } else if (spaces_->nonlinear) {
        roles_[here[component::mesh_velocity + k]] = Role::tied;
      }
    }
    add_multipliers(loads_[slot(Region::fluid)], node, true);
  }
}

void Conditions::add_multipliers(Tractions& tractions, Index node, bool only_given) const {
  const Vec3& point = spaces_->grid(Region::fluid).mesh.points[node];
  const std::size_t before = tractions.terms.size();
  for (int k = 0; k < spaces_->dimension; ++k) {
    const Index unknown = spaces_->multiplier[node] + k;
    if (!only_given || roles_[unknown] == Role::given)
      tractions.terms.push_back({unknown, tractions.points.size(), k, 1});
  }
  if (tractions.terms.size() == before) return;
  tractions.points.push_back(point);
  tractions.normals.push_back(unit(exact_.model().placement.offset(point)));
}

/// The load is per reference area. That is right for the moving fluid too, since its ends move as
/// those of the exact solution's mesh do.
void Conditions::load_end(const RegionGrid& grid, const Facet& facet, double outwards) {
  Tractions& tractions = loads_[slot(grid.region)];
  const int axial = spaces_->axial;
  const auto& [rule, basis] = quadrature(*facet.element, 4);
  for (std::size_t q = 0; q < basis.points; ++q) {
    Vec3 point{};
    for (std::size_t i = 0; i < basis.nodes; ++i) {
      point += basis.value(i, q) * grid.mesh.points[facet.nodes[i]];
      for (int k = 0; k < spaces_->dimension; ++k) {
        const Index unknown = spaces_->at(grid.region, facet.nodes[i])[component::velocity + k];
        if (roles_[unknown] == Role::free)
          tractions.terms.push_back({unknown, tractions.points.size(), k, basis.value(i, q)});
      }
    }
    const Vec3 area = grid.area_vector(facet, basis, q);
    tractions.points.push_back(point);
    tractions.normals.push_back(std::copysign(rule.weights[q], outwards * area[axial]) * area);
  }
}

void Conditions::Tractions::add_to(Eigen::VectorXd& vector, const RegionSolution& exact,
                                   double time) const {
  std::vector<Vec3> values(points.size());
  exact.traction(points, normals, time, values);
  for (const Term& term : terms)
    vector[term.unknown] += term.factor * values[term.point][term.direction];
}

Eigen::VectorXd Conditions::load(double time) const {
  Eigen::VectorXd vector = Eigen::VectorXd::Zero(spaces_->size);
  for (const Region region : both_regions) {
    const RegionSolution exact = exact_.region(region);
    loads_[slot(region)].add_to(vector, exact, time);
    for (const Index node : led_nodes_[slot(region)]) {
      const Vec3 displacement = exact.displacement(spaces_->grid(region).mesh.points[node], time);
      for (int k = 0; k < spaces_->dimension; ++k) {
        const Index unknown = spaces_->at(region, node)[component::moving(region) + k];
        if (unknown != no_unknown && roles_[unknown] == Role::led)
          vector[unknown] = displacement[k];
      }
    }
  }
  return vector;
}

State Conditions::initial_state(double time) const {
  const Eigen::VectorXd zero = Eigen::VectorXd::Zero(spaces_->size);
  State state{zero, zero, zero, time};
  const auto take = [&](Region region, Field field, int first, Eigen::VectorXd& into) {
    const std::vector<Vec3>& points = spaces_->grid(region).mesh.points;
    const std::size_t width = components(field);
    std::vector<double> values(width * points.size());
    exact_.region(region).evaluate(field, points, time, values);
    for (std::size_t i = 0; i < values.size(); ++i) {
      const Index unknown = spaces_->at(region, static_cast<Index>(i / width))[first + i % width];
      if (unknown != no_unknown && roles_[unknown] != Role::zero) into[unknown] = values[i];
    }
  };
  for (const Region region : both_regions) {
    take(region, Field::velocity, component::velocity, state.values);
    take(region, Field::pressure, component::pressure, state.values);
    take(region, Field::displacement, component::moving(region), state.integrals);
  }
  Tractions multipliers;
  for (const Index node : spaces_->interface.source_nodes)
    add_multipliers(multipliers, node, false);
  multipliers.add_to(state.values, exact_.fluid(), time);
  return state;
}

}  // namespace fsi_analytic
