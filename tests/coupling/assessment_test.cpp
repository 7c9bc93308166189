// The exact data that `couple` writes, and what it makes of answers that are spoilt in known ways.
#include "coupling/assessment.hpp"

#include <numbers>
#include <numeric>

#include "configurations.hpp"
#include "coupling/coupling_report.hpp"
#include "domain/case_mesh.hpp"

namespace fsi_analytic {
namespace {

using testing::HasSubstr;

LoadedCase loaded_preset(const std::string& name, const std::vector<std::string>& overrides = {}) {
  const Case description = test_case(name, overrides);
  return {description, Solution(description.parameters)};
}

InterfaceMesh interface_of(const Model& model, const std::function<void(MeshSpec&)>& change,
                           int dimensions, std::optional<double> depth = {}) {
  MeshSpec spec = default_mesh_spec(model.parameters);
  spec.axial_cells = 12;
  change(spec);
  return {make_domain(case_mesh(model, spec, Region::fluid, false), model), Region::fluid, model,
          dimensions, depth};
}

Vec3 sum_of(const VertexValues& values) {
  return std::accumulate(values.begin(), values.end(), Vec3{},
                         [](const Vec3& a, const Vec3& b) { return a + b; });
}

// Without inertia, the drag on the wall equals the pressure's drop times the cross-section.
TEST(ExactInterface, TheForcesOfPoiseuilleFlowAddUpToThePressuresPush) {
  const LoadedCase channel = loaded_preset("channel-linear-static-fluid-static-solid");
  const LoadedCase tube = loaded_preset("tube-linear-static-fluid-static-solid");
  for (const int order : {1, 2}) {
    for (const bool simplices : {false, true}) {
      const auto change = [&](MeshSpec& spec) {
        spec.order = order;
        spec.simplices = simplices;
        spec.part = Part::whole;
        spec.around_cells = 8;
      };
      for (const int dimensions : {2, 3}) {
        const InterfaceMesh slab = interface_of(channel.model(), change, dimensions, 0.3);
        EXPECT_NEAR(sum_of(ExactInterface{channel.model(), slab}.values(DataKind::force, 0, 0))[0],
                    2 * 0.3, 1e-12);
      }
      const InterfaceMesh mantle = interface_of(tube.model(), change, 3);
      EXPECT_NEAR(sum_of(ExactInterface{tube.model(), mantle}.values(DataKind::force, 0, 0))[2],
                  std::numbers::pi * 0.7 * 0.7, 1e-6);
    }
  }
}

TEST(InterfaceMesh, TrianglesCoverTheSlabOnce) {
  const LoadedCase channel = loaded_preset("channel-wave");
  for (const int order : {1, 2}) {
    const auto change = [&](MeshSpec& spec) {
      spec.order = order;
      spec.part = Part::half;
    };
    const InterfaceMesh mesh = interface_of(channel.model(), change, 3, 0.3);
    double area = 0;
    for (std::size_t i = 0; i < mesh.triangles.size(); i += 3) {
      const auto corner = [&](std::size_t k) { return mesh.vertices[mesh.triangles[i + k]]; };
      area += norm(cross(corner(1) - corner(0), corner(2) - corner(0))) / 2;
    }
    EXPECT_NEAR(area, 2 * 0.3, 1e-12);
  }
}

/// A partner that answers 16 windows of the peristaltic channel.
class MadeUpPartner : public testing::Test {
 protected:
  using Answering = std::function<VertexValues(double start, double end)>;
  static constexpr double window_size = 0.02;

  Assessment assessed(const Role& role, const Answering& answering, int iterations = 3,
                      const IterationEvidence& evidence = {}) {
    Transcript transcript{.iterations = evidence};
    for (int n = 0; n < 16; ++n) {
      const double start = n * window_size;
      transcript.windows.push_back(
          {start, start + window_size, answering(start, start + window_size), iterations});
    }
    return assess({role, exact_, transcript});
  }

  [[nodiscard]] Answering exact(DataKind kind, double factor = 1, double windows_late = 0) const {
    return [=, this](double start, double end) {
      const double delay = windows_late * window_size;
      VertexValues values = exact_.values(kind, start - delay, end - delay);
      for (Vec3& value : values) value = factor * value;
      return values;
    };
  }

  [[nodiscard]] Answering forces(LoadForm form) const {
    return [=, this](double, double end) {
      return exact_.loads(DataKind::force, end, {&form, 1})[0];
    };
  }

  static std::string first_fault(const Assessment& assessment) {
    const std::vector<Finding>& findings = assessment.diagnosis.findings;
    return findings.empty() ? "" : findings[0].fault;
  }

  const LoadedCase loaded_ = loaded_preset("channel-peristaltic");
  const InterfaceMesh mesh_ = interface_of(
      loaded_.model(), [](MeshSpec& spec) { spec.part = Part::half; }, 3, 0.2);
  const ExactInterface exact_{loaded_.model(), mesh_};
  const Role wall_ = role_in("two-fluid-meshes", {"Wall"});   ///< It reads forces.
  const Role fluid_ = role_in("two-fluid-meshes", {"Flow"});  ///< It reads increments.
};

TEST_F(MadeUpPartner, RightAnswersHaveNoErrorAndNoFinding) {
  for (const Role& role : {wall_, fluid_}) {
    const Assessment result = assessed(role, exact(role.read.kind));
    EXPECT_LT(result.errors.errors.begin()->second.scaled, 1e-13);
    EXPECT_FALSE(result.diagnosis.finds_fault());
  }
}

TEST_F(MadeUpPartner, AFactorIsItsRelativeErrorAndGivesTheDepth) {
  const Assessment result = assessed(wall_, exact(DataKind::force, 0.25));
  EXPECT_NEAR(result.errors.errors.begin()->second.norms.relative[slot(Norm::l2)], 0.75, 1e-12);
  ASSERT_EQ(first_fault(result), "interface.traction");
  EXPECT_NEAR(result.diagnosis.findings[0].factor.value_or(0), 0.25, 1e-9);
  EXPECT_THAT(result.diagnosis.findings[0].advice, HasSubstr("depth of 0.05, and ours is 0.2"));
}

TEST_F(MadeUpPartner, EachMistakeGetsItsName) {
  struct Row {
    const Role* role;
    Answering answering;
    const char* fault;
  };
  for (const auto& [role, answering, fault] : std::vector<Row>{
           {&wall_, exact(DataKind::force, -1), "interface.traction"},
           {&wall_, exact(DataKind::stress), "interface.traction"},
           {&wall_, forces([](const FluidOnWall& at) { return at.pressure * at.area; }),
            "interface.traction.pressure-only"},
           {&wall_,
            forces([](const FluidOnWall& at) { return at.load() - 0.5 * at.pressure * at.area; }),
            "interface.traction.pressure"},
           {&wall_, forces([](const FluidOnWall& at) { return -1 * (at.stress * at.normal); }),
            "interface.traction.undeformed"},
           {&wall_, exact(DataKind::force, 1, 1), "interface.lag"},
           {&fluid_, exact(DataKind::increment, 1000), "interface.motion"},
           {&fluid_, exact(DataKind::displacement), "interface.motion.increment"},
           {&fluid_, exact(DataKind::increment, 1, -1), "interface.lag"}}) {
    const Assessment result = assessed(*role, answering);
    EXPECT_EQ(first_fault(result), fault) << assessment_text(result);
  }
}

TEST_F(MadeUpPartner, ALagIsMeasuredInWindows) {
  const Assessment result = assessed(wall_, exact(DataKind::force, 1, 0.5));
  EXPECT_NEAR(result.lag.value_or(Lag{}).steps, 0.5, 0.01);
}

TEST_F(MadeUpPartner, AnErrorOfAnotherShapeGetsNoName) {
  const Assessment result = assessed(wall_, [&](double start, double end) {
    VertexValues values = exact_.values(DataKind::force, start, end);
    for (std::size_t i = 0; i < values.size(); ++i)
      values[i] = (1 + std::cos(3 * mesh_.vertices[i][0])) * values[i];
    return values;
  });
  EXPECT_EQ(first_fault(result), "");
  EXPECT_EQ(result.diagnosis.unexplained.size(), 1);
}

TEST_F(MadeUpPartner, NothingIsNamedIfOurDataMayNotHaveArrived) {
  for (const int iterations : {1, wall_.scheme.max_iterations}) {
    const Assessment result = assessed(wall_, exact(DataKind::force, 1, 1), iterations);
    EXPECT_EQ(first_fault(result), "");
    EXPECT_THAT(result.errors.warnings, testing::ElementsAre(HasSubstr("16 of 16 windows")));
  }
}

TEST_F(MadeUpPartner, AnswersThatAreNotFiniteFail) {
  EXPECT_THAT(assessed(wall_, exact(DataKind::force, NAN)).errors.failures,
              testing::ElementsAre(HasSubstr("not finite")));
}

/// The verdict on three levels whose reports have these faults and errors of order 2.
class CouplingVerdict : public MadeUpPartner {
 protected:
  Verification judged(const Answering& answering, const IterationEvidence& evidence = {}) {
    const Json json = to_json(assessed(wall_, answering, 3, evidence), wall_);
    VerdictOptions options{.expectations = {parse_expectation("interface.traction=2")}};
    std::vector<Measurement> runs;
    for (const double h : {0.4, 0.2, 0.1}) {
      CouplingReport report = read_coupling_report(json, fmt::to_string(h)).value();
      QuantityErrors& errors = report.errors.errors.begin()->second;
      report.errors.h = errors.h = h;
      errors.scaled = 0.01 * h * h;
      errors.norms = {{errors.scaled, no_value, no_value}, {errors.scaled, no_value, no_value}};
      runs.push_back({report.errors});
      options.couplings.push_back(report);
    }
    return judge(loaded_, runs, options);
  }
};

TEST_F(CouplingVerdict, AFaultThatLastsFailsOrdersThatPass) {
  EXPECT_EQ(judged(exact(DataKind::force)).verdict, Verdict::passed);
  EXPECT_EQ(judged(exact(DataKind::force, 2)).verdict, Verdict::failed);
  const Verification lost = judged(exact(DataKind::force), {.repetition = 1});
  EXPECT_EQ(lost.verdict, Verdict::failed);
  EXPECT_EQ(lost.diagnosis.findings.at(0).fault, "run.checkpoint");
}

TEST_F(CouplingVerdict, AFindingThatCostsNoOrderIsARemark) {
  const Verification study = judged(exact(DataKind::force), {.response = 0});
  EXPECT_EQ(study.verdict, Verdict::passed);
  EXPECT_THAT(study.remarks,
              testing::Contains(testing::Field(&Remark::brief, HasSubstr("interface.lag"))));
}

}  // namespace
}  // namespace fsi_analytic
