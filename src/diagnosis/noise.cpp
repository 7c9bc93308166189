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

void add_error_of_mesh(Noise& noise, const RunResiduals& run, double share) {
  const ResidualTable& table = run.table;
  noise.add(table, share, run.interpolant);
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
  noise.add(table, share * std::min(shared * worst, most_shared), table.scale);
}

void add_error_of_step(Noise& noise, const RunResiduals& run, Schemes schemes) {
  const ResidualTable& table = run.table;
  // Each further term of Taylor's series is smaller by about half the phase of a step.
  const double next_term =
      std::min(1.0, highest_frequency(run.measurement->run->model()) * run.dt / 2);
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
// mode. A whole mode may vanish by symmetry. So it gets at least the size of the longer modes, which
// a mesh resolves better, and a small part of the whole equation's.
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
  add_error_of_mesh(noise, run, 1);
  add_error_of_step(noise, run, schemes);
  noise.margin = 3;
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
  if (!study.refines_space) add_error_of_mesh(noise, finest, 1);
  if (!study.refines_time) add_error_of_step(noise, finest, Schemes::any);
  for (const Equation equation : table.functions.equations) {
    // A part of lower order may hide under one of higher order, so no high order is believed. Two
    // levels show none, and the first order is assumed.
    constexpr Range believed{0.25, 2};
    const double order =
        runs.size() > 2 ? std::clamp(order_of_changes(runs, equation), believed.low, believed.high)
                        : 1;
    // By Richardson's extrapolation, this share of the last change is still to come.
    const double to_come = 1 / (std::pow(runs[1].size / finest.size, order) - 1);
    const Eigen::VectorXd change = table.only_in(equation, runs[1].table.residual - table.residual);
    noise.allow(to_come * change);
    constexpr double of_other_shape = 0.5;
    noise.add(table, of_other_shape * to_come, change);
    // Until the changes shrink, a residual that stays may be the mesh's, as in a wall that locks.
    constexpr double settled = 0.75;
    constexpr double unsettled_share = 0.3;
    if (runs.size() < 3 || order < settled)
      noise.add(table, unsettled_share, table.only_in(equation, finest.interpolant));
  }
  noise.margin = 2;
  return noise;
}

}  // namespace fsi_analytic
