#include "study/levels.hpp"

#include <algorithm>
#include <cmath>

#include "case/times.hpp"
#include "domain/case_mesh.hpp"
#include "solution/parameters.hpp"

namespace fsi_analytic {
namespace {

/// The case's own number of steps, or else enough for the scheme's error to fall at its order.
double coarsest_steps(const Model& model, const std::vector<double>& times, double time_order) {
  const double per_cycle = time_order < 1.5 ? 32 : 10;
  const double cycles =
      (times.back() - times.front()) * model.family->highest_harmonic() / model.family->period();
  return std::max(static_cast<double>(times.size() - 1),
                  std::ceil(per_cycle * cycles * (1 - 1e-9)));
}

std::vector<double> equal_steps(double start, double end, double steps) {
  constexpr double most = 1e6;
  if (steps > most)
    refuse(
        "the finest level would take {:.3g} steps, and the limit is {:g}; give fewer --levels, a "
        "shorter time.end or a higher --time-order",
        steps, most);
  return evenly_spaced(start, end, static_cast<std::size_t>(steps));
}

/// The user's mesh, or else one from which the middle of three levels resolves the case.
MeshSpec coarsest_mesh(const Model& model, MeshPlan plan, double space_order) {
  if (plan.is_sized()) return plan.spec(model);
  const MeshSpec resolving = resolving_mesh_spec(model);
  const int dimension = plan.spec(model).dimension;
  plan.divisions = {resolving.axial_cells, resolving.fluid_cells, resolving.solid_cells,
                    resolving.around_cells};
  if (plan.part == Part::axisymmetric) plan.divisions[1] *= 2;  // They also span the tube's core.
  plan.divisions.resize(dimension + 1);
  // A boundary layer needs all its cells, and so do linear elements.
  if (space_order > 2 && model.family->wavenumbers(Region::fluid).decay == 0) {
    for (int& count : plan.divisions) count = (count + 1) / 2;
  }
  return plan.spec(model);
}

MeshSpec refined(MeshSpec spec, int factor) {
  for (int* count : {&spec.axial_cells, &spec.fluid_cells, &spec.solid_cells, &spec.around_cells})
    *count = static_cast<int>(std::min(1e9, static_cast<double>(*count) * factor));
  spec.validate();
  return spec;
}

}  // namespace

double space_order_of(const LevelOptions& options, const MeshPlan& mesh) {
  return options.space_order.value_or(mesh.order == 2 || mesh.is_serendipity() ? 3 : 2);
}

std::vector<LevelSize> plan_levels(const LoadedCase& loaded, const MeshFileOptions& mesh,
                                   const LevelOptions& options) {
  const Model& model = loaded.model();
  const std::vector<double>& case_times = loaded.description.times;
  const double space_order = space_order_of(options, mesh.plan);
  if (options.count < 2) refuse("--levels is {}; an order takes at least 2", options.count);
  if (!(space_order > 0 && options.time_order > 0))
    refuse("--space-order and --time-order must be positive");
  if (case_times.size() == 1 && options.vary == Vary::time)
    refuse("--vary time needs a case with more than one instant");
  const bool keeps_times =
      options.vary == Vary::space && mesh.region && inertia(model.parameters, *mesh.region) == 0;
  const MeshSpec coarsest = coarsest_mesh(model, mesh.plan, space_order);
  const int last = options.count - 1;
  std::vector<LevelSize> levels;
  for (int level = 0; level <= last; ++level) {
    const int refine = 1 << (options.vary == Vary::time ? last : level);
    LevelSize& size = levels.emplace_back(LevelSize{refine, refined(coarsest, refine), case_times});
    if (case_times.size() == 1 || keeps_times) continue;
    double halvings =
        (options.vary == Vary::space ? last : level) * space_order / options.time_order;
    if (options.vary == Vary::time) halvings = level;
    const double steps =
        std::round(coarsest_steps(model, case_times, options.time_order) * std::exp2(halvings));
    size.times = equal_steps(case_times.front(), case_times.back(), steps);
  }
  return levels;
}

}  // namespace fsi_analytic
