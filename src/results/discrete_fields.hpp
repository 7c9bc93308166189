// One subdomain of a result at one instant, ready to compare with the exact solution.
#pragma once

#include "results/result_mesh.hpp"

namespace fsi_analytic {

/// Half a unit of the last place.
constexpr double float32_rounding = 6e-8;
constexpr double float64_rounding = 1.1e-16;

struct FieldValues {
  Quantity quantity;
  bool on_cells;
  std::vector<double>
      values;       ///< traits(quantity).components for each node or cell of the subdomain
  double rounding;  ///< The relative precision of the file
};

struct DiscreteFields {
  const Subdomain* subdomain;
  double time;
  Conventions conventions;
  std::vector<Vec3> points;  ///< The nodes, in the frame of `conventions`
  std::vector<FieldValues> fields;
  std::string file;
  bool against_interpolant = false;  ///< Of the exact solution, on these cells
};

/// The cells' sizes, per unit depth in a slab and revolved in an axisymmetric mesh, and centroids.
std::vector<CellMeasure> measure_cells(const DiscreteFields& discrete);

/// The relative precision of a file's values. Text gives away its number of digits, since no value
/// has more. Round values, as at the start of a run, only seem to: an error far below this shows
/// that.
double rounding_of(std::span<const double> values, bool single_precision);

/// A vector field on the nodes of `to`, from one on `from`, which meshes the same cells at perhaps
/// another order. Nodes that `from` lacks are interpolated between their cell's corners.
std::vector<Vec3> transfer(const Mesh& from, std::span<const double> values, const Mesh& to);

/// Where a field's values stand: the nodes, or the centroids.
std::vector<Vec3> sites_of(const DiscreteFields& discrete, const FieldValues& field);

}  // namespace fsi_analytic
