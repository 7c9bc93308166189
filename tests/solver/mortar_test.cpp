#include "solver/mortar.hpp"

#include <numbers>

#include "solver/problem.hpp"

namespace fsi_analytic {
namespace {

RegionGrid generated_grid(const Solution& solution, const MeshSpec& plan, Region region) {
  return {*make_domain(generate(plan), solution.model()).find(region), solution.model()};
}

/// The integral of f g over the interface, with f on the fluid's nodes and g on the solid's.
template <class F, class G>
double mixed_integral(const RegionGrid& fluid, const RegionGrid& solid, F f, G g) {
  double sum = 0;
  for (const MortarEntry& entry : mortar_integrals(fluid, solid)) {
    if (entry.region == Region::fluid) continue;
    sum += entry.integral * f(fluid.mesh.points[entry.multiplier_node]) *
           g(solid.mesh.points[entry.node]);
  }
  return sum;
}

TEST(Mortar, IsExactAcrossKinksOnUnrelatedEdges) {
  const Solution solution(test_case("channel-linear-static-fluid-static-solid").parameters);
  MeshSpec plan = small_plan(solution.parameters(), CellMix::bricks);
  plan.part = Part::whole;
  const RegionGrid solid = generated_grid(solution, plan, Region::solid);
  plan.axial_cells = 3;
  const RegionGrid fluid = generated_grid(solution, plan, Region::fluid);
  // The solid has a node at 1/2, and the integral of x^2 |x - 1/2| over [0, 1] is 3/32.
  const auto f = [](const Vec3& p) { return p[1] > 0 ? p[0] * p[0] : 0; };
  const auto g = [](const Vec3& p) { return std::abs(p[0] - 0.5); };
  EXPECT_NEAR(mixed_integral(fluid, solid, f, g), 3.0 / 32, 1e-14);
}

TEST(Mortar, PairsTrianglesWithUnrelatedQuadrilateralsAroundAWholeTube) {
  const Solution solution(test_case("tube-linear-static-fluid-static-solid").parameters);
  MeshSpec plan = small_plan(solution.parameters(), CellMix::bricks);
  plan.part = Part::whole;
  plan.around_cells = 7;
  const RegionGrid solid = generated_grid(solution, plan, Region::solid);
  plan.simplices = true;
  plan.axial_cells = 3;
  plan.around_cells = 8;
  const RegionGrid fluid = generated_grid(solution, plan, Region::fluid);
  const auto f = [](const Vec3& p) { return p[0] * p[2] * p[2]; };
  const auto g = [](const Vec3& p) { return p[0] * std::abs(p[2] - 0.5); };
  const double exact = std::numbers::pi * std::pow(0.7, 3) * 3 / 32;
  EXPECT_NEAR(mixed_integral(fluid, solid, f, g), exact, 1e-4 * exact);
}

TEST(Mortar, RefusesRegionsOfDifferentSectors) {
  const Solution solution(test_case("tube-linear-static-fluid-static-solid").parameters);
  MeshSpec plan = small_plan(solution.parameters(), CellMix::bricks);
  const RegionGrid fluid = generated_grid(solution, plan, Region::fluid);
  plan.part = Part::half;
  const RegionGrid solid = generated_grid(solution, plan, Region::solid);
  EXPECT_THAT([&] { mortar_integrals(fluid, solid); },
              refuses_with("0.0%", "solid_interface", "same sector"));
}

}  // namespace
}  // namespace fsi_analytic
