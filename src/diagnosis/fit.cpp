#include "diagnosis/fit.hpp"

#include <Eigen/Cholesky>

namespace fsi_analytic {

FaultFitter::FaultFitter(const ResidualTable& residuals, Noise expected)
    : table(&residuals), noise(std::move(expected)) {
  const Eigen::Index rows = table->residual.size();
  weights_ = Eigen::VectorXd::Zero(rows);
  for (const Equation equation : table->functions.equations)
    weights_ += table->only_in(equation, Eigen::VectorXd::Ones(rows)).normalized();
  // Only an equation without any terms has no noise.
  weights_ = (noise.sizes.array() > 0).select(weights_.cwiseQuotient(noise.sizes), 0);

  allowances_.resize(rows, std::ssize(noise.allowances));
  for (Eigen::Index i = 0; i < allowances_.cols(); ++i) allowances_.col(i) = noise.allowances[i];
  const Eigen::VectorXd in_fit = std::sqrt(noise.measurements) * weights_;
  const Eigen::MatrixXd allowed = in_fit.asDiagonal() * allowances_;
  Eigen::MatrixXd columns(rows, 1 + table->fault_changes.cols());
  columns << table->residual, table->fault_changes;
  columns = in_fit.asDiagonal() * columns;

  Eigen::MatrixXd normal = allowed.transpose().lazyProduct(allowed);
  normal.diagonal().array() += 1;
  absorbed_ = normal.ldlt().solve(Eigen::MatrixXd(allowed.transpose().lazyProduct(columns)));
  columns -= allowed.lazyProduct(absorbed_);
  gram_ = columns.transpose().lazyProduct(columns) + absorbed_.transpose().lazyProduct(absorbed_);
}

Fit FaultFitter::fit(const std::vector<std::size_t>& faults) const {
  const Eigen::Index count = std::ssize(faults);
  const auto column = [&](Eigen::Index i) { return static_cast<Eigen::Index>(faults[i]) + 1; };
  Eigen::MatrixXd normal(count, count);
  Eigen::VectorXd projections(count);
  for (Eigen::Index i = 0; i < count; ++i) {
    for (Eigen::Index j = 0; j < count; ++j) normal(i, j) = gram_(column(i), column(j));
    projections[i] = -gram_(column(i), 0);
    // A fault that vanishes, or that equals another, gets a huge uncertainty.
    constexpr double regularisation = 1e-12;
    normal(i, i) += regularisation * (normal(i, i) + regularisation);
  }
  Fit result{.faults = faults, .change = Eigen::VectorXd::Zero(weights_.size())};
  if (count > 0) {
    result.covariance =
        normal.ldlt().solve(Eigen::MatrixXd(Eigen::MatrixXd::Identity(count, count)));
    result.sizes = result.covariance.lazyProduct(projections);
  }

  Eigen::VectorXd multiples = absorbed_.col(0);
  for (Eigen::Index i = 0; i < count; ++i) {
    result.change += result.sizes[i] * table->fault_changes.col(column(i) - 1);
    multiples += result.sizes[i] * absorbed_.col(column(i));
  }
  // What needs a far larger multiple of an allowance is no error of a right solver.
  constexpr double most = 3;
  result.remainder =
      table->residual + result.change -
      allowances_.lazyProduct(Eigen::VectorXd(multiples.cwiseMax(-most).cwiseMin(most)));
  return result;
}

double FaultFitter::signal(Equation equation, const Eigen::VectorXd& column) const {
  return table->only_in(equation, weights_.cwiseProduct(column)).norm();
}

double FaultFitter::scaling(const Fit& fit, Equation equation) const {
  Eigen::VectorXd scale = table->scale;
  for (Eigen::Index i = 0; i < fit.sizes.size(); ++i) {
    const Fault& fault = table->faults[fit.faults[i]];
    if (fault.kind != FaultKind::factor || !fault.part_of.empty()) continue;
    const auto term = table->fault_changes.col(static_cast<Eigen::Index>(fit.faults[i]));
    scale += (std::abs(1 + fit.sizes[i]) - 1) * term.cwiseAbs();
  }
  return table->share_of(equation, scale);
}

double FaultFitter::misfit(const Fit& fit, Equation equation) const {
  const double left = signal(equation, fit.remainder);
  return left > 0 ? left / scaling(fit, equation) : 0;
}

double FaultFitter::misfit(const Fit& fit) const {
  double sum = 0;
  for (const Equation equation : table->functions.equations)
    sum = std::hypot(sum, misfit(fit, equation));
  return sum;
}

}  // namespace fsi_analytic
