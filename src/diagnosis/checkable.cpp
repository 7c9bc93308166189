#include "diagnosis/checkable.hpp"

#include "mesh/coincidence.hpp"
#include "solution/parameters.hpp"

namespace fsi_analytic {
namespace {

// Each of these returns the reason why something cannot be checked, or else an empty text.

std::string lack_of(const RunFields& fields, Quantity quantity) {
  if (!fields.has(quantity)) return "the results have no " + traits(quantity).name;
  const Region region = traits(quantity).region();
  if (quantity == motion_of(region) || fields.containing_cells.contains(quantity)) return "";
  return fmt::format("the cells of {} do not contain those of {}", traits(quantity).name,
                     traits(motion_of(region)).name);
}

std::string lack_of_instants(const RunFields& fields) {
  const Model& model = fields.run.model();
  if (model.family->highest_harmonic() == 0 || fields.can_difference()) return "";
  return fmt::format("too few instants: a time derivative takes {} in a row, at most {:.3g} apart",
                     instants_per_difference, longest_gap(model));
}

/// The two halves of a test function that spans the interface must meet there.
std::string gap_between_regions(const RunFields& fields) {
  constexpr double most_offset = 0.05;  // Within this share of the length, the modes nearly agree.
  const Geometry& geometry = fields.run.model().parameters.geometry;
  const auto& [fluid, solid] = fields.spans;
  const bool meet =
      std::abs(fluid.across.high - solid.across.low) < 2 * facet_allowance(geometry.inner) &&
      std::abs(fluid.along.low - solid.along.low) + std::abs(fluid.along.high - solid.along.high) <
          most_offset * geometry.length;
  return meet ? "" : "it takes both regions, along one stretch of the interface";
}

std::string first_of(std::initializer_list<std::string> reasons) {
  const auto* const found = std::ranges::find(reasons, false, &std::string::empty);
  return found == reasons.end() ? "" : *found;
}

std::string obstacle_to_momentum(const RunFields& fields, Region region) {
  const Parameters& parameters = fields.run.model().parameters;
  const bool is_fluid = region == Region::fluid;
  const Quantity pressure = is_fluid ? Quantity::fluid_pressure : Quantity::solid_pressure;
  return first_of({lack_of(fields, motion_of(region)),
                   is_fluid || !is_compressible(parameters.solid) ? lack_of(fields, pressure) : "",
                   inertia(parameters, region) > 0 ? lack_of_instants(fields) : ""});
}

}  // namespace

CheckableEquations::CheckableEquations(const RunFields& fields,
                                       std::optional<Region> exact_region) {
  const auto check_unless = [&](Equation equation, const std::string& obstacle) {
    if ((equation == Equation::interface_motion && exact_region == Region::fluid) ||
        (equation == Equation::interface_load && exact_region == Region::solid))
      return;
    if (obstacle.empty()) return equations.push_back(equation);
    obstacles.push_back(name(equation) + ": " + obstacle);
  };
  const std::string fluid = obstacle_to_momentum(fields, Region::fluid);
  const std::string wall = obstacle_to_momentum(fields, Region::solid);
  const std::string wall_motion = lack_of(fields, Quantity::solid_displacement);
  const bool has_wall_velocity = fields.containing_cells.contains(Quantity::solid_velocity);
  check_unless(Equation::fluid_momentum, fluid);
  check_unless(Equation::fluid_continuity, lack_of(fields, Quantity::fluid_velocity));
  check_unless(Equation::solid_momentum, wall);
  if (!is_compressible(fields.run.model().parameters.solid))
    check_unless(Equation::solid_volume, wall_motion);
  if (has_wall_velocity) check_unless(Equation::solid_kinematics, lack_of_instants(fields));
  const std::string gap = gap_between_regions(fields);
  check_unless(Equation::interface_motion,
               first_of({gap, has_wall_velocity ? "" : lack_of_instants(fields)}));
  check_unless(
      Equation::interface_load,
      first_of({gap, (fluid + wall).empty() ? "" : "it takes the momentum of both regions"}));
}

bool interface_nodes_differ(const RunFields& fields) {
  const Model& model = fields.run.model();
  const double inner = model.parameters.geometry.inner;
  std::array<std::vector<Vec3>, 2> nodes;
  for (const Region region : both_regions) {
    constexpr double rounding = 1e-4;
    std::ranges::copy_if(fields.samplers.at(motion_of(region)).mesh().points,
                         std::back_inserter(nodes[slot(region)]), [&](const Vec3& point) {
                           return std::abs(model.placement.distance(point) - inner) <
                                  rounding * inner;
                         });
  }
  // Deformed coordinates hold the solver's error, so a node may be a little off its twin.
  const double tolerance = facet_allowance(inner) / 10;
  return std::ranges::count(match_points(nodes[0], nodes[1], tolerance), -1) > 0 ||
         std::ranges::count(match_points(nodes[1], nodes[0], tolerance), -1) > 0;
}

}  // namespace fsi_analytic
