#include "arguments.hpp"

#include "solution/parameters.hpp"

namespace fsi_analytic {

void CaseArguments::add_to(Command& command) {
  command.argument("CASE", file, "The case file");
  add_set_option(command);
}

void CaseArguments::add_set_option(Command& command) {
  command.repeated("--set KEY=VALUE", overrides,
                   "Override a key of the case, as in fluid.viscosity=0.04");
}

LoadedCase CaseArguments::load(const Context& context) const {
  const Case description = load_case(file, overrides);
  const Solution solution = concerning(file, [&] { return Solution(description.parameters); });
  for (const std::string& warning : solution.warnings()) context.warn({file + ": " + warning});
  return {description, solution};
}

void MeshArguments::add_to(Command& command) {
  add_scale_option(command, options.scale);
  RegionChoice& choice = options.regions;
  for (const Region region : both_regions) {
    command.list(
        fmt::format("--{} TAGS", name(region)),
        [&choice, region](const std::string& word) {
          choice.members[slot(region)].push_back(word);
        },
        fmt::format("The {}'s groups or files, or its values in --region-array", name(region)));
  }
  command.text("--region-array NAME", choice.array, "The cell array that tells the regions apart");
  command.flag("--ignore-tags", choice.ignore_tags,
               "Find the regions by distance from the axis alone");
}

void MeshArguments::add_boundary_option(Command& command) {
  command.repeated("--boundary NAME=GROUP", options.boundaries,
                   "Take a boundary from a group of faces, or from ARRAY:VALUE");
}

Dataset MeshArguments::read(const std::vector<std::string>& files) const {
  Dataset dataset = read_joined({files.begin(), files.end()});
  scale_points(dataset.blocks[0].points, options.scale);
  return dataset;
}

void add_mesh_plan_options(Command& command, MeshPlan& plan) {
  constexpr int most_cells = 100'000'000;
  command.choice<Level>("--level", plan.level, {"coarse", "medium", "fine"},
                        "A mesh of the paper's convergence study");
  command.choice<Part>("--part", plan.part, {"quarter", "half", "whole", "axisymmetric"},
                       "Of the cross-section (default: whole)");
  const auto take_cells = [&plan](const std::string& word) {
    const std::vector<std::string> words{"tri",        "quad",     "tet",       "hex",
                                         "quad8",      "hex20",    "triangles", "quadrilaterals",
                                         "tetrahedra", "hexahedra"};
    plan.cells = static_cast<MeshPlan::Cells>(choose("kind of cell", word, words) % 6);
  };
  command.option("--cells tri|quad|tet|hex|quad8|hex20", take_cells,
                 "The cells' shape (default: quad or hex); the last two are quadratic, with nodes "
                 "on their edges only");
  command.count("--order 1|2", plan.order, 2, "Linear (default) or quadratic cells");
  command.number("--size H", plan.size, "The longest edge, about");
  command.list(
      "--divisions A,F,S[,C]",
      [&plan](const std::string& word) {
        plan.divisions.push_back(Command::whole_number(word, most_cells));
      },
      "Cells along the axis, across the fluid, across the wall, and around a quarter circle");
  command.count("--refine N", plan.refine, most_cells, "Multiply all divisions by N");
}

void add_scale_option(Command& command, double& scale) {
  command.number("--scale FACTOR", scale, "Multiply the coordinates, as by 0.001 from mm to m");
}

void add_convention_options(Command& command, Conventions& conventions) {
  command.choice<Frame>("--frame", conventions.frame, frame_names(),
                        "Whether coordinates are undeformed (default) or deformed");
  add_stress_form_option(command, conventions.stress_form);
}

void add_stress_form_option(Command& command, StressForm& form) {
  command.choice<StressForm>("--stress-form", form, stress_form_names(),
                             "How your code writes the neo-Hookean law, which sets its pressure");
}

void add_fields_option(Command& command, std::vector<Field>& fields) {
  const auto add = [&fields](const std::string& word) {
    std::vector<std::string> known = field_names();
    known.insert(known.end(), {"gradients", "all"});
    const std::string chosen = known[choose("field", word, known)];
    for (std::size_t i = 0; i < field_names().size(); ++i) {
      const std::string& name = field_names()[i];
      const bool wanted = chosen == name || (chosen == "all" && name != "body_force") ||
                          (chosen == "gradients" && name.ends_with("gradient"));
      if (wanted && std::ranges::count(fields, static_cast<Field>(i)) == 0)
        fields.push_back(static_cast<Field>(i));
    }
  };
  command.list("--fields NAMES", add,
               "Add stress, piola_stress, gradients, acceleration, all of these, or body_force");
}

void add_encoding_option(Command& command, Encoding& encoding) {
  command.choice<Encoding>("--encoding", encoding, encoding_names(),
                           "Of VTU files: zlib (default) is small, raw is fast");
}

void add_region_option(Command& command, std::optional<Region>& region, const std::string& help) {
  command.choice<Region>("--region", region, {"fluid", "solid"}, help);
}

void add_threads_option(Command& command) {
  command.option(
      "--threads N",
      [](const std::string& word) { limit_threads(Command::whole_number(word, 4096)); },
      "Use at most this many threads (default: all cores)");
}

void add_quiet_option(Command& command, Context& context) {
  command.flag("-q,--quiet", context.quiet, "No progress bar and no summary");
}

std::string describe(const Domain& domain) {
  std::string text = fmt::format("Regions  found by {}\n", domain.found_by);
  for (const RegionMesh& part : domain.regions) {
    std::vector<std::string> boundaries;
    boundaries.reserve(part.boundaries.size());
    for (const Boundary& boundary : part.boundaries)
      boundaries.push_back(
          fmt::format("{} ({})", split(boundary.name(), '_')[1], boundary.nodes.size()));
    text += fmt::format("  {}  {}, {}; {}\n", name(part.region),
                        counted(part.mesh.types.size(), "cell"),
                        counted(part.mesh.points.size(), "node"),
                        boundaries.empty() ? "no boundary" : "nodes on " + join(boundaries));
  }
  return text;
}

}  // namespace fsi_analytic
