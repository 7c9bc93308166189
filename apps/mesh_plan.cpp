#include "mesh_plan.hpp"

#include "domain/case_mesh.hpp"
#include "output/atomic_file.hpp"

namespace fsi_analytic {
namespace {

constexpr int most_cells = 100'000'000;

}  // namespace

void MeshPlan::add_to(Command& command) {
  command.choice<Level>("--level", level, {"coarse", "medium", "fine"},
                        "A mesh of the paper's convergence study");
  command.choice<Part>("--part", part, {"quarter", "half", "whole", "axisymmetric"},
                       "Of the cross-section (default: whole)");
  const auto take_cells = [this](const std::string& word) {
    const std::vector<std::string> words{"tri",        "quad",     "tet",       "hex",
                                         "quad8",      "hex20",    "triangles", "quadrilaterals",
                                         "tetrahedra", "hexahedra"};
    cells = static_cast<Cells>(choose("kind of cell", word, words) % 6);
  };
  command.option("--cells tri|quad|tet|hex|quad8|hex20", take_cells,
                 "The cells' shape (default: quad or hex); the last two are quadratic, with nodes "
                 "on their edges only");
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

Mesh write_case_mesh(const Path& file, const Model& model, MeshSpec spec,
                     std::optional<Region> region, bool with_boundaries, Encoding encoding) {
  const Format& format = *written_format(file);
  spec.serendipity |= format.lacks_face_nodes;
  Mesh mesh = case_mesh(model, spec, region, with_boundaries);
  std::optional<AtomicFile> data;
  const Path data_file = Path(file).replace_extension(format.data_extension);
  if (!format.data_extension.empty()) {
    if (std::filesystem::exists(data_file) && !std::filesystem::exists(file))
      refuse("{} is in the way of the mesh's data; move it, or choose another name",
             data_file.string());
    data.emplace(data_file);
  }
  AtomicFile output(file);
  format.write_mesh(output, mesh,
                    {encoding, spec.part == Part::axisymmetric, data ? &*data : nullptr,
                     data_file.filename().string()});
  output.close();
  if (data) data->commit();
  output.commit();
  return mesh;
}

}  // namespace fsi_analytic
