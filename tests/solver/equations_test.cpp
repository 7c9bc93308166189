#include <random>

#include "solver/problem.hpp"
#include "solver/stepper.hpp"

namespace fsi_analytic {
namespace {

/// Zero where a boundary holds the velocity, and without any symmetry elsewhere.
Eigen::VectorXd noise(const Equations& equations, double size, std::mt19937& random) {
  Eigen::VectorXd vector = Eigen::VectorXd::Zero(equations.spaces().size);
  for (Index i = 0; i < vector.size(); ++i) {
    if (equations.conditions().role(i) != Role::zero)
      vector[i] = std::uniform_real_distribution(-size, size)(random);
  }
  return vector;
}

using Discretisation = std::pair<std::string, CellMix>;
class Discrete : public testing::TestWithParam<Discretisation> {
 protected:
  Problem problem{GetParam().first + "-transient-fluid-transient-solid", GetParam().second};
  const Equations& equations = problem.equations;
};

TEST_P(Discrete, JacobianAgreesWithCentralDifferencesInEveryRow) {
  std::mt19937 random(1);
  const State state{noise(equations, 1, random), noise(equations, 1, random),
                    noise(equations, 0.002, random)};
  for (const Sensitivity& s : {Sensitivity{.value = 1}, {.rate = 1}, {.integral = 0.01}}) {
    const SparseMatrix jacobian = equations.jacobian(state, s);
    ASSERT_EQ(jacobian.nonZeros(), equations.pattern().nonZeros());
    const Eigen::VectorXd direction = noise(equations, 1, random);
    const auto moved = [&](double h) {
      return equations.left_side({state.values + h * s.value * direction,
                                  state.rates + h * s.rate * direction,
                                  state.integrals + h * s.integral * direction});
    };
    const double h = 1e-4;
    const Eigen::ArrayXd error = (moved(h) - moved(-h)) / (2 * h) - jacobian * direction;
    const Eigen::ArrayXd row_size = jacobian.cwiseAbs() * direction.cwiseAbs();
    const double rounding = 1e-15 * moved(0).cwiseAbs().maxCoeff() / h;
    EXPECT_GT(row_size.maxCoeff(), 1e6 * rounding);
    EXPECT_LT((error.abs() - 1e-7 * row_size).maxCoeff(), rounding);
  }
}

TEST_P(Discrete, UnequalStepsSolveTheBackwardEulerEquations) {
  Factors factors(equations, 1e9);
  Stepper stepper(equations, factors, 0.1, 1.024, 1e-12);
  double before = 0.1;
  for (const double time : {0.15, 0.2, 0.23}) {
    const State old = stepper.state();
    stepper.advance_to(time);
    const Eigen::VectorXd& x = stepper.state().values;
    const double dt = time - std::exchange(before, time);
    const Eigen::VectorXd load = equations.conditions().load(time);
    const Eigen::VectorXd left =
        equations.left_side({x, (x - old.values) / dt, old.integrals + dt * x});
    EXPECT_LT((left - load).norm(), 1e-10 * load.norm());
  }
}

INSTANTIATE_TEST_SUITE_P(AllCells, Discrete,
                         testing::Values(Discretisation{"channel-linear", CellMix::bricks},
                                         Discretisation{"channel-neo-hookean", CellMix::bricks},
                                         Discretisation{"channel-neo-hookean", CellMix::simplices},
                                         Discretisation{"tube-linear", CellMix::simplices},
                                         Discretisation{"tube-neo-hookean", CellMix::bricks},
                                         Discretisation{"tube-neo-hookean", CellMix::crossed}));

}  // namespace
}  // namespace fsi_analytic
