#include "study/levels.hpp"

#include <numbers>
#include <numeric>

#include "case/times.hpp"
#include "domain/case_mesh.hpp"
#include "inspect/resolution.hpp"
#include "solution/parameters.hpp"
#include "support/names.hpp"

namespace fsi_analytic {
namespace {

/// Below this order in space, a solver is taken to have linear elements, and else quadratic ones.
constexpr double quadratic_order = 2.5;

/// The quadrilaterals or hexahedra of each region, before any are split into simplices.
std::array<double, 2> count_blocks(const MeshSpec& spec) {
  const double copies = spec.part == Part::whole ? 2 : 1;
  if (spec.dimension == 2)
    return {copies * spec.axial_cells * spec.fluid_cells,
            copies * spec.axial_cells * spec.solid_cells};
  // A quarter of a tube has a square core, a ring of fluid around that, and the wall.
  const double rows =
      (spec.part == Part::quarter ? 1 : 2 * copies) * spec.axial_cells * spec.around_cells;
  return {rows * (spec.around_cells / 4.0 + spec.fluid_cells), rows * spec.solid_cells};
}

MeshSpec refined(MeshSpec spec, int factor) {
  for (int* count : {&spec.axial_cells, &spec.fluid_cells, &spec.solid_cells, &spec.around_cells})
    *count = static_cast<int>(std::min(1e9, static_cast<double>(*count) * factor));
  spec.validate();
  return spec;
}

/// The divisions from which the middle of three levels resolves the case.
std::vector<int> resolving_divisions(const Model& model, const MeshPlan& plan, double space_order) {
  const MeshSpec resolving = resolving_mesh_spec(model);
  std::vector divisions{resolving.axial_cells, resolving.fluid_cells, resolving.solid_cells,
                        resolving.around_cells};
  if (plan.part == Part::axisymmetric) divisions[1] *= 2;  // They also span the tube's core.
  divisions.resize(plan.spec(model).dimension + 1);
  // A boundary layer needs all its cells, and so do linear elements.
  if (space_order > 2 && model.family->wavenumbers(Region::fluid).decay == 0) {
    for (int& count : divisions) count = (count + 1) / 2;
  }
  return divisions;
}

/// Coarsens a tube's divisions until its third level fits a workstation. A direct solver takes
/// about 11 GB for 4,400 quadratic hexahedra, and eight linear ones have the nodes of one of those.
void fit_workstation(MeshPlan& plan, const Model& model, std::optional<Region> region,
                     double space_order) {
  const double most_cells =
      (space_order < quadratic_order ? 8 : 1) * 4400.0 * std::pow(plan.refine, 3);
  constexpr double in_third_level = 3 * 3 * 3;
  const std::vector<int> resolving = plan.divisions;
  for (double share = 1;; share *= 0.9) {
    for (std::size_t i = 0; i < 3; ++i)
      plan.divisions[i] = static_cast<int>(std::ceil(share * resolving[i]));
    plan.divisions[3] =
        2 * static_cast<int>(std::ceil(share * share * resolving[3] / 2));  // It must be even.
    const std::array blocks = count_blocks(plan.spec(model));
    const double cells = region ? blocks[slot(*region)] : blocks[0] + blocks[1];
    if (in_third_level * cells <= most_cells || plan.divisions == std::vector{1, 1, 1, 2}) return;
  }
}

/// The angle through which the case's highest harmonic turns during the case's times.
double radians_of(const LoadedCase& loaded) {
  const Family& family = *loaded.model().family;
  const std::vector<double>& times = loaded.description.times;
  return 2 * std::numbers::pi * (times.back() - times.front()) * family.highest_harmonic() /
         family.period();
}

/// The case's own number of steps, or else enough for the scheme's error to fall at its order.
double coarsest_steps(const LoadedCase& loaded, double time_order) {
  const double per_cycle = time_order < 1.5 ? 32 : 10;
  return std::max(static_cast<double>(loaded.description.times.size() - 1),
                  std::ceil(per_cycle * radians_of(loaded) / (2 * std::numbers::pi) * (1 - 1e-9)));
}

/// The steps at which the error in time is negligible beside that of the finest mesh, on which
/// cells are `refine` times smaller than on the `coarsest`. The mesh's error is at least that of
/// the interpolant, and a scheme of order Q errs by about 0.6 (omega dt)^Q. It may have 0.3 of the
/// mesh's error, which takes less than 0.1 off the order if the two are independent.
double steps_to_hide_time(const LoadedCase& loaded, MeshSpec coarsest, std::optional<Region> region,
                          int refine, double space_order, double time_order) {
  constexpr double held_exactly = 1e-9;  // Such a region has no error in space to measure.
  constexpr double most_steps = 2048;    // A first-order scheme would need millions.
  coarsest.order = space_order < quadratic_order ? 1 : 2;
  coarsest.serendipity = false;
  double steps = 0;
  const Model& model = loaded.model();
  for (const RegionMesh& part :
       make_domain(case_mesh(model, coarsest, region, false), model).regions) {
    const double error = resolution_of(part, model).interpolation_error;
    if (!(error > held_exactly)) continue;
    const double angle =
        std::pow(0.3 / 0.6 * error / std::pow(refine, space_order), 1 / time_order);
    steps = std::max(steps, std::ceil(radians_of(loaded) / angle));
  }
  return std::min(steps, most_steps);
}

std::vector<double> equal_steps(const std::vector<double>& case_times, double steps) {
  constexpr double most = 1e6;
  if (steps > most)
    refuse(
        "the finest level would take {:.3g} steps, and the limit is {:g}; give fewer --levels, a "
        "shorter time.end or a higher --time-order",
        steps, most);
  return evenly_spaced(case_times.front(), case_times.back(), static_cast<std::size_t>(steps));
}

void set_times(std::vector<LevelSize>& levels, const LoadedCase& loaded,
               const MeshFileOptions& mesh, const LevelOptions& options) {
  const double space_order = space_order_of(options, mesh.plan);
  const double first = coarsest_steps(loaded, options.time_order);
  // With dt ~ h^(P/Q), the errors in space and in time fall alike.
  const auto balanced = [&](int refine) {
    return std::round(first * std::pow(refine, space_order / options.time_order));
  };
  double unvaried = balanced(levels.back().refine);
  if (options.vary == Vary::space && !options.as_in_version_1)
    unvaried = std::max(
        unvaried, steps_to_hide_time(loaded, levels[0].mesh, mesh.region, levels.back().refine,
                                     space_order, options.time_order));
  for (std::size_t i = 0; i < levels.size(); ++i) {
    double steps = options.vary == Vary::both ? balanced(levels[i].refine) : unvaried;
    if (options.vary == Vary::time) steps = std::ldexp(first, static_cast<int>(i));
    levels[i].times = equal_steps(loaded.description.times, steps);
  }
}

}  // namespace

double space_order_of(const LevelOptions& options, const MeshPlan& mesh) {
  return options.space_order.value_or(mesh.order == 2 || mesh.is_serendipity() ? 3 : 2);
}

MeshSpec unmatched_wall_mesh(const LevelSize& level) {
  const auto more_than = [&](int cells) {
    const int coarsest = cells / level.refine;
    int more = coarsest + std::max(1, coarsest / 4);
    while (std::gcd(more, coarsest) > 1) ++more;
    return more * level.refine;
  };
  MeshSpec spec = level.mesh;
  spec.axial_cells = more_than(spec.axial_cells);
  if (spec.dimension == 3) spec.around_cells += 2 * level.refine;  // An even number stays even.
  return spec;
}

std::vector<LevelSize> plan_levels(const LoadedCase& loaded, const MeshFileOptions& mesh,
                                   const LevelOptions& options) {
  const Model& model = loaded.model();
  const std::vector<double>& case_times = loaded.description.times;
  const double space_order = space_order_of(options, mesh.plan);
  // Orders in time come from the differences between runs, which takes one run more.
  const bool by_differences = options.vary == Vary::time && !options.as_in_version_1;
  const int count = options.count.value_or(by_differences ? 4 : 3);
  if (count < 2) refuse("--levels is {}; an order takes at least 2", count);
  if (!(space_order > 0 && options.time_order > 0))
    refuse("--space-order and --time-order must be positive");
  if (case_times.size() == 1 && options.vary == Vary::time)
    refuse("--vary time needs a case with more than one instant");

  MeshPlan plan = mesh.plan;
  const bool is_default_tube =
      !plan.is_sized() && plan.spec(model).dimension == 3 && !options.as_in_version_1;
  if (!plan.is_sized()) plan.divisions = resolving_divisions(model, plan, space_order);
  if (is_default_tube) fit_workstation(plan, model, mesh.region, space_order);
  const MeshSpec coarsest = refined(plan.spec(model), 1);
  const Mesh sample = case_mesh(model, coarsest, mesh.region, false);

  std::vector<LevelSize> levels;
  for (int i = 0; i < count; ++i) {
    const int rank =
        options.vary != Vary::time ? i : std::min(count - 1, by_differences ? 2 : count);
    const int refine = is_default_tube ? rank + 1 : 1 << rank;
    LevelSize& level =
        levels.emplace_back(LevelSize{refine, refined(coarsest, refine), case_times});
    for (const Region region : both_regions) {
      const auto group = std::ranges::find(sample.groups, name(region), &Group::name);
      if (group != sample.groups.end())
        level.cells[slot(region)] =
            group->cells.size() * std::lround(std::pow(refine, coarsest.dimension));
    }
  }
  // One region without inertia has no error in time.
  const bool keeps_times =
      options.vary == Vary::space && mesh.region && inertia(model.parameters, *mesh.region) == 0;
  if (case_times.size() > 1 && !keeps_times) set_times(levels, loaded, mesh, options);
  return levels;
}

double guess_unknowns(const LevelSize& level, double space_order) {
  const int dimension = level.mesh.dimension;
  const double nodes_per_corner = std::pow(space_order < quadratic_order ? 1 : 2, dimension);
  const std::array blocks = count_blocks(level.mesh);
  double unknowns = 0;
  for (const Region region : both_regions) {
    const int vectors = region == Region::fluid ? 1 : 2;
    if (level.cells[slot(region)] > 0)
      unknowns += blocks[slot(region)] * (vectors * dimension * nodes_per_corner + 1);
  }
  return unknowns;
}

}  // namespace fsi_analytic
