#include "mesh_plan.hpp"

#include "domain/case_mesh.hpp"

namespace fsi_analytic {
namespace {

constexpr int most_cells = 100'000'000;

}  // namespace

void MeshPlan::add_to(Command& command) {
  command.choice<Level>("--level", level, {"coarse", "medium", "fine"},
                        "A mesh of the paper's convergence study");
  command.choice<Part>("--part", part, {"quarter", "half", "whole"},
                       "Of the cross-section (default: whole)");
  const auto take_cells = [this](const std::string& word) {
    const std::vector<std::string> words{"tri",       "quad",           "tet",        "hex",
                                         "triangles", "quadrilaterals", "tetrahedra", "hexahedra"};
    cells = static_cast<Cells>(choose("kind of cell", word, words) % 4);
  };
  command.option("--cells tri|quad|tet|hex", take_cells, "The cells' shape (default: quad or hex)");
  command.count("--order 1|2", order, 2, "Linear (default) or quadratic cells");
  command.number("--size H", size, "The longest edge, about");
  command.list(
      "--divisions A,F,S[,C]",
      [this](const std::string& word) {
        divisions.push_back(Command::whole_number(word, most_cells));
      },
      "Cells along the axis, across the fluid, across the wall, and around a quarter circle");
  command.count("--refine N", refine, most_cells, "Multiply all divisions by N");
}

MeshSpec MeshPlan::spec(const Model& model) const {
  const Parameters& parameters = model.parameters;
  MeshSpec plan = model.family->wavenumbers(Region::fluid).along > 0
                      ? resolving_mesh_spec(model)
                      : default_mesh_spec(parameters);
  if (static_cast<int>(level.has_value()) + static_cast<int>(size.has_value()) +
          static_cast<int>(!divisions.empty()) >
      1) {
    refuse("--level, --size and --divisions each set the number of cells; give one of them");
  }
  if (level) plan.set_level(*level);
  if (size) plan.set_cell_size(*size);
  const std::array counts{&plan.axial_cells, &plan.fluid_cells, &plan.solid_cells,
                          &plan.around_cells};
  if (const std::size_t wanted = parameters.dimension + 1;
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
    if ((*cells >= Cells::tetrahedra) != (parameters.dimension == 3)) {
      refuse("--cells does not suit the case: a {}",
             parameters.dimension == 3 ? "tube takes tet or hex" : "channel takes tri or quad");
    }
    plan.simplices = cells == Cells::triangles || cells == Cells::tetrahedra;
    plan.crossed = false;
  }
  return plan;
}

}  // namespace fsi_analytic
