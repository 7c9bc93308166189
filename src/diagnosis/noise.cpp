// The shares in this file are estimates, and docs/diagnose.md says how they were checked.
#include "diagnosis/noise.hpp"

#include "diagnosis/trajectory.hpp"

namespace fsi_analytic {
namespace {

/// Returns the noise that every run has, however fine its mesh and step are.
Noise noise_of_files(const RunResiduals& run) {
  const ResidualTable& table = run.table;
  Noise noise{Eigen::VectorXd::Zero(table.residual.size())};
  noise.add(table, 1, least_noise(run));
  noise.add(table, 1, run.roughness);
  // Test functions may miss the boundary a little, which the interpolant shows just as well.
  noise.allow(run.interpolant);
  for (std::size_t i = 0; i < table.schemes.size(); ++i) {
    if (table.schemes[i].kind == SchemeError::nonlinear)
      noise.allow(table.scheme_changes.col(static_cast<Eigen::Index>(i)));
  }
  if (!run.measurement->run->options.free_pressure) return noise;
  // The constant that --free-pressure has taken off is only the best guess for a right solver.
  const double pressure = table.size_in(Equation::interface_load, table.bounds) /
                          table.size_in(Equation::interface_load, table.unit_pressure);
  const Eigen::Index rows = table.functions.rows();
  for (Eigen::Index first = 0; first < noise.sizes.size() && std::isfinite(pressure);
       first += rows) {
    Eigen::VectorXd at_one_instant = Eigen::VectorXd::Zero(noise.sizes.size());
    at_one_instant.segment(first, rows) = pressure * table.unit_pressure.segment(first, rows);
    noise.allow(at_one_instant);
  }
  return noise;
}

void add_error_of_mesh(Noise& noise, const RunResiduals& run) {
  const ResidualTable& table = run.table;
  noise.add(table, 1, run.interpolant);
  // The interpolant can satisfy an equation by chance, where a solver does not. So each equation
  // gets a share of the worst region's relative noise in the two longest modes.
  constexpr double shared = 0.5;
  constexpr double most_shared = 0.03;  // A wall that locks says nothing about the fluid.
  Eigen::VectorXd long_modes = run.interpolant;
  for (Eigen::Index row = 0; row < long_modes.size(); ++row) {
    if (row % TestFunctions::modes >= 2) long_modes[row] = 0;
  }
  double worst = 0;
  for (const Equation equation : table.functions.equations) {
    if (!is_on_interface(equation)) worst = std::max(worst, table.share_of(equation, long_modes));
  }
  noise.add(table, std::min(shared * worst, most_shared), table.scale);

  // In a wall that locks, the stress that we compute is mostly noise. A factor near 0 on it would
  // then fit, in the wall's own equation and in the load.
  constexpr double locks_from = 0.3;
  const double in_wall = table.share_of(Equation::solid_momentum, noise.sizes);
  const double locking = in_wall * std::min(1.0, std::pow(in_wall / locks_from, 2));
  noise.add(table, 2 * locking, table.only_in(Equation::solid_momentum, table.scale));
  noise.add(table, locking, table.only_in(Equation::interface_load, table.scale));
}

void add_error_of_step(Noise& noise, const RunResiduals& run, Schemes schemes) {
  const ResidualTable& table = run.table;
  const double phase = highest_frequency(run.measurement->run->model()) * run.dt;
  // A projection or a stabilisation leaves a divergence of about dt / rho times the Laplacian of
  // the pressure. Finite volumes have it in full, since only their fluxes are free of divergence.
  const auto& errors = run.measurement->report.errors;
  const bool is_in_cells =
      errors.contains(Quantity::fluid_velocity) && errors.at(Quantity::fluid_velocity).degree == 0;
  noise.add(table, phase * (is_in_cells ? 1 : 0.02),
            table.only_in(Equation::fluid_continuity, table.scale));
  // Each further term of Taylor's series is smaller by about half the phase of a step.
  const double next_term = std::min(1.0, phase / 2);
  for (std::size_t i = 0; i < table.schemes.size(); ++i) {
    const SchemeError::Kind kind = table.schemes[i].kind;
    const Eigen::VectorXd column = table.scheme_changes.col(static_cast<Eigen::Index>(i));
    if (kind == SchemeError::second_order) noise.add(table, next_term, column);
    if (kind == SchemeError::second_order || kind == SchemeError::usual_first_order ||
        (kind == SchemeError::other_first_order && schemes == Schemes::any))
      noise.allow(column);
  }
}

}  // namespace

// A single row may vanish by chance, so the typical size is that over all rows of its equation and
// mode. A whole mode may vanish by symmetry. So it gets at least the size of the longer modes,
// which a mesh resolves better, and a small part of the whole equation's.
void Noise::add(const ResidualTable& table, double share, const Eigen::VectorXd& column) {
  constexpr double of_equation = 0.05;
  constexpr int modes = TestFunctions::modes;
  for (const Equation equation : table.functions.equations) {
    const Eigen::VectorXd own = table.only_in(equation, column);
    const Eigen::VectorXd counted = table.only_in(equation, Eigen::VectorXd::Ones(own.size()));
    const Eigen::Index blocks = own.size() / modes;
    Eigen::VectorXd by_mode =
        own.reshaped(modes, blocks).rowwise().norm() / std::sqrt(counted.sum() / modes);
    for (int m = 1; m < modes; ++m) by_mode[m] = std::max(by_mode[m], by_mode[m - 1]);
    const double least = of_equation * table.size_in(equation, column);
    for (Eigen::Index row = 0; row < own.size(); ++row)
      sizes[row] = std::hypot(sizes[row], counted[row] * share * (by_mode[row % modes] + least));
  }
}

void Noise::allow(const Eigen::VectorXd& column) { allowances.push_back(column); }

Eigen::VectorXd least_noise(const RunResiduals& run) {
  constexpr double solver_tolerance = 1e-6;
  constexpr double amplification =
      3;  // Derivatives magnify the rounding, and integrals average it.
  double share = solver_tolerance;
  for (const auto& [quantity, errors] : run.measurement->report.errors) {
    if (!traits(quantity).is_derived) share = std::max(share, amplification * errors.rounding);
  }
  // A wave solves the linearised equations, to which a nonlinear solver rightly adds terms.
  const std::optional<WaveScales> wave = run.measurement->run->model().family->wave_scales();
  return share * run.table.bounds + (wave ? wave->nonlinear : 0) * run.table.scale;
}

Noise noise_of_run(const RunResiduals& run, Schemes schemes) {
  Noise noise = noise_of_files(run);
  add_error_of_mesh(noise, run);
  add_error_of_step(noise, run, schemes);
  noise.measurements = 3;
  noise.margin = 3;
  noise.margin_of_place = 6;
  return noise;
}

// With residuals r + c hᵖ, the ratio of two changes is (h₃ᵖ - h₂ᵖ) / (h₂ᵖ - h₁ᵖ), which rises with
// p.
double order_of_changes(const std::vector<RunResiduals>& runs, Equation equation) {
  const auto change = [&](std::size_t i) {
    return runs[0].table.size_in(equation, runs[i + 1].table.residual - runs[i].table.residual);
  };
  const double ratio = change(1) / change(0);
  constexpr double resolution = 0.05;
  constexpr int highest = 100;
  for (int i = 1; i < highest; ++i) {
    const auto power = [&](std::size_t level) {
      return std::pow(runs[level].size, i * resolution);
    };
    if ((power(2) - power(1)) / (power(1) - power(0)) > ratio) return (i - 1) * resolution;
  }
  return highest * resolution;
}

Noise noise_of_study(const std::vector<RunResiduals>& runs, const Refinement& study) {
  const RunResiduals& finest = runs[0];
  const ResidualTable& table = finest.table;
  Noise noise = noise_of_files(finest);
  if (!study.refines_space) add_error_of_mesh(noise, finest);
  if (!study.refines_time) add_error_of_step(noise, finest, Schemes::any);
  // The error of the step has the shape of a wrong density, and may hide under that of the mesh.
  for (std::size_t i = 0; study.refines_time && i < table.schemes.size(); ++i) {
    if (table.schemes[i].kind == SchemeError::second_order)
      noise.allow(table.scheme_changes.col(static_cast<Eigen::Index>(i)));
  }
  for (const Equation equation : table.functions.equations) {
    // A part of lower order may hide under one of higher order, so no more than the expected order
    // is believed. Two levels show none, and the first order is assumed.
    const Range believed{0.25, std::max(1.0, study.expected_order)};
    const double order =
        runs.size() > 2 ? std::clamp(order_of_changes(runs, equation), believed.low, believed.high)
                        : 1;
    // By Richardson's extrapolation, this share of the last change is still to come.
    const double to_come = 1 / (std::pow(runs[1].size / finest.size, order) - 1);
    const Eigen::VectorXd change = table.only_in(equation, runs[1].table.residual - table.residual);
    constexpr double safety = 1.25;  // That of Roache's grid convergence index
    noise.allow(safety * to_come * change);
    constexpr double of_other_shape = 0.5;
    noise.add(table, of_other_shape * to_come, change);
    // Until the changes shrink, a residual that stays may be the mesh's, as in a wall that locks.
    constexpr double settled = 0.75;
    constexpr double unsettled_share = 0.3;
    if (runs.size() < 3 || order < settled)
      noise.add(table, unsettled_share, table.only_in(equation, finest.interpolant));
  }
  noise.measurements = runs.size() < 3 ? 2 : 16;
  noise.margin = noise.margin_of_place = 2;
  return noise;
}

}  // namespace fsi_analytic
