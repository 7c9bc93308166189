// The peristaltic problem on one grid, as a system of equations.
//
// The unknowns are a matrix with a column for each phase. Its rows are the two components of the
// fluid's velocity and its pressure, and then likewise for the wall's displacement. The residual
// has the same shape. It is linear in the outputs of PointPhysics, whose inputs are linear in the
// unknowns. So only the step in between has to be differentiated.
#pragma once

#include "solution/peristaltic/point_physics.hpp"
#include "solution/peristaltic/spectral_grid.hpp"

namespace fsi_analytic {

/// The derivative of each output by each input at one point.
using PointJacobian = std::array<std::array<double, point_input::count>, point_output::count>;
/// For each region, they stand in the order of a field's values.
using PointJacobians = std::array<std::vector<PointJacobian>, 2>;

template <class T>
using PointInputs = std::array<Dense<T>, point_input::count>;

class Collocation {
 public:
  Collocation(const Parameters& case_parameters, const GridSize& size);

  [[nodiscard]] Dense<Precise> at_rest() const { return {rows_, grid.phases.size()}; }
  /// Interpolates the unknowns of another grid.
  [[nodiscard]] Dense<Precise> taken_from(const Collocation& other,
                                          const Dense<Precise>& unknowns) const;
  /// Returns, for the harmonics and the polynomials of each region, the share of the highest ones
  /// in the motion.
  [[nodiscard]] std::array<double, 3> tails(const Dense<Precise>& unknowns) const;

  template <class T>
  [[nodiscard]] PointInputs<T> inputs(Region region, const Dense<T>& unknowns) const;

  /// Each equation is divided by the size of its terms at the case's own amplitude.
  [[nodiscard]] Dense<double> residual(const Dense<Precise>& unknowns, double amplitude) const;
  [[nodiscard]] PointJacobians linearised(const Dense<Precise>& unknowns) const;
  /// Returns the change in the residual for a small change in the unknowns.
  [[nodiscard]] Dense<double> change(const PointJacobians& jacobians,
                                     const Dense<double>& step) const;

  Parameters parameters;
  SpectralGrid grid;

 private:
  template <class T>
  using Outputs = std::array<std::array<Dense<T>, point_output::count>, 2>;

  /// Some rows of the unknowns that make one field.
  struct Rows {
    std::size_t first;
    std::size_t count;
  };

  template <class T>
  [[nodiscard]] Dense<T> assemble(const Outputs<T>& outputs, const Dense<T>& unknowns) const;
  template <class T>
  void impose_conditions(Dense<T>& residual, const Outputs<T>& outputs,
                         const Dense<T>& unknowns) const;

  std::array<std::array<Rows, 3>, 2> fields_{};  ///< By region: along, across, and the pressure
  std::size_t rows_ = 0;
  std::vector<double> weights_;  ///< One over the size of each row's terms
};

/// Returns the entries that some matrices have at one place.
template <class T, std::size_t N>
std::array<T, N> entries_at(const std::array<Dense<T>, N>& matrices, std::size_t place) {
  std::array<T, N> entries;
  for (std::size_t i = 0; i < N; ++i) entries[i] = matrices[i].values[place];
  return entries;
}

}  // namespace fsi_analytic
