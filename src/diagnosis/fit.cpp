#include "diagnosis/fit.hpp"

#include <Eigen/Cholesky>
#include <algorithm>
#include <cmath>
#include <numeric>
#include <tuple>

namespace fsi_analytic {
namespace {

Range bounds_of(FaultKind kind) {
  if (kind == FaultKind::factor) return {-1e6, 1e6};
  return kind == FaultKind::form ? Range{0.8, 1.2} : Range{0.05, 1.3};
}

/// The x within bounds that minimises x·G x + 2 b·x. The worst offender is put on its bound, and
/// the rest are found again.
Eigen::VectorXd bounded_minimum(Eigen::MatrixXd gram, Eigen::VectorXd b,
                                const std::vector<Range>& bounds) {
  gram.diagonal().array() =
      (1 + 1e-10) * gram.diagonal().array() + 1e-200;  // Columns may be parallel, or zero.
  for (;;) {
    Eigen::VectorXd x = -gram.ldlt().solve(b);
    Eigen::Index worst = -1;
    double most = 1e-9;
    for (Eigen::Index i = 0; i < x.size(); ++i) {
      const double excess =
          std::max(bounds[i].low - x[i], x[i] - bounds[i].high) / bounds[i].width();
      if (excess > most) std::tie(worst, most) = std::pair(i, excess);
    }
    if (worst < 0) return x;
    const double held = std::clamp(x[worst], bounds[worst].low, bounds[worst].high);
    b += held * gram.col(worst);
    gram.row(worst).setZero();
    gram.col(worst).setZero();
    gram(worst, worst) = 1;
    b[worst] = -held;
  }
}

/// By row: the interpolant's residual for that equation and mode, over all instants. It can vanish
/// by chance where a solver's does not, so each also gets a share of that of the others.
Eigen::VectorXd noise_of(const ResidualTable& table, const Eigen::VectorXd& interpolant,
                         const std::array<bool, equation_count>& checked, double least) {
  Eigen::Array<double, equation_count, WeakForm::modes> squares = decltype(squares)::Zero();
  Eigen::Array<double, equation_count, WeakForm::modes> counts = squares;
  const auto entry = [](auto& array, Eigen::Index row) -> double& {
    return array(static_cast<int>(WeakForm::equation_of(row)), WeakForm::mode_of(row));
  };
  for (Eigen::Index row = 0; row < interpolant.size(); ++row) {
    entry(squares, row) += interpolant[row] * interpolant[row];
    ++entry(counts, row);
  }
  squares = (squares / counts).sqrt();

  constexpr double shared = 0.5;
  std::array<double, equation_count> scales{};
  for (std::size_t i = 0; i < equation_count; ++i) {
    scales[i] = ResidualTable::size_in(static_cast<Equation>(i), table.scale);
    // On the interface, the interpolants are as far apart as the solver's mesh is from the exact
    // one.
    if (checked[i] && i < slot(Equation::traction))
      least =
          std::fmax(least, shared * squares.row(static_cast<int>(i)).head<2>().mean() / scales[i]);
  }
  Eigen::VectorXd noise(interpolant.size());
  for (Eigen::Index row = 0; row < noise.size(); ++row)
    noise[row] = entry(squares, row) + least * scales[slot(WeakForm::equation_of(row))];
  return noise;
}

}  // namespace

double Fit::worst_misfit() const {
  double worst = 0;
  for (std::size_t i = 0; i < equation_count; ++i)
    worst = std::max(worst, ResidualTable::size_in(static_cast<Equation>(i), left));
  return worst;
}

FaultFitter::FaultFitter(const ResidualTable& table, const Eigen::VectorXd& interpolant,
                         const std::array<bool, equation_count>& checked, double least_noise)
    : table_(&table),
      weights_(noise_of(table, interpolant, checked, least_noise)),
      allowances_(1 + table.schemes.cols()) {
  double used = 0;
  for (Eigen::Index row = 0; row < weights_.size(); ++row) {
    const bool counts = checked[slot(WeakForm::equation_of(row))] && weights_[row] > 0;
    weights_[row] = counts ? 1 / weights_[row] : 0;
    used += counts ? 1 : 0;
  }
  weights_ *= std::sqrt(static_cast<double>(weights_.size()) /
                        std::max(used, 1.0));  // So that a misfit is a mean over those used
  columns_.resize(weights_.size(), allowances_ + table.changes.cols());
  columns_ << interpolant, table.schemes, table.changes;
  columns_ = weights_.asDiagonal() * columns_;
  residual_ = weights_.asDiagonal() * table.residual;
  gram_ = columns_.transpose() * columns_;
  projections_ = columns_.transpose() * residual_;
}

Fit FaultFitter::fit(const std::vector<Eigen::Index>& faults) const {
  std::vector<Eigen::Index> used(allowances_);
  std::iota(used.begin(), used.end(), 0);
  std::vector<Range> bounds(allowances_, Range{-2, 2});
  for (const Eigen::Index fault : faults) {
    used.push_back(allowances_ + fault);
    bounds.push_back(bounds_of(table_->faults[fault].kind));
  }
  const Eigen::VectorXd x = bounded_minimum(gram_(used, used), projections_(used), bounds);
  Fit result{faults,
             {x.begin() + allowances_, x.end()},
             residual_ + columns_(Eigen::indexing::all, used) * x};
  result.scheme = (columns_.middleCols(1, allowances_ - 1) * x.segment(1, allowances_ - 1)).norm() /
                  std::sqrt(static_cast<double>(residual_.size()));
  if (removes_an_equation(result)) result.left = fit({}).left;
  return result;
}

bool FaultFitter::removes_an_equation(const Fit& fit) const {
  constexpr double least_kept = 0.2;
  const Eigen::VectorXd terms = weights_.asDiagonal() * table_->scale;
  Eigen::VectorXd kept = terms;
  for (std::size_t i = 0; i < fit.faults.size(); ++i) {
    if (table_->faults[fit.faults[i]].kind == FaultKind::factor &&
        std::abs(1 + fit.sizes[i]) < least_kept)
      kept -= columns_.col(allowances_ + fit.faults[i]).cwiseAbs();
  }
  return std::ranges::any_of(std::array{Equation::fluid_momentum, Equation::solid_momentum},
                             [&](Equation equation) {
                               return ResidualTable::size_in(equation, kept) <
                                      least_kept * ResidualTable::size_in(equation, terms);
                             });
}

std::vector<Eigen::Index> FaultFitter::visible_faults() const {
  constexpr double invisible = 0.1;  // Of the noise
  std::vector<Eigen::Index> faults;
  for (Eigen::Index i = allowances_; i < gram_.cols(); ++i) {
    if (std::sqrt(gram_(i, i) / static_cast<double>(residual_.size())) > invisible)
      faults.push_back(i - allowances_);
  }
  return faults;
}

double FaultFitter::relative_misfit(const Fit& fit, Equation equation) const {
  const double scale = ResidualTable::size_in(equation, weights_.asDiagonal() * table_->scale);
  return scale > 0 ? ResidualTable::size_in(equation, fit.left) / scale : 0;
}

}  // namespace fsi_analytic
