#include "norms/cell_integrals.hpp"

#include <map>
#include <numbers>

#include "norms/packed_rule.hpp"
#include "support/simd.hpp"

namespace fsi_analytic {
namespace {

constexpr std::size_t groups_per_block = PointBlock::capacity / lanes;

struct alignas(sizeof(Pack)) Metric {
  Pack weight;
  std::array<Pack3, 3> dual;  ///< The gradients of the reference coordinates
};

[[gnu::always_inline]] inline Pack larger(const Pack& a, const Pack& b) { return a > b ? a : b; }

[[gnu::always_inline]] inline Pack root(Pack pack) {
  for (std::size_t i = 0; i < lanes; ++i) pack[i] = std::sqrt(pack[i]);
  return pack;
}

[[gnu::always_inline]] inline Pack inner(const Pack3& a, const Pack3& b) {
  return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

[[gnu::always_inline]] inline Pack3 wedge(const Pack3& a, const Pack3& b) {
  return {a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]};
}

/// Some groups of one cell's points.
struct Block {
  const PackedRule* rule;
  std::size_t first;
  std::size_t groups;
  std::array<Metric, groups_per_block> metrics;
  const Placement* revolved_about;
  PointBlock exact;
};

FSI_ANALYTIC_VECTORISED
void place_block(Block& block, const double* nodes) {
  const PackedRule& rule = *block.rule;
  block.exact.count = block.groups * lanes;
  for (std::size_t g = 0; g < block.groups; ++g) {
    const auto x = rule.interpolate<3>(block.first + g, nodes);
    std::array<Pack3, 3> tangents;
    for (std::size_t c = 0; c < 3; ++c) {
      std::memcpy(&block.exact.position[c][g * lanes], &x[c].value, sizeof(Pack));
      for (std::size_t k = 0; k < 3; ++k) tangents[k][c] = x[c].slopes[k];
    }
    const Pack3 normal = wedge(tangents[0], tangents[1]);
    if (rule.dimension < 3) tangents[2] = normal;
    const Pack determinant = inner(normal, tangents[2]);
    const Pack size =
        rule.dimension == 3
            ? larger(determinant, -determinant)
            : root(rule.dimension == 2 ? determinant : inner(tangents[0], tangents[0]));
    const Pack inverse = determinant != 0 ? 1 / determinant : Pack{};
    Metric& metric = block.metrics[g];
    metric.weight = size * rule.groups[block.first + g].weights;
    metric.dual = {wedge(tangents[1], tangents[2]), wedge(tangents[2], tangents[0]), normal};
    for (Pack3& gradient : metric.dual) {
      for (Pack& component : gradient) component *= inverse;
    }
  }
}

/// Makes each point stand for its circle. The third reference coordinate becomes the angle.
void revolve_block(Block& block) {
  const Placement& tube = *block.revolved_about;
  for (std::size_t i = 0; i < block.exact.count; ++i) {
    const Vec3 offset = tube.offset(block.exact.point(i));
    const Vec3 angle_gradient = cross(tube.axis, offset) / dot(offset, offset);
    Metric& metric = block.metrics[i / lanes];
    metric.weight[i % lanes] *= 2 * std::numbers::pi * norm(offset);
    for (std::size_t c = 0; c < 3; ++c) metric.dual[2][c][i % lanes] = angle_gradient[c];
  }
}

/// Sums, lane by lane. For a vector, `high` and `exact_peak` are squares.
struct alignas(sizeof(Pack)) Totals {
  [[gnu::always_inline]] void add_squares(const Pack& weight, const Pack& of_error,
                                          const Pack& of_exact) {
    size += weight;
    square += weight * of_error;
    exact += weight * of_exact;
    high = larger(high, of_error);
    exact_peak = larger(exact_peak, of_exact);
  }

  Pack size{}, error{}, square{}, exact{}, slope{}, exact_slope{}, exact_peak{};
  Pack minus_low = Pack{} - std::numeric_limits<double>::infinity();
  Pack high = minus_low;
};

using Columns = const PointBlock::Column*;

[[gnu::always_inline]] inline Pack3 load3(Columns columns, std::size_t g) {
  return {load(&columns[0][g * lanes]), load(&columns[1][g * lanes]), load(&columns[2][g * lanes])};
}

/// |grad f - exact|²
[[gnu::always_inline]] inline Pack slope_error(const Jet& f, const Metric& metric,
                                               const Pack3& exact) {
  Pack3 error;
  for (std::size_t c = 0; c < 3; ++c)
    error[c] =
        inner(f.slopes, {metric.dual[0][c], metric.dual[1][c], metric.dual[2][c]}) - exact[c];
  return inner(error, error);
}

FSI_ANALYTIC_VECTORISED
void add_vector(Totals& totals, const Block& block, const double* nodal, Columns values,
                Columns gradients) {
  for (std::size_t g = 0; g < block.groups; ++g) {
    auto f = block.rule->interpolate<3>(block.first + g, nodal);
    if (block.revolved_about != nullptr) {  // A vector turns with the angle.
      const Vec3& axis = block.revolved_about->axis;
      const Pack3 turning = wedge({Pack{} + axis[0], Pack{} + axis[1], Pack{} + axis[2]},
                                  {f[0].value, f[1].value, f[2].value});
      for (std::size_t c = 0; c < 3; ++c) f[c].slopes[2] = turning[c];
    }
    const Metric& metric = block.metrics[g];
    const Pack3 value = load3(values, g);
    Pack3 error;
    Pack slopes{};
    Pack exact_slopes{};
    for (std::size_t c = 0; c < 3; ++c) {
      error[c] = f[c].value - value[c];
      const Pack3 gradient = load3(gradients + 3 * c, g);
      slopes += slope_error(f[c], metric, gradient);
      exact_slopes += inner(gradient, gradient);
    }
    totals.add_squares(metric.weight, inner(error, error), inner(value, value));
    totals.slope += metric.weight * slopes;
    totals.exact_slope += metric.weight * exact_slopes;
  }
}

FSI_ANALYTIC_VECTORISED
void add_pressure(Totals& totals, const Block& block, const double* nodal, Columns values,
                  Columns gradients) {
  for (std::size_t g = 0; g < block.groups; ++g) {
    const Jet f = block.rule->interpolate<1>(block.first + g, nodal)[0];
    const Metric& metric = block.metrics[g];
    const Pack exact = load(&values[0][g * lanes]);
    const Pack3 gradient = load3(gradients, g);
    const Pack error = f.value - exact;
    totals.size += metric.weight;
    totals.error += metric.weight * error;
    totals.square += metric.weight * error * error;
    totals.exact += metric.weight * exact * exact;
    totals.slope += metric.weight * slope_error(f, metric, gradient);
    totals.exact_slope += metric.weight * inner(gradient, gradient);
    totals.high = larger(totals.high, error);
    totals.minus_low = larger(totals.minus_low, -error);
    totals.exact_peak = larger(totals.exact_peak, larger(exact, -exact));
  }
}

double total(const Pack& pack) {
  double sum = 0;
  for (std::size_t i = 0; i < lanes; ++i) sum += pack[i];
  return sum;
}

double highest(const Pack& pack) {
  Range range;
  for (std::size_t i = 0; i < lanes; ++i) range.add(pack[i]);
  return range.high;
}

bool has_gradient(Quantity quantity) {
  return traits(quantity).support != Support::interface && traits(quantity).field != Field::stress;
}

Sums sums_of(const Totals& totals, const NodalField& field, double depth) {
  const double size = total(totals.size);
  const double mean = size > 0 ? total(totals.error) / size : 0;
  const double spread = total(totals.square) - size * mean * mean;
  Sums sums{size / depth,
            field.offset + mean,
            (spread < 0 ? 0 : spread) / depth,
            total(totals.exact) / depth,
            total(totals.slope) / depth,
            total(totals.exact_slope) / depth,
            {field.offset - highest(totals.minus_low), field.offset + highest(totals.high)},
            highest(totals.exact_peak)};
  if (!is_pressure(field.quantity)) {
    sums.range = {0, std::sqrt(sums.range.high)};
    sums.exact_peak = std::sqrt(sums.exact_peak);
  }
  if (!has_gradient(field.quantity)) sums.slope = std::nan("");
  return sums;
}

Field gradient_of(Field field) {
  if (field == Field::pressure) return Field::pressure_gradient;
  return field == Field::velocity ? Field::velocity_gradient : Field::displacement_gradient;
}

const std::array<PointBlock::Column, 9> zero_columns{};

/// A stress or traction has no gradient to compare, so it takes its values from exact_values()
/// alone.
template <std::size_t Width>
void add_stress(Totals& totals, Quantity quantity, const Block& block, const double* nodal,
                const Model& model, const DiscreteFields& discrete) {
  std::vector<Vec3> points(block.exact.count);
  for (std::size_t i = 0; i < points.size(); ++i) points[i] = block.exact.point(i);
  const std::vector<double> values =
      discrete.against_interpolant
          ? std::vector<double>(Width * points.size())
          : exact_values(model, quantity, discrete.conventions, points, discrete.time);
  for (std::size_t g = 0; g < block.groups; ++g) {
    const auto f = block.rule->interpolate<Width>(block.first + g, nodal);
    Pack square{};
    Pack exact{};
    for (std::size_t c = 0; c < Width; ++c) {
      Pack value{};
      for (std::size_t i = 0; i < lanes; ++i) value[i] = values[(g * lanes + i) * Width + c];
      square += (f[c].value - value) * (f[c].value - value);
      exact += value * value;
    }
    totals.add_squares(block.metrics[g].weight, square, exact);
  }
}

void add_field(Totals& totals, Quantity quantity, const Block& block, const double* nodal,
               const Model& model, const DiscreteFields& discrete) {
  const Field field = traits(quantity).field;
  const auto add = field == Field::pressure ? add_pressure : add_vector;
  if (field == Field::stress) {
    (traits(quantity).components == 9 ? add_stress<9> : add_stress<3>)(totals, quantity, block,
                                                                       nodal, model, discrete);
  } else if (discrete.against_interpolant) {
    add(totals, block, nodal, zero_columns.data(), zero_columns.data());
  } else {
    add(totals, block, nodal, block.exact[field], block.exact[gradient_of(field)]);
  }
}

}  // namespace

std::vector<Sums> integrate_cells(const Model& model, const DiscreteFields& discrete,
                                  std::span<const Vec3> points, std::span<const NodalField> fields,
                                  Index first, Index count) {
  const Subdomain& subdomain = *discrete.subdomain;
  const Mesh& mesh = subdomain.elements();
  const auto instant = model.at(region_of(subdomain.support), discrete.time, discrete.conventions);
  FieldSet wanted;
  for (const NodalField& field : fields) {
    if (traits(field.quantity).field == Field::stress) continue;
    wanted.add(traits(field.quantity).field);
    wanted.add(gradient_of(traits(field.quantity).field));
  }
  std::map<std::pair<const Element*, int>, const PackedRule*>
      rules;  // Spares the shared table's lock.
  std::vector<Totals> totals(fields.size());
  std::vector<double> positions;
  std::vector<double> nodal;
  Block block;
  block.revolved_about = subdomain.revolved_about;
  for (Index cell = first; cell < first + count; ++cell) {
    const Element& element = mesh.element(cell);
    const PackedRule*& rule = rules[{&element, subdomain.gauss_points[cell]}];
    if (rule == nullptr) rule = &packed_rule(element, subdomain.gauss_points[cell]);
    rule->gather(positions, points.data()->data(), 3, mesh.nodes(cell), 0);
    for (block.rule = rule, block.first = 0; block.first < rule->groups.size();
         block.first += groups_per_block) {
      block.groups = std::min(groups_per_block, rule->groups.size() - block.first);
      place_block(block, positions.data());
      if (block.revolved_about != nullptr) revolve_block(block);
      if (!discrete.against_interpolant) instant->fill(wanted, block.exact);
      for (std::size_t i = 0; i < fields.size(); ++i) {
        const NodalField& field = fields[i];
        const double before = field.by_cell.empty() ? 0 : total(totals[i].square);
        rule->gather(nodal, field.values.data(), field.values.size() / points.size(),
                     mesh.nodes(cell), field.offset);
        add_field(totals[i], field.quantity, block, nodal.data(), model, discrete);
        if (!field.by_cell.empty()) field.by_cell[cell] += total(totals[i].square) - before;
      }
    }
  }
  std::vector<Sums> sums(fields.size());
  for (std::size_t i = 0; i < fields.size(); ++i)
    sums[i] = sums_of(totals[i], fields[i], subdomain.depth);
  return sums;
}

}  // namespace fsi_analytic
