#include "diagnosis/residual_table.hpp"

namespace fsi_analytic {
namespace {

template <class Matrix, class More>
void append_rows(Matrix& matrix, const More& more) {
  matrix.conservativeResize(matrix.rows() + more.rows(), matrix.cols());
  matrix.bottomRows(more.rows()) = more;
}

}  // namespace

ResidualTable::ResidualTable(const Parameters& parameters)
    : faults(possible_faults(parameters)),
      integrands(right_equations()),
      schemes(0, std::ssize(scheme_errors(parameters))),
      changes(0, std::ssize(faults)) {
  for (const std::vector<Integrand>& more : {constraint_scales(), scheme_errors(parameters)})
    integrands.insert(integrands.end(), more.begin(), more.end());
  for (const Fault& fault : faults) integrands.push_back(fault.change);
}

void ResidualTable::add_instant(const Eigen::MatrixXd& integrals) {
  const Eigen::Index scales = integrals.cols() - schemes.cols() - changes.cols();
  append_rows(residual, integrals.leftCols(std::ssize(right_equations())).rowwise().sum());
  append_rows(scale, integrals.leftCols(scales).cwiseAbs().rowwise().sum());
  append_rows(schemes, integrals.middleCols(scales, schemes.cols()));
  append_rows(changes, integrals.rightCols(changes.cols()));
}

double ResidualTable::size_in(Equation equation, const Eigen::VectorXd& column) {
  double sum = 0;
  double count = 0;
  for (Eigen::Index row = 0; row < column.size(); ++row) {
    if (WeakForm::equation_of(row) != equation) continue;
    sum += column[row] * column[row];
    ++count;
  }
  return count > 0 ? std::sqrt(sum / count) : 0;
}

}  // namespace fsi_analytic
