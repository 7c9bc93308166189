#include "diagnosis/fit.hpp"

#include <numeric>

#include "diagnosis/bounded_minimum.hpp"
#include "support/names.hpp"

namespace fsi_analytic {
namespace {

/// Each allowance is scaled so that a right solver has it at most about once, with either sign.
constexpr Range allowance_bounds{-2, 2};

Range bounds_of(FaultKind kind) {
  constexpr Range any_factor{-1e6, 1e6};   // Wrong units can give any factor.
  constexpr Range whole_change{0.8, 1.2};  // A wrong form has the size 1, up to the mesh's error.
  constexpr Range part_of_step{0.05,
                               1.3};  // The solver's step may be shorter than the written one.
  switch (kind) {
    case FaultKind::factor: return any_factor;
    case FaultKind::form: return whole_change;
    case FaultKind::lag: break;
  }
  return part_of_step;
}

/// Returns each row's noise. That is the root mean square of the interpolant's residual, over all
/// rows of the same equation and mode, plus the share `least` of the equation's scale.
Eigen::VectorXd noise_of(const ResidualTable& table, const Eigen::VectorXd& interpolant,
                         const EquationSet& checked, double least) {
  std::array<std::array<double, WeakForm::modes>, equation_count> squares{}, counts{};
  for (Eigen::Index row = 0; row < interpolant.size(); ++row) {
    const std::size_t i = slot(WeakForm::equation_of(row));
    squares[i][row % WeakForm::modes] += interpolant[row] * interpolant[row];
    ++counts[i][row % WeakForm::modes];
  }
  const auto own = [&](std::size_t i, Eigen::Index m) {
    return std::sqrt(squares[i][m] / counts[i][m]);
  };
  // The interpolant's residual can vanish by chance where a solver's does not. So every equation
  // gets a share, tuned on planted faults, of the worst relative noise in the two longest modes.
  // The interface gives none, since its noise measures how far the solver's mesh is from ours.
  constexpr double shared = 0.5;
  std::array<double, equation_count> scales{};
  for (std::size_t i = 0; i < equation_count; ++i) {
    scales[i] = ResidualTable::size_in(static_cast<Equation>(i), table.scale);
    if (checked[i] && i < slot(Equation::traction))
      least = std::fmax(least, shared * (own(i, 0) + own(i, 1)) / 2 / scales[i]);
  }
  Eigen::VectorXd noise(interpolant.size());
  for (Eigen::Index row = 0; row < noise.size(); ++row) {
    const std::size_t i = slot(WeakForm::equation_of(row));
    noise[row] = checked[i] ? own(i, row % WeakForm::modes) + least * scales[i] : 0;
  }
  return noise;
}

}  // namespace

FaultFitter::FaultFitter(const ResidualTable& residuals, const Eigen::VectorXd& interpolant,
                         const EquationSet& checked, double least_noise)
    : table(residuals), allowances_(1 + table.schemes.cols()) {
  Eigen::VectorXd weights = noise_of(table, interpolant, checked, least_noise);
  // A row without noise does not count. The others weigh more, so that a misfit is their mean.
  const auto rows = static_cast<double>(weights.size());
  const auto used = static_cast<double>((weights.array() > 0).count());
  for (double& weight : weights) weight = weight > 0 ? std::sqrt(rows / used) / weight : 0;
  residual_ = weights.cwiseProduct(table.residual);
  scale_ = weights.cwiseProduct(table.scale);
  columns_.resize(weights.size(), allowances_ + table.changes.cols());
  columns_ << interpolant, table.schemes, table.changes;
  columns_ = weights.asDiagonal() * columns_;
  gram_ = columns_.transpose().lazyProduct(columns_);

  constexpr double least_visible = 0.1;  // A whole term this far below the noise cannot show.
  for (Eigen::Index i = allowances_; i < gram_.cols(); ++i) {
    if (std::sqrt(gram_(i, i) / rows) > least_visible) visible_faults.push_back(i - allowances_);
  }
  faultless = fit({});
}

Fit FaultFitter::fit(const std::vector<Eigen::Index>& faults) const {
  std::vector<Eigen::Index> used(allowances_);
  std::iota(used.begin(), used.end(), 0);
  std::vector<Range> bounds(allowances_, allowance_bounds);
  for (const Eigen::Index fault : faults) {
    used.push_back(allowances_ + fault);
    bounds.push_back(bounds_of(table.faults[fault].kind));
  }
  std::vector<std::vector<double>> gram(used.size());
  std::vector<double> projections(used.size());
  for (std::size_t i = 0; i < used.size(); ++i) {
    for (const Eigen::Index j : used) gram[i].push_back(gram_(used[i], j));
    projections[i] = columns_.col(used[i]).dot(residual_);
  }
  const std::vector<double> x = bounded_minimum(std::move(gram), projections, bounds);

  Fit result{faults, {x.begin() + allowances_, x.end()}, Eigen::VectorXd::Zero(residual_.size())};
  for (std::size_t i = 1; i < used.size(); ++i) {
    result.remainder += x[i] * columns_.col(used[i]);
    if (used[i] == allowances_ - 1) result.scheme_error = result.misfit();  // The schemes end here.
  }
  result.remainder += residual_ + x[0] * columns_.col(0);
  if (removes_an_equation(result)) result.remainder = faultless.remainder;
  return result;
}

// Any data satisfy an equation whose terms all have the factor 0, so such a fit explains nothing.
bool FaultFitter::removes_an_equation(const Fit& fit) const {
  constexpr double least_kept = 0.2;  // Less than this share of a term or equation counts as none.
  Eigen::VectorXd kept = scale_;
  for (std::size_t i = 0; i < fit.faults.size(); ++i) {
    if (table.faults[fit.faults[i]].kind == FaultKind::factor &&
        std::abs(1 + fit.sizes[i]) < least_kept)
      kept -= columns_.col(allowances_ + fit.faults[i]).cwiseAbs();
  }
  return std::ranges::any_of(both_regions, [&](Region region) {
    return ResidualTable::size_in(momentum_of(region), kept) <
           least_kept * ResidualTable::size_in(momentum_of(region), scale_);
  });
}

double FaultFitter::relative_misfit(const Fit& fit, Equation equation) const {
  const double scale = ResidualTable::size_in(equation, scale_);
  return scale > 0 ? ResidualTable::size_in(equation, fit.remainder) / scale : 0;
}

}  // namespace fsi_analytic
