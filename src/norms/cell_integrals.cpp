#include "norms/cell_integrals.hpp"

#include <memory>
#include "norms/cell_block.hpp"

namespace fsi_analytic {
namespace {

double total(const Pack& pack) {
  double sum = 0;
  for (std::size_t i = 0; i < lanes; ++i) sum += pack.lane[i];
  return sum;
}

double highest(const Pack& pack) {
  Range range;
  for (std::size_t i = 0; i < lanes; ++i) range.add(pack.lane[i]);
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

void add_field(Totals& totals, Quantity quantity, const CellBlock& block, const Pack* coefficients,
               const Model& model, const DiscreteFields& discrete) {
  const Field field = traits(quantity).field;
  if (field == Field::stress) {  // It has no gradient to compare, so exact_values() is enough.
    std::vector<Vec3> points(block.exact.count);
    for (std::size_t i = 0; i < points.size(); ++i) points[i] = block.exact.point(i);
    return block.add_values(
        totals, coefficients,
        discrete.against_interpolant
            ? std::vector<double>(traits(quantity).components * points.size())
            : exact_values(model, quantity, discrete.conventions, points, discrete.time));
  }
  const CellBlock::Columns values =
      discrete.against_interpolant ? zero_columns.data() : block.exact[field];
  const CellBlock::Columns gradients =
      discrete.against_interpolant ? zero_columns.data() : block.exact[gradient_of(field)];
  if (field == Field::pressure) return block.add_pressure(totals, coefficients, values, gradients);
  block.add_vector(totals, coefficients, values, gradients);
}

class Integrator {
 public:
  explicit Integrator(const Integrand& integrand)
      : model_(integrand.model),
        discrete_(integrand.discrete),
        points_(integrand.points),
        fields_(integrand.fields),
        instant_(model_.at(discrete_.subdomain->region, discrete_.time, discrete_.conventions)),
        totals_(fields_.size()),
        coefficients_(fields_.size()) {
    block_.revolved_about = discrete_.subdomain->revolved_about;
    for (const NodalField& field : fields_) {
      if (traits(field.quantity).field == Field::stress) continue;
      wanted_.add(traits(field.quantity).field);
      wanted_.add(gradient_of(traits(field.quantity).field));
    }
  }

  /// Up to one cell for each lane. Lanes that are left over repeat the last, with no weight.
  void add(const PackedRule& rule, std::span<const Index> cells) {
    LaneNodes nodes{};
    Pack share = 0;
    for (std::size_t lane = 0; lane < lanes; ++lane) {
      nodes[lane] =
          discrete_.subdomain->elements().nodes(cells[std::min(lane, cells.size() - 1)]).data();
      share.lane[lane] = lane < cells.size() ? 1 : 0;
    }
    rule.gather(positions_, points_.data()->data(), 3, nodes, 0);
    for (std::size_t i = 0; i < fields_.size(); ++i)
      rule.gather(coefficients_[i], fields_[i].values.data(),
                  traits(fields_[i].quantity).components, nodes, fields_[i].offset);
    block_.rule = &rule;
    for (block_.first = 0; block_.first < rule.points.size(); block_.first += CellBlock::capacity) {
      block_.count = std::min(CellBlock::capacity, rule.points.size() - block_.first);
      block_.place(positions_.data(), share);
      if (!discrete_.against_interpolant) instant_->fill(wanted_, block_.exact);
      add_fields(cells);
    }
  }

  [[nodiscard]] std::vector<Sums> sums() const {
    std::vector<Sums> all(fields_.size());
    for (std::size_t i = 0; i < all.size(); ++i)
      all[i] = sums_of(totals_[i], fields_[i], discrete_.subdomain->depth);
    return all;
  }

 private:
  void add_fields(std::span<const Index> cells) {
    for (std::size_t i = 0; i < fields_.size(); ++i) {
      const Pack before = totals_[i].square;
      add_field(totals_[i], fields_[i].quantity, block_, coefficients_[i].data(), model_,
                discrete_);
      if (fields_[i].by_cell.empty()) continue;
      for (std::size_t lane = 0; lane < cells.size(); ++lane)
        fields_[i].by_cell[cells[lane]] += totals_[i].square.lane[lane] - before.lane[lane];
    }
  }

  CellBlock block_;
  const Model& model_;
  const DiscreteFields& discrete_;
  std::span<const Vec3> points_;
  std::span<const NodalField> fields_;
  std::shared_ptr<const Instant> instant_;
  FieldSet wanted_;
  std::vector<Totals> totals_;
  std::vector<Pack> positions_;
  std::vector<std::vector<Pack>> coefficients_;  ///< By field
};

}  // namespace

std::vector<Sums> integrate_cells(const Integrand& integrand, std::span<const Index> cells,
                                  int degree) {
  const PackedRule& rule =
      packed_rule(integrand.discrete.subdomain->elements().element(cells[0]), degree);
  Integrator integrator(integrand);
  for (std::size_t i = 0; i < cells.size(); i += lanes)
    integrator.add(rule, cells.subspan(i, std::min(lanes, cells.size() - i)));
  return integrator.sums();
}

}  // namespace fsi_analytic
