#include "solution/peristaltic/newton.hpp"

#include <numeric>

namespace fsi_analytic {
namespace {

/// Returns the Jacobians' means over the phases, repeated for so many other phases.
PointJacobians averaged(const PointJacobians& jacobians, std::size_t phases, std::size_t repeats) {
  PointJacobians means;
  for (std::size_t r = 0; r < 2; ++r) {
    for (std::size_t first = 0; first < jacobians[r].size(); first += phases) {
      PointJacobian mean{};
      for (const PointJacobian& each : std::span(jacobians[r]).subspan(first, phases)) {
        for (std::size_t k = 0; k < point_output::count; ++k) {
          for (std::size_t i = 0; i < point_input::count; ++i)
            mean[k][i] += each[k][i] / static_cast<double>(phases);
        }
      }
      means[r].insert(means[r].end(), repeats, mean);
    }
  }
  return means;
}

/// The inverse of the Jacobian's mean over the phases. That does not mix the harmonics, so it has a
/// small block for each. The equations are of second order in Z, so the block of the harmonic n is
/// a quadratic in n, which three harmonics determine. Only the mean pressure sets that of 0 apart.
class MeanInverse {
 public:
  MeanInverse(const Collocation& problem, const PointJacobians& jacobians)
      : to_harmonics_(problem.grid.to_harmonics),
        from_harmonics_(fourier_synthesis(problem.grid.size.harmonics, problem.grid.phases)) {
    const Collocation few(problem.parameters, {3, problem.grid.size.points});
    const std::size_t phases = few.grid.phases.size();
    const PointJacobians means = averaged(jacobians, problem.grid.phases.size(), phases);
    // The response to the sum of all cosines in one row holds that row's column of every block.
    const std::size_t rows = problem.at_rest().rows;
    const Dense<double> analysis(few.grid.to_harmonics);
    const Dense<Precise> terms = fourier_synthesis(3, few.grid.phases);
    std::vector<Dense<double>> responses;
    for (std::size_t row = 0; row < rows; ++row) {
      Dense<double> step(rows, phases);
      for (std::size_t j = 0; j < phases; ++j)
        step[row][j] = static_cast<double>(1 + terms[1][j] + terms[3][j] + terms[5][j]);
      responses.push_back(few.change(means, step) * analysis);
    }
    for (std::size_t harmonic = 0; harmonic <= problem.grid.size.harmonics; ++harmonic) {
      const auto n = static_cast<double>(harmonic);
      const std::array lagrange{(n - 2) * (n - 3) / 2, (n - 1) * (3 - n), (n - 1) * (n - 2) / 2};
      const auto part = [&](std::size_t sine) {
        return tabulated<double>(rows, rows, [&](std::size_t column, std::size_t row) {
          const double* response = responses[column][row] + sine;
          if (harmonic == 0) return sine == 1 ? 0 : response[0];
          return lagrange[0] * response[1] + lagrange[1] * response[3] + lagrange[2] * response[5];
        });
      };
      blocks_.emplace_back(part(0), part(1));
    }
  }

  /// The term a cos + b sin stands for the complex number a + i b.
  [[nodiscard]] Dense<double> operator()(const Dense<double>& residual) const {
    Dense<double> terms = residual * to_harmonics_;
    std::vector<double> real(terms.rows);
    std::vector<double> imag(terms.rows);
    for (std::size_t n = 0; n < blocks_.size(); ++n) {
      const std::size_t cosine = n == 0 ? 0 : 2 * n - 1;
      for (std::size_t row = 0; row < terms.rows; ++row) {
        real[row] = terms[row][cosine];
        imag[row] = n == 0 ? 0 : terms[row][2 * n];
      }
      blocks_[n].solve(real, imag);
      for (std::size_t row = 0; row < terms.rows; ++row) {
        terms[row][2 * n] = imag[row];
        terms[row][cosine] = real[row];
      }
    }
    return terms * from_harmonics_;
  }

 private:
  Dense<double> to_harmonics_, from_harmonics_;
  std::vector<ComplexFactors> blocks_;
};

double root_mean_square(const Dense<double>& residual) {
  const std::vector<double>& values = residual.values;
  return std::sqrt(std::inner_product(values.begin(), values.end(), values.begin(), 0.0) /
                   static_cast<double>(values.size()));
}

}  // namespace

bool solve_by_newton(const Collocation& problem, double amplitude, double tolerance,
                     Dense<Precise>& unknowns) {
  constexpr int most_steps = 12;
  constexpr double near_solution = 1e-2;  // From here on, the mean of the Jacobian hardly changes.
  constexpr double near_rounding = 1e-9;
  std::optional<MeanInverse> inverse;
  double before = std::numeric_limits<double>::infinity();
  for (int step = 0; step < most_steps; ++step) {
    const Dense<double> residual = problem.residual(unknowns, amplitude);
    const double size = root_mean_square(residual);
    // A coarser grid's solution must not pass unchanged, or the two grids would seem to agree.
    if (step == 0) tolerance = std::min(tolerance, 1e-3 * size);
    if (size <= tolerance) return true;
    // The first step only moves the outer wall, and may well raise the residual.
    if (!std::isfinite(size) || (step > 1 && size > 0.7 * before)) return size < near_rounding;
    const PointJacobians jacobians = problem.linearised(unknowns);
    if (!inverse || size > near_solution) inverse.emplace(problem, jacobians);
    // A step need be no more exact than the terms of second order that it leaves out.
    const double reduction = std::clamp(std::max(0.3 * tolerance / size, 0.01 * size), 1e-9, 0.01);
    const LinearMap map = [&](const Dense<double>& x) {
      return problem.change(jacobians, (*inverse)(x));
    };
    const Dense<double> correction = (*inverse)(solve_by_gmres(map, residual, reduction));
    for (std::size_t i = 0; i < correction.values.size(); ++i)
      unknowns.values[i] -= correction.values[i];
    before = size;
  }
  return false;
}

std::optional<Dense<Precise>> solve_from_rest(const Collocation& problem, double tolerance) {
  constexpr double on_the_way = 1e-4;
  constexpr double least_stage = 1.0 / 32;
  Dense<Precise> unknowns = problem.at_rest();
  double reached = 0;
  for (double stage = 0.5; reached < 1;) {
    const double share = std::min(1.0, reached + stage);
    Dense<Precise> trial = unknowns;
    if (solve_by_newton(problem, share * problem.parameters.peristaltic->amplitude,
                        share < 1 ? on_the_way : tolerance, trial)) {
      unknowns = std::move(trial);
      reached = share;
    } else {
      stage /= 2;
      if (stage < least_stage) return std::nullopt;
    }
  }
  return unknowns;
}

}  // namespace fsi_analytic
