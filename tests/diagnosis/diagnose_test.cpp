// Each fault of docs/diagnose.md is planted in a solver, whose run must then get that name.
#include "diagnosis/diagnose.hpp"

#include <set>

#include "diagnosis/reach.hpp"
#include "domain/case_mesh.hpp"
#include "faulty_solver.hpp"
#include "helpers.hpp"
#include "run/array_run.hpp"

namespace fsi_analytic {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;

using CaseChanges = std::vector<std::string>;
const CaseChanges incompressible_wall{"solid.law=neo-hookean", "solid.poisson_ratio=0.5"};
/// A lagging load is unstable unless the wall outweighs the fluid that it must move.
const CaseChanges heavy_wall{"solid.density=20", "solid.shear_modulus=7", "fluid.density=0.1"};

/// The results of the tests' solver on 16 × 6 quadratic cells.
struct ChannelResults {
  explicit ChannelResults(const SolverHabits& habits, const CaseChanges& changes = {})
      : description(test_case("channel-manufactured-st-venant-kirchhoff", changes)),
        exact(description.parameters) {
    MeshSpec plan = default_mesh_spec(description.parameters);
    plan.part = Part::half;
    plan.order = plan.solid_cells = 2;
    plan.fluid_cells = 4;
    plan.axial_cells = 16;
    mesh = case_mesh(exact.model(), plan, std::nullopt, false);
    instants = solve_with_habits(exact, habits, mesh.points);
  }

  [[nodiscard]] Diagnosis diagnosis(const std::set<Quantity>& left_out = {}) const {
    const auto run = std::make_shared<ArrayRun>("run", LoadedCase{description, exact}, mesh,
                                                ErrorOptions{.stress_form = StressForm::b_minus_i});
    for (auto [time, fields] : instants) {
      std::erase_if(fields, [&](const auto& field) { return left_out.contains(field.quantity); });
      run->add_step(time, std::move(fields));
    }
    Ranks ranks;
    return diagnose(measure_errors(run, ranks, {}));
  }

  Case description;
  Solution exact;
  Mesh mesh;
  std::vector<SolvedInstant> instants;
};

struct PlantedFault {
  friend std::ostream& operator<<(std::ostream& out, const PlantedFault& planted) {
    return out << planted.name;
  }

  std::string name;
  SolverHabits habits;
  std::optional<double> factor;
  CaseChanges changes;
};

const std::vector<PlantedFault> planted_faults{
    {"fluid.density", {.fluid_density = 1.1}, 1.1},
    {"fluid.inertia", {.fluid_rate = 0.5}, 0.5},
    {"fluid.inertia.transverse", {.fluid_transverse_inertia = 0.5}, 0.5},
    {"fluid.advection", {.advection = 0}, 0},
    {"fluid.advection.transposed", {.transposes_advection = true}},
    {"fluid.mesh-velocity", {.mesh_velocity = 0}, 0},
    {"fluid.mesh-velocity", {.mesh_velocity = -1}, -1},
    {"fluid.mesh-velocity.transposed", {.transposes_mesh_velocity_term = true}},
    {"fluid.viscosity", {.viscosity = 1.1}, 1.1},
    {"fluid.stress.unsymmetric", {.omits_transposed_gradient = true}},
    {"fluid.stress.normal", {.normal_viscous_stress = 0.5}, 0.5},
    {"fluid.map.gradient", {.takes_undeformed_gradient = true}},
    {"fluid.map.volume", {.omits_volume_change = true}},
    {"fluid.map.area", {.omits_area_change = true}},
    {"fluid.continuity.undeformed", {.takes_undeformed_divergence = true}},
    {"fluid.body-force", {.fluid_force = 1.2}, 1.2},
    {"fluid.body-force", {.takes_fluid_force_per_undeformed_volume = true}},
    {"fluid.body-force.position", {.takes_fluid_force_at_rest = true}},
    {"solid.density", {.wall_density = 1.1}, 1.1},
    {"solid.inertia.transverse", {.wall_transverse_inertia = 0.5}, 0.5},
    {"solid.modulus", {.modulus = 1.1}, 1.1},
    {"solid.lame", {.lame = 4.0 / 7}, 4.0 / 7},  // Plane stress has (1 - 2 nu) / (1 - nu).
    {"solid.strain.linear", {.takes_small_strain = true}},
    {"solid.strain.left", {.takes_left_strain = true}},
    {"solid.stress.second-piola", {.balances_second_piola = true}},
    {"solid.stress.at-rest", {.stress_at_rest = 0.05}},
    {"solid.law", {.takes_logarithmic_law = true}},
    {"solid.volume.linearised", {.linearises_volume = true}, {}, incompressible_wall},
    {"solid.body-force", {.wall_force = 1.2}, 1.2},
    {"solid.body-force", {.takes_wall_force_per_deformed_volume = true}},
    {"interface.traction", {.load = 0.8}, 0.8},
    {"interface.traction.pressure", {.pressure_load = 0.7}, 0.7},
    {"interface.traction.undeformed", {.loads_by_undeformed_normal = true}},
    {"interface.traction.pressure-only", {.loads_by_pressure_alone = true}},
    {"interface.lag", {.loads_by_step_before = true}, {}, heavy_wall}};

/// A factor must be right to a tenth of its distance from 1.
void expect_finding(const Finding& finding, const std::string& name, std::optional<double> factor) {
  EXPECT_EQ(finding.fault, name);
  ASSERT_EQ(finding.factor.has_value(), factor.has_value()) << finding.sentence;
  if (!factor) return;
  EXPECT_NEAR(*finding.factor, *factor, 0.1 * std::abs(*factor - 1));
}

void expect_silence(const Diagnosis& diagnosis) {
  for (const Finding& finding : diagnosis.findings) ADD_FAILURE() << finding.sentence;
  EXPECT_THAT(diagnosis.unexplained, IsEmpty());
}

std::vector<std::string> checked_by(const Diagnosis& diagnosis) {
  std::vector<std::string> names(diagnosis.residuals.size());
  std::ranges::transform(diagnosis.residuals, names.begin(),
                         [](const EquationResidual& each) { return name(each.equation); });
  return names;
}

class FaultySolver : public testing::TestWithParam<PlantedFault> {};

TEST_P(FaultySolver, GetsTheNameOfItsFault) {
  const auto& [name, habits, factor, changes] = GetParam();
  const Diagnosis diagnosis = ChannelResults(habits, changes).diagnosis();
  ASSERT_FALSE(diagnosis.findings.empty());
  expect_finding(diagnosis.findings[0], name, factor);
  EXPECT_THAT(diagnosis.unexplained, IsEmpty());
}

INSTANTIATE_TEST_SUITE_P(Diagnose, FaultySolver, testing::ValuesIn(planted_faults));

TEST(Diagnose, EveryFaultIsPlanted) {
  // This solver cannot have these, so tests/cli/test_pair.py plants them.
  std::set<std::string> names{"fluid.mesh-flux", "interface.motion", "interface.motion.increment"};
  for (const PlantedFault& planted : planted_faults) names.insert(planted.name);
  EXPECT_THAT(names, testing::UnorderedElementsAreArray(term_names()));
}

TEST(Diagnose, RightRunsGetNoFinding) {
  for (const CaseChanges& changes : {CaseChanges{}, incompressible_wall, heavy_wall}) {
    for (const bool euler : {false, true}) {
      SCOPED_TRACE(join(changes) + (euler ? " with backward Euler" : " with BDF2"));
      const Diagnosis diagnosis =
          ChannelResults({.uses_backward_euler = euler}, changes).diagnosis();
      expect_silence(diagnosis);
      EXPECT_EQ(diagnosis.residuals.size(), changes == incompressible_wall ? 7 : 6);
      for (const auto& [name, value, uncertainty, is_wrong] : diagnosis.factors)
        EXPECT_NEAR(value, 1, uncertainty) << name;
      EXPECT_THAT(diagnosis.not_checked, IsEmpty());
    }
  }
}

TEST(Diagnose, FindsTwoFaultsAtOnce) {
  std::vector<Finding> findings =
      ChannelResults({.viscosity = 1.1, .takes_left_strain = true}).diagnosis().findings;
  ASSERT_EQ(findings.size(), 2);
  if (findings[0].fault > findings[1].fault) std::swap(findings[0], findings[1]);
  expect_finding(findings[0], "fluid.viscosity", 1.1);
  expect_finding(findings[1], "solid.strain.left", {});
}

TEST(Diagnose, AnUnknownFaultGetsItsEquationAndNoName) {
  const Diagnosis diagnosis = ChannelResults({.drag = 3}).diagnosis();
  EXPECT_TRUE(diagnosis.findings.empty());
  EXPECT_THAT(diagnosis.unexplained, ElementsAre(testing::Key(Equation::fluid_momentum)));
}

TEST(Diagnose, SaysWhichFieldAnEquationLacks) {
  using enum Quantity;
  struct Row {
    std::set<Quantity> left_out;
    std::vector<std::string> checked;
    std::string reason;
  };
  const ChannelResults results({}, incompressible_wall);
  for (const auto& [left_out, checked, reason] :
       std::vector<Row>{{{fluid_velocity, fluid_pressure, mesh_displacement},
                         {"solid.momentum", "solid.volume", "solid.kinematics"},
                         "fluid.momentum: the results have no fluid.velocity"},
                        {{solid_displacement, solid_velocity, solid_pressure},
                         {"fluid.momentum", "fluid.continuity"},
                         "solid.momentum: the results have no solid.displacement"},
                        {{fluid_pressure, solid_velocity},
                         {"fluid.continuity", "solid.momentum", "solid.volume", "interface.motion"},
                         "fluid.momentum: the results have no fluid.pressure"},
                        {{solid_pressure},
                         {"fluid.momentum", "fluid.continuity", "solid.volume", "solid.kinematics",
                          "interface.motion"},
                         "solid.momentum: the results have no solid.pressure"}}) {
    SCOPED_TRACE(reason);
    const Diagnosis diagnosis = results.diagnosis(left_out);
    expect_silence(diagnosis);
    EXPECT_EQ(checked_by(diagnosis), checked);
    EXPECT_THAT(diagnosis.not_checked, testing::Contains(reason));
  }
}

TEST(Diagnose, OneRegionShowsItsOwnFault) {
  using enum Quantity;
  const ChannelResults results({.viscosity = 1.5, .modulus = 1.2});
  expect_finding(results.diagnosis({solid_displacement, solid_velocity}).findings.at(0),
                 "fluid.viscosity", 1.5);
  expect_finding(
      results.diagnosis({fluid_velocity, fluid_pressure, mesh_displacement}).findings.at(0),
      "solid.modulus", 1.2);
}

TEST(Diagnose, InertiaNeedsFiveInstants) {
  ChannelResults results({.viscosity = 1.5});
  results.instants.resize(5);
  expect_finding(results.diagnosis().findings.at(0), "fluid.viscosity", 1.5);
  results.instants.resize(4);
  const Diagnosis diagnosis = results.diagnosis();
  expect_silence(diagnosis);
  EXPECT_THAT(checked_by(diagnosis), ElementsAre("fluid.continuity", "interface.motion"));
  EXPECT_THAT(diagnosis.not_checked, ElementsAre(HasSubstr("fluid.momentum: too few instants"),
                                                 HasSubstr("solid.momentum: too few instants"),
                                                 HasSubstr("solid.kinematics: too few instants"),
                                                 HasSubstr("interface.load")));
}

}  // namespace
}  // namespace fsi_analytic
