// The fields of one subdomain at one instant, ready to be compared with the exact solution.
#pragma once

#include "run/error_options.hpp"
#include "run/run_mesh.hpp"

namespace fsi_analytic {

/// The relative rounding error of each type: half a unit of the last place.
constexpr double float32_rounding = 6e-8;
constexpr double float64_rounding = 1.1e-16;

struct FieldValues {
  Quantity quantity;
  bool on_cells;
  std::vector<double> values;  ///< The components of each node or cell stand side by side.
  double rounding = 0;         ///< The relative precision with which the values were stored.
};

struct DiscreteFields {
  /// Starts without nodes or fields, which will be compared with the solution at `instant`.
  DiscreteFields(const Subdomain& cells, double instant, const ErrorOptions& options,
                 std::string origin)
      : subdomain(&cells),
        time(instant),
        conventions{.stress_form = options.stress_form},
        label(std::move(origin)),
        against_interpolant(options.nodal) {}

  /// Adds a multiple of a displacement, which has three numbers for each node, to the points.
  void move_nodes(std::span<const double> displacement, double factor);

  const Subdomain* subdomain;
  double time;
  Conventions conventions;
  std::vector<Vec3> points;  ///< The nodes, in the frame that `conventions` gives.
  std::vector<FieldValues> fields;
  std::string label;         ///< It names the file or block in messages.
  bool against_interpolant;  ///< See ErrorOptions::nodal.
};

/// The cells' centroids and sizes. A slab's are per unit depth, and an axisymmetric mesh's are
/// those of the revolved cells.
std::vector<CellMeasure> measure_cells(const DiscreteFields& discrete);

/// Where a field's values stand: at the nodes, or at the centroids.
std::vector<Vec3> sites_of(const DiscreteFields& discrete, const FieldValues& field);

}  // namespace fsi_analytic
