#include "diagnosis/residual_table.hpp"

namespace fsi_analytic {
namespace {

template <class Matrix, class More>
void append_rows(Matrix& matrix, const More& more) {
  matrix.conservativeResize(matrix.rows() + more.rows(), more.cols());
  matrix.bottomRows(more.rows()) = more;
}

/// Multiples of the golden angle spread evenly, and lie on no plane of symmetry.
double turn_of(std::size_t instant) {
  constexpr double golden_angle = 2.39996;
  return golden_angle * static_cast<double>(instant + 1);
}

}  // namespace

ResidualTable::ResidualTable(const Parameters& parameters, TestFunctions tests,
                             bool has_wall_velocity)
    : functions(std::move(tests)),
      schemes(scheme_errors(parameters, has_wall_velocity)),
      faults(possible_faults(parameters)),
      integrands_(right_equations()) {
  std::ranges::move(constraint_scales(), std::back_inserter(integrands_));
  integrands_.push_back({Region::fluid,
                         [](const PointState& x) {
                           return Terms{.flux = pulled_back(x, plus_identity(Matrix3{}, -1))};
                         },
                         Enters::load});
  for (const SchemeError& scheme : schemes) integrands_.push_back(scheme.change);
  for (const Fault& fault : faults) integrands_.push_back(fault.change);
}

WeakForm ResidualTable::form(std::size_t instant) const {
  WeakForm all(functions, integrands_, turn_of(instant));
  all.bounded = right_equations().size() + constraint_scales().size();
  return all;
}

WeakForm ResidualTable::right_form(std::size_t instant) const {
  return {functions, std::span(integrands_).first(right_equations().size()), turn_of(instant)};
}

void ResidualTable::add_instant(const WeakForm& instant) {
  // An equation may have a single term, whose integral is then no larger than the residual.
  constexpr double least_of_bounds = 1e-3;
  const Eigen::MatrixXd& integrals = instant.integrals;
  const auto scales = static_cast<Eigen::Index>(instant.bounded);
  append_rows(residual, integrals.leftCols(std::ssize(right_equations())).rowwise().sum());
  append_rows(scale, integrals.leftCols(scales).cwiseAbs().rowwise().sum() +
                         least_of_bounds * instant.bounds);
  append_rows(bounds, instant.bounds);
  append_rows(unit_pressure, integrals.col(scales));
  append_rows(scheme_changes, integrals.middleCols(scales + 1, std::ssize(schemes)));
  append_rows(fault_changes, integrals.rightCols(std::ssize(faults)));
}

double ResidualTable::size_in(Equation equation, const Eigen::VectorXd& column) const {
  double sum = 0;
  double count = 0;
  for (Eigen::Index row = 0; row < column.size(); ++row) {
    if (functions.equation_of(row) != equation) continue;
    sum += column[row] * column[row];
    ++count;
  }
  return count > 0 ? std::sqrt(sum / count) : 0;
}

double ResidualTable::share_of(Equation equation, const Eigen::VectorXd& column) const {
  const double whole = size_in(equation, scale);
  return whole > 0 ? size_in(equation, column) / whole : 0;
}

double ResidualTable::worst_share() const {
  double worst = 0;
  for (const Equation equation : functions.equations)
    worst = std::max(worst, share_of(equation, residual));
  return worst;
}

Eigen::VectorXd ResidualTable::only_in(Equation equation, Eigen::VectorXd column) const {
  for (Eigen::Index row = 0; row < column.size(); ++row) {
    if (functions.equation_of(row) != equation) column[row] = 0;
  }
  return column;
}

}  // namespace fsi_analytic
