#include "domain/mesh_plan.hpp"

#include "domain/case_mesh.hpp"
#include "support/text.hpp"

namespace fsi_analytic {

MeshSpec MeshPlan::spec(const Model& model) const {
  const Parameters& parameters = model.parameters;
  MeshSpec plan = model.family->wavenumbers(Region::fluid).along > 0
                      ? resolving_mesh_spec(model)
                      : default_mesh_spec(parameters);
  if (part == Part::axisymmetric) {
    if (plan.dimension == 2)
      refuse("--part axisymmetric is for a tube, and this case is a channel");
    plan.dimension = 2;
    plan.fluid_cells *= 2;  // They also span what would be the tube's core.
  }
  if (static_cast<int>(level.has_value()) + static_cast<int>(size.has_value()) +
          static_cast<int>(!divisions.empty()) >
      1) {
    refuse("--level, --size and --divisions each set the number of cells; give one of them");
  }
  if (level) plan.set_level(*level);
  if (size) plan.set_cell_size(*size);
  const std::array counts{&plan.axial_cells, &plan.fluid_cells, &plan.solid_cells,
                          &plan.around_cells};
  if (const std::size_t wanted = plan.dimension + 1;
      !divisions.empty() && divisions.size() != wanted) {
    refuse(
        "--divisions has {}; this case needs {}: along the axis, across the fluid, across the "
        "wall{}",
        counted(divisions.size(), "number"), wanted,
        wanted == 4 ? ", and around a quarter circle" : "");
  }
  for (std::size_t i = 0; i < divisions.size(); ++i) *counts[i] = divisions[i];
  for (int* count : counts)
    *count = static_cast<int>(std::min(1e9, static_cast<double>(*count) * refine));
  plan.part = part.value_or(plan.part);
  if (order != 0) plan.order = order;
  if (cells) {
    const bool solid_cells =
        cells == Cells::tetrahedra || cells == Cells::hexahedra || cells == Cells::hexahedra20;
    if (solid_cells != (plan.dimension == 3)) {
      refuse("--cells does not suit the case: {}",
             plan.dimension == 3         ? "a tube takes tet or hex, or else --part axisymmetric"
             : parameters.dimension == 3 ? "an axisymmetric mesh takes tri or quad"
                                         : "a channel takes tri or quad");
    }
    plan.simplices = cells == Cells::triangles || cells == Cells::tetrahedra;
    plan.crossed = false;
  }
  if (is_serendipity()) {
    if (order == 1) refuse("--order is 1, but quad8 and hex20 are quadratic");
    plan.order = 2;
    plan.serendipity = true;
  }
  return plan;
}

}  // namespace fsi_analytic
