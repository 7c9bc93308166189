#include "solution/peristaltic/collocation.hpp"

#include <numbers>
#include <numeric>

#include "support/dual.hpp"

namespace fsi_analytic {
namespace {

template <class T>
const GridOperators<T>& operators_of(const SpectralGrid& grid) {
  if constexpr (std::same_as<T, double>)
    return grid.quick;
  else
    return grid.precise;
}

/// Component 0 of a vector is even across the fluid, and component 1 is odd.
constexpr std::array parities{Parity::even, Parity::odd};

}  // namespace

Collocation::Collocation(const Parameters& case_parameters, const GridSize& size)
    : parameters(case_parameters),
      grid(parameters.geometry, 2 * std::numbers::pi / wavelength_of(parameters), size) {
  const double amplitude = parameters.peristaltic->amplitude;
  const double omega = 2 * std::numbers::pi / parameters.peristaltic->period;
  const double inner = parameters.geometry.inner;
  const double thickness = parameters.geometry.outer - inner;
  // A long wave drives the fluid along the axis much faster than it moves the wall.
  const double velocity = amplitude * std::max(omega, wave_speed(parameters) / inner);
  const double stress = parameters.solid.shear_modulus * amplitude / thickness;
  const std::array forces{velocity * (parameters.fluid.viscosity / (inner * inner) +
                                      inertia(parameters, Region::fluid) * omega),
                          stress / thickness};
  const std::array constraints{velocity / inner, amplitude / thickness};
  for (const Region region : both_regions) {
    const std::size_t r = slot(region);
    const bool has_pressure = region == Region::fluid || !is_compressible(parameters.solid);
    for (std::size_t field = 0; field < 3; ++field) {
      const std::size_t count =
          field < 2 ? size.points[r] : (has_pressure ? grid.inside(region).size() : 0);
      fields_[r][field] = {rows_, count};
      rows_ += count;
      weights_.resize(rows_, 1 / (field < 2 ? forces[r] : constraints[r]));
      if (field == 2) continue;
      weights_.back() = 1 / (region == Region::fluid ? velocity : amplitude);
      if (region == Region::solid) weights_[rows_ - count] = 1 / stress;
    }
  }
}

Dense<Precise> Collocation::taken_from(const Collocation& other,
                                       const Dense<Precise>& unknowns) const {
  const Dense<Precise> at_our_phases = unknowns * other.grid.to_phases(grid.phases);
  Dense<Precise> result = at_rest();
  for (const Region region : both_regions) {
    for (std::size_t field = 0; field < 3; ++field) {
      const auto [first, count] = other.fields_[slot(region)][field];
      if (count == 0) continue;
      const RadialBasis& basis =
          field < 2 ? other.grid.basis(region, parities[field]) : other.grid.pressure_basis(region);
      const Dense<Precise> values =
          basis.at(field < 2 ? grid.distances[slot(region)] : grid.inside(region)) *
          basis.to_coefficients * at_our_phases.block(first, count);
      std::ranges::copy(values.values, result[fields_[slot(region)][field].first]);
    }
  }
  return result;
}

std::array<double, 3> Collocation::tails(const Dense<Precise>& unknowns) const {
  std::array<double, 3> shares{};
  for (const Region region : both_regions) {
    std::array<Precise, 3>
        largest{};  // Of all coefficients, of the last harmonic, and of the last two polynomials
    for (std::size_t field = 0; field < 2; ++field) {
      const auto [first, count] = fields_[slot(region)][field];
      const Dense<Precise> c =
          grid.coefficients(grid.basis(region, parities[field]), unknowns.block(first, count));
      for (std::size_t i = 0; i < c.values.size(); ++i) {
        const std::array counts{true, i % c.columns + 2 >= c.columns, i / c.columns + 2 >= c.rows};
        for (std::size_t k = 0; k < 3; ++k)
          largest[k] = std::max(largest[k], counts[k] ? std::abs(c.values[i]) : 0);
      }
    }
    shares[0] = std::max(shares[0], static_cast<double>(largest[1] / largest[0]));
    shares[1 + slot(region)] = static_cast<double>(largest[2] / largest[0]);
  }
  return shares;
}

template <class T>
PointInputs<T> Collocation::inputs(Region region, const Dense<T>& unknowns) const {
  const GridOperators<T>& operators = operators_of<T>(grid);
  const std::size_t r = slot(region);
  const auto rows_of = [&](const Rows& rows) { return unknowns.block(rows.first, rows.count); };
  PointInputs<T> in;
  for (std::size_t k = 0; k < 2; ++k) {
    const Dense<T>& motion = in[point_input::motion_z + k] = rows_of(fields_[r][k]);
    in[point_input::z_by_z + k] = motion * operators.by_z;
    in[point_input::z_by_s + k] = operators.by_s[r][k] * motion;
  }
  if (fields_[r][2].count > 0)
    in[point_input::pressure] = operators.from_inside[r] * rows_of(fields_[r][2]);
  if (region == Region::fluid) {
    const auto in_every_row = [&](const Dense<T>& row) {
      return tabulated<T>(grid.size.points[r], row.columns,
                          [&](std::size_t, std::size_t j) { return row[0][j]; });
    };
    const Dense<T> w = unknowns.block(fields_[1][1].first, 1);
    in[point_input::u_by_z] = in_every_row(unknowns.block(fields_[1][0].first, 1) * operators.by_z);
    in[point_input::w] = in_every_row(w);
    in[point_input::w_by_z] = in_every_row(w * operators.by_z);
  }
  for (Dense<T>& unused : in) {
    if (unused.rows == 0) unused = Dense<T>(grid.size.points[r], unknowns.columns);
  }
  return in;
}

template PointInputs<Precise> Collocation::inputs(Region, const Dense<Precise>&) const;

template <class T>
Dense<T> Collocation::assemble(const Outputs<T>& outputs, const Dense<T>& unknowns) const {
  const GridOperators<T>& operators = operators_of<T>(grid);
  Dense<T> residual(rows_, unknowns.columns);
  for (const Region region : both_regions) {
    const std::size_t r = slot(region);
    for (std::size_t k = 0; k < 2; ++k) {
      const Dense<T> along = outputs[r][point_output::along_z + k] * operators.by_z;
      const Dense<T> across = operators.by_s[r][1 - k] * outputs[r][point_output::across_z + k];
      for (std::size_t i = 0; i < along.values.size(); ++i)
        residual[fields_[r][k].first][i] =
            outputs[r][point_output::source_z + k].values[i] + along.values[i] + across.values[i];
    }
    std::copy_n(outputs[r][point_output::constraint][SpectralGrid::first_inside(region)],
                fields_[r][2].count * residual.columns, residual[fields_[r][2].first]);
  }
  impose_conditions(residual, outputs, unknowns);
  for (std::size_t row = 0; row < rows_; ++row) {
    for (T& value : std::span(residual[row], residual.columns)) value *= weights_[row];
  }
  return residual;
}

// These take the place of the balance of momentum on the boundaries. The outer wall's motion is
// left to residual(), so that this is linear.
template <class T>
void Collocation::impose_conditions(Dense<T>& residual, const Outputs<T>& outputs,
                                    const Dense<T>& unknowns) const {
  const GridOperators<T>& operators = operators_of<T>(grid);
  const auto last_of = [](const Rows& rows) { return rows.first + rows.count - 1; };
  const double speed = wave_speed(parameters);
  for (std::size_t k = 0; k < 2; ++k) {
    const auto& [in_fluid, in_wall] = std::pair(fields_[0][k], fields_[1][k]);
    const Dense<T> slope = unknowns.block(in_wall.first, 1) * operators.by_z;
    const std::size_t traction = point_output::across_z + k;
    for (std::size_t j = 0; j < residual.columns; ++j) {
      residual[last_of(in_fluid)][j] = unknowns[last_of(in_fluid)][j] + speed * slope[0][j];
      residual[in_wall.first][j] =
          outputs[1][traction][0][j] - outputs[0][traction][in_fluid.count - 1][j];
      residual[last_of(in_wall)][j] = unknowns[last_of(in_wall)][j];
    }
  }
  // Nothing has fixed the fluid's volume yet, and the mean over the phases of its momentum across
  // the axis has one equation to spare. Adding the mean pressure to one of those makes that zero.
  const Dense<T> on_axis = operators.to_axis * outputs[0][point_output::weighted_pressure];
  const T mean = std::accumulate(on_axis.values.begin(), on_axis.values.end(), T{}) /
                 static_cast<T>(on_axis.columns);
  for (T& value : std::span(residual[fields_[0][1].first], residual.columns))
    value += mean / parameters.geometry.inner;
}

Dense<double> Collocation::residual(const Dense<Precise>& unknowns, double amplitude) const {
  Outputs<Precise> outputs;
  for (const Region region : both_regions) {
    const PointInputs<Precise> in = inputs(region, unknowns);
    outputs[slot(region)].fill({in[0].rows, in[0].columns});
    for (std::size_t i = 0; i < in[0].values.size(); ++i) {
      const PointPhysics<Precise> point(
          parameters, region, grid.distances[slot(region)][i / in[0].columns], entries_at(in, i));
      for (std::size_t k = 0; k < point_output::count; ++k)
        outputs[slot(region)][k].values[i] = point.outputs[k];
    }
  }
  Dense<Precise> result = assemble(outputs, unknowns);
  const std::size_t outer_wall = fields_[1][1].first + fields_[1][1].count - 1;
  for (std::size_t j = 0; j < result.columns; ++j)
    result[outer_wall][j] -= weights_[outer_wall] * (amplitude * std::sin(grid.phases[j]));
  return Dense<double>(result);
}

PointJacobians Collocation::linearised(const Dense<Precise>& unknowns) const {
  using Sloped = Dual<double, point_input::count>;
  PointJacobians jacobians;
  for (const Region region : both_regions) {
    const PointInputs<double> in = inputs(region, Dense<double>(unknowns));
    for (std::size_t i = 0; i < in[0].values.size(); ++i) {
      std::array<Sloped, point_input::count> seeded;
      for (std::size_t k = 0; k < seeded.size(); ++k) {
        seeded[k].value = in[k].values[i];
        seeded[k].slopes[k] = 1;
      }
      const PointPhysics<Sloped> point(parameters, region,
                                       grid.distances[slot(region)][i / in[0].columns], seeded);
      std::ranges::transform(point.outputs, jacobians[slot(region)].emplace_back().begin(),
                             &Sloped::slopes);
    }
  }
  return jacobians;
}

Dense<double> Collocation::change(const PointJacobians& jacobians,
                                  const Dense<double>& step) const {
  Outputs<double> outputs;
  for (const Region region : both_regions) {
    const PointInputs<double> in = inputs(region, step);
    outputs[slot(region)].fill({in[0].rows, in[0].columns});
    for (std::size_t i = 0; i < in[0].values.size(); ++i) {
      const std::array entries = entries_at(in, i);
      for (std::size_t k = 0; k < point_output::count; ++k)
        outputs[slot(region)][k].values[i] = std::transform_reduce(
            entries.begin(), entries.end(), jacobians[slot(region)][i][k].begin(), 0.0);
    }
  }
  return assemble(outputs, step);
}

}  // namespace fsi_analytic
