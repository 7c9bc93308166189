// A deck for the wall that CalculiX runs as it is.
#include <algorithm>

#include "export/calculix_material.hpp"
#include "export/wall_problem.hpp"
#include "formats/calculix/inp_writer.hpp"
#include "formats/number_text.hpp"
#include "solution/parameters.hpp"
#include "support/same_time.hpp"

namespace fsi_analytic {
namespace {

bool is_dynamic(const Parameters& parameters) { return inertia(parameters, Region::solid) > 0; }

void require_times(const Case& description) {
  const std::vector<double>& times = description.times;
  if (times.front() < 0 || times.back() == 0)
    refuse("CalculiX's clock starts at 0, so the case needs times after that, and none before");
  if (!is_dynamic(description.parameters)) return;
  if (times.front() != 0)
    refuse("time.start is {}, but a wall with inertia starts at 0 in CalculiX", times.front());
  for (std::size_t i = 1; i < times.size(); ++i) {
    if (!same_time(times[i], static_cast<double>(i) * times[1], times[1]))
      refuse("a wall with inertia needs equal time steps; give time.steps");
  }
}

class DeckWriter {
 public:
  DeckWriter(Sink& file, const ExportSource& source, const WallProblem& problem)
      : file_(file),
        source_(source),
        problem_(problem),
        solid_(source.description.parameters.solid),
        times_(source.description.times) {}

  void write() {
    write_preface();
    write_inp_cells(file_, problem_.mesh,
                    problem_.revolved ? Flat::axisymmetric : Flat::plane_strain);
    write_interface_set();
    write_material();
    if (is_dynamic(source_.description.parameters)) return write_dynamic_step();
    for (std::size_t step = times_[0] == 0 ? 1 : 0; step < times_.size(); ++step)
      write_static_step(step);
  }

 private:
  void write_preface() {
    file_.print(
        "** The wall of an exact solution, from fsi-analytic {}:\n** {}\n"
        "** The loads are consistent nodal forces, so they hold for this mesh and these elements "
        "only.\n"
        "**\n"
        "** This deck is for CalculiX, and was not run in Abaqus. Its keywords are "
        "Abaqus/Standard's,\n"
        "** but there:\n"
        "** - *NODE FILE and *EL FILE must become *OUTPUT requests, and *CONTROLS has other "
        "fields;\n"
        "** - *ELASTIC with NLGEOM is not the St Venant-Kirchhoff law;\n"
        "** - there are no initial conditions of TYPE=DISPLACEMENT, which a wall with inertia "
        "needs.\n",
        FSI_ANALYTIC_VERSION, summarise(source_.description.parameters));
  }

  /// preCICE's adapter looks for a set whose name is N and that of its patch.
  void write_interface_set() {
    std::vector<std::int64_t> ids;
    ids.reserve(problem_.interface_nodes.size());
    for (const Index node : problem_.interface_nodes) ids.push_back(problem_.mesh.node_ids[node]);
    if (!ids.empty()) write_inp_set(file_, "NSET", "NINTERFACE", ids);
  }

  void write_material() {
    file_.print("*MATERIAL, NAME=WALL\n{}", calculix_law(source_.description.parameters));
    if (is_dynamic(source_.description.parameters))
      file_.print("*DENSITY\n{}\n", inp_number(solid_.density));
    file_.write("*SOLID SECTION, ELSET=EALL, MATERIAL=WALL\n");
    if (problem_.dimension == 2 && !problem_.revolved) file_.write("1.\n");
  }

  void begin_step() {
    const bool small_strain = traits(solid_.law).hooke_strain == HookeStrain::small;
    file_.print("*STEP, INC=1000000{}\n", small_strain ? "" : ", NLGEOM");
    // The default leaves residuals of 0.5%.
    file_.write("*CONTROLS, PARAMETERS=FIELD\n1.e-6,1.e-6\n");
  }

  /// Results are written at the step's end, and after every `frequency` increments.
  void end_step(int frequency, std::string_view fields) {
    const std::string_view unexpanded = problem_.dimension == 2 ? ", OUTPUT=2D" : "";
    file_.print(
        "*NODE FILE, FREQUENCY={0}{1}\n{2}\n*EL FILE, FREQUENCY={0}{1}\nS, NOE\n*END STEP\n",
        frequency, unexpanded, fields);
  }

  void write_support(const NodalHistory& given, double value) {
    file_.print("{0},{1},{1},{2}\n", problem_.mesh.node_ids[given.node], given.component + 1,
                inp_number(value));
  }

  void write_value(Index node, std::size_t component, double value) {
    file_.print("{},{},{}\n", problem_.mesh.node_ids[node], component + 1, inp_number(value));
  }

  /// A linear step has one increment only, so each instant is a step.
  void write_static_step(std::size_t step) {
    begin_step();
    file_.print("*STATIC\n{0},{0}\n*BOUNDARY\n",
                inp_number(times_[step] - (step == 0 ? 0 : times_[step - 1])));
    for (const NodalHistory& given : problem_.displacements)
      write_support(given, given.values[step]);
    file_.write("*CLOAD\n");
    for (const NodalHistory& load : problem_.loads)
      write_value(load.node, load.component, load.values[step]);
    end_step(1'000'000, "U");
  }

  [[nodiscard]] std::string amplitude_name(const NodalHistory& history) const {
    return fmt::format("N{}{}", problem_.mesh.node_ids[history.node], "XYZ"[history.component]);
  }

  void write_amplitudes() {
    for (const NodalHistory& load : problem_.loads) {
      file_.print("*AMPLITUDE, NAME={}\n", amplitude_name(load));
      for (std::size_t step = 0; step < times_.size(); ++step)
        file_.print("{},{}\n", inp_number(times_[step]), inp_number(load.values[step]));
    }
  }

  void write_initial_values(std::string_view type, Field field) {
    std::vector<Vec3> values(problem_.mesh.points.size());
    source_.solution.solid().evaluate(field, problem_.mesh.points, 0, flat(values));
    file_.print("*INITIAL CONDITIONS, TYPE={}\n", type);
    for (Index node = 0; node < std::ssize(values); ++node) {
      for (std::size_t k = 0; k < problem_.dimension; ++k) write_value(node, k, values[node][k]);
    }
  }

  /// One step, in which each load follows an amplitude of its own. The supports rest.
  void write_dynamic_step() {
    write_initial_values("DISPLACEMENT", Field::displacement);
    write_initial_values("VELOCITY", Field::velocity);
    write_amplitudes();
    begin_step();
    file_.print("*DYNAMIC, DIRECT\n{},{}\n*BOUNDARY\n", inp_number(times_[1]),
                inp_number(times_.back()));
    for (const NodalHistory& given : problem_.displacements) write_support(given, 0);
    for (const NodalHistory& load : problem_.loads) {
      file_.print("*CLOAD, AMPLITUDE={}\n", amplitude_name(load));
      write_value(load.node, load.component, 1);
    }
    end_step(1, "U, V");
  }

  Sink& file_;
  const ExportSource& source_;
  const WallProblem& problem_;
  const Solid& solid_;
  const std::vector<double>& times_;
};

/// Says what a solver on the other side of the interface must know.
std::string describe_coupling(const ExportSource& source, const WallProblem& problem) {
  std::string text;
  if (problem.depth)
    text += fmt::format("Depth    {:.10g}; the nodal forces are those on a slab of this depth\n",
                        *problem.depth);
  if (!source.with_interface_load)
    text += "Couple   the fluid's traction is left out; it belongs on the node set NINTERFACE\n";
  return text;
}

}  // namespace

Export plan_calculix(const ExportSource& source) {
  calculix_law(source.description.parameters);  // A law is refused before any file is written.
  require_times(source.description);
  const auto problem = std::make_shared<const WallProblem>(source);
  const std::size_t numbers =
      (problem->loads.size() + problem->displacements.size()) * source.description.times.size();
  return {
      .files = {{"wall.inp", text_bytes(2 * numbers + 6 * problem->mesh.points.size()),
                 [&source, problem](Sink& file) { DeckWriter(file, source, *problem).write(); }}},
      .advice =
          describe_coupling(source, *problem) +
          "Run      ccx wall in that folder, and give wall.frd to fsi-analytic error\n"
          "         The deck was not run in Abaqus; its first lines say what differs there\n"};
}

}  // namespace fsi_analytic
