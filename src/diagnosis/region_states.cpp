#include "diagnosis/region_states.hpp"

#include <Eigen/LU>

#include "solution/parameters.hpp"

namespace fsi_analytic {
namespace {

using Table = Eigen::Matrix<double, Eigen::Dynamic, Eigen::Dynamic, Eigen::RowMajor>;

/// The first of the three columns that each vector has in the table of a region's motion.
enum MotionColumn : Eigen::Index {
  motion_column = 0,
  rate_column = 3,
  rate_change_columns = 6,
  exact_motion_column = 12,
  exact_rate_column = 15,
  mesh_column = 18,  ///< Its displacement
  mesh_velocity_column = 21,
  mesh_change_columns = 24,
  motion_columns = 30,
};

/// Row n has the weights of the n-th derivative at the middle instant.
Eigen::MatrixXd difference_weights(std::span<const RunInstant> instants) {
  constexpr Eigen::Index count = 5;
  if (instants.size() == 1) return Eigen::VectorXd::Unit(count, 0);
  const double step = instants[3].time - instants[2].time;
  Eigen::MatrixXd taylor = Eigen::MatrixXd::Ones(count, count);
  for (Eigen::Index n = 1; n < count; ++n) {
    for (Eigen::Index i = 0; i < count; ++i)
      taylor(i, n) = taylor(i, n - 1) * (instants[i].time - instants[2].time) /
                     (step * static_cast<double>(n));
  }
  Eigen::MatrixXd weights = taylor.inverse();
  for (Eigen::Index n = 1; n < count; ++n) weights.row(n) /= std::pow(step, n);
  return weights;
}

Table as_table(std::span<const double> values, std::size_t width) {
  return Eigen::Map<const Table>(values.data(), static_cast<Eigen::Index>(values.size() / width),
                                 static_cast<Eigen::Index>(width));
}

Table as_table(const std::vector<Vec3>& points) {
  return as_table({points.data()->data(), 3 * points.size()}, 3);
}

/// One quantity over the instants.
class History {
 public:
  History(const Run& result, std::span<const RunInstant> instants, Quantity quantity)
      : model_(result.model()),
        instants_(instants),
        quantity_(quantity),
        weights_(difference_weights(instants)),
        conventions_{traits(quantity).region() == Region::fluid ? Frame::current : Frame::reference,
                     result.options.stress_form} {}

  [[nodiscard]] Table values(int derivative = 0) const {
    return differentiate(derivative, [&](const RunInstant& at) {
      return as_table(at.fields.at(quantity_).values, traits(quantity_).components);
    });
  }
  [[nodiscard]] Table sites(int derivative = 0) const {
    return differentiate(
        derivative, [&](const RunInstant& at) { return as_table(at.fields.at(quantity_).sites); });
  }
  /// Of the quantity's own field, or of another one at the same sites.
  [[nodiscard]] Table exact(std::optional<Field> field = std::nullopt, int derivative = 0) const {
    const Field wanted = field.value_or(traits(quantity_).field);
    return differentiate(derivative, [&](const RunInstant& at) {
      const std::vector<Vec3>& sites = at.fields.at(quantity_).sites;
      std::vector<double> found(sites.size() * components(wanted));
      model_.at(traits(quantity_).region(), at.time, conventions_)->evaluate(wanted, sites, found);
      return as_table(found, components(wanted));
    });
  }

 private:
  template <class Get>
  [[nodiscard]] Table differentiate(int derivative, Get get) const {
    if (derivative == 0) return get(instants_[instants_.size() / 2]);
    Table sum = weights_(derivative, 0) * get(instants_[0]);
    for (Eigen::Index i = 1; i < std::ssize(instants_); ++i)
      sum += weights_(derivative, i) * get(instants_[i]);
    return sum;
  }

  const Model& model_;
  std::span<const RunInstant> instants_;
  Quantity quantity_;
  Eigen::MatrixXd weights_;
  Conventions conventions_;
};

std::vector<Vec3> undeformed_sites(const Sampler& sampler) {
  return sampler.on_cells() ? centroids_of(measure_cells(sampler.mesh())) : sampler.mesh().points;
}

Table motion_table(const History& motion, const Sampler& sampler, const Parameters& parameters,
                   Region region, double dt) {
  const int order = region == Region::fluid ? 1 : 2;  // Of the derivative that is the acceleration
  const Table values = motion.values();
  Table table = Table::Zero(values.rows(), motion_columns);
  const auto vector = [&](Eigen::Index first) { return table.middleCols<3>(first); };
  vector(motion_column) = values;
  vector(exact_motion_column) = motion.exact();
  vector(exact_rate_column) = motion.exact(Field::acceleration);
  for (const int change : {1, 2})
    vector(rate_change_columns + 3L * (change - 1)) =
        std::pow(dt, change) * motion.values(order + change);

  if (region == Region::fluid && is_geometrically_nonlinear(parameters)) {
    vector(mesh_column) = motion.sites() - as_table(undeformed_sites(sampler));
    vector(mesh_velocity_column) = motion.sites(1);
    for (const int change : {1, 2})
      vector(mesh_change_columns + 3L * (change - 1)) =
          std::pow(dt, change) * motion.sites(1 + change);
    // The exact acceleration is that of a particle, and a node moves otherwise.
    const Table gradients = motion.exact(Field::velocity_gradient);
    for (Eigen::Index i = 0; i < table.rows(); ++i) {
      const Eigen::RowVector3d relative =
          vector(exact_motion_column).row(i) - vector(mesh_velocity_column).row(i);
      vector(exact_rate_column).row(i) -=
          relative * Eigen::Map<const Eigen::Matrix3d>(&gradients(i, 0));
    }
  }
  vector(rate_column) =
      vector(exact_rate_column) + motion.values(order) - motion.exact(std::nullopt, order);
  return table;
}

/// A table's values and gradients at one point.
struct PointJets {
  [[nodiscard]] Vec3 value(Eigen::Index first) const {
    return {jets(row, first), jets(row, first + 1), jets(row, first + 2)};
  }
  [[nodiscard]] Vec3 slope(Eigen::Index column) const {
    return {jets(row + 1, column), jets(row + 2, column), jets(row + 3, column)};
  }
  [[nodiscard]] Tensor gradient(Eigen::Index first) const {
    Tensor t{};
    for (Eigen::Index i = 0; i < 3; ++i) std::ranges::copy(slope(first + i), &t[3 * i]);
    return t;
  }

  const Eigen::MatrixXd& jets;
  Eigen::Index row;
};

void set_motion(PointState& state, const PointJets& at, Eigen::Index motion, Eigen::Index rate) {
  const Meridian& place = state.place;
  state.rate = place.of(at.value(rate));
  for (const Eigen::Index i : {0, 1}) {
    state.rate_changes[i] = place.of(at.value(rate_change_columns + 3 * i));
    state.w_changes[i] = place.of(at.value(mesh_change_columns + 3 * i));
  }
  if (state.region == Region::solid) {
    state.h = place.of(at.gradient(motion));
    return;
  }
  state.v = place.of(at.value(motion));
  state.grad_v = place.of(at.gradient(motion));
  state.h = place.of(at.gradient(mesh_column));
  state.w = place.of(at.value(mesh_velocity_column));
}

/// The equations take the pressure of the form mu (B - I) - p I.
void set_pressure(PointState& state, const PointJets& at, Eigen::Index column, StressForm form) {
  state.p = at.jets(at.row, column);
  state.grad_p = state.place.of(at.slope(column));
  state.p_change = at.jets(at.row, 2);
  const Parameters& parameters = *state.parameters;
  if (state.region == Region::fluid || !traits(parameters.solid.law).has_stress_forms) return;
  const Tensor2 strain = state.h + transposed(state.h) + state.h * transposed(state.h);
  if (form == StressForm::deviatoric)
    state.p += parameters.solid.shear_modulus * trace(strain) / parameters.dimension;
  if (form == StressForm::b) state.p -= parameters.solid.shear_modulus;
}

double square_of(const Vec3& v) { return dot(v, v); }

}  // namespace

RegionStates::RegionStates(const Run& result, const RunFields& run, Region region)
    : result_(&result), run_(&run), region_(region) {
  for (const Quantity quantity :
       {Quantity::fluid_pressure, Quantity::solid_pressure, Quantity::solid_velocity}) {
    if (!run.has(quantity) || traits(quantity).region() != region) continue;
    if (auto twins = run.sampler(quantity).twins_of(run.sampler(motion_of(region))))
      twins_[quantity] = std::move(*twins);
  }
}

void RegionStates::visit(std::span<const RunInstant> instants, double dt,
                         const std::function<void(const PointPair&)>& visitor) const {
  const Model& model = result_->model();
  const double time = instants[instants.size() / 2].time;
  const Sampler& sampler = run_->sampler(motion_of(region_));
  const Table motion = motion_table(History(*result_, instants, motion_of(region_)), sampler,
                                    model.parameters, region_, dt);
  std::map<Quantity, Table> others;  // The found values, the exact ones, and their change in a step
  for (const auto& [quantity, twins] : twins_) {
    const History history(*result_, instants, quantity);
    const Table found = history.values();
    others[quantity] =
        (Table(found.rows(), 3 * found.cols()) << found, history.exact(), dt * history.values(1))
            .finished();
  }

  const Field field = traits(motion_of(region_)).field;
  const auto exact = model.at(
      region_, time, {.frame = region_ == Region::fluid ? Frame::current : Frame::reference});
  for (Index cell = 0; cell < sampler.mesh().cell_count(); ++cell) {
    const CellPoints points = sampler.points_of(cell);
    const Eigen::MatrixXd jets = sampler.stencil(cell, points).apply(motion);
    const Eigen::Index count = std::ssize(points.positions);
    std::vector<Vec3> moved = points.positions;
    for (Eigen::Index q = 0; q < count; ++q) moved[q] += PointJets{jets, 4 * q}.value(mesh_column);
    std::vector<Vec3> forces(moved.size());
    std::vector<Vec3> right(moved.size());
    if (has_body_force(model.parameters)) exact->evaluate(Field::body_force, moved, flat(forces));
    exact->evaluate(field, moved, flat(right));

    std::vector<PointState> found;
    for (Eigen::Index q = 0; q < count; ++q) {
      const Meridian place(model.placement, points.positions[q]);
      found.push_back({.parameters = &model.parameters,
                       .region = region_,
                       .place = place,
                       .volume = points.volumes[q],
                       .body_force = place.of(forces[q])});
    }
    set_lags(model, time, dt, points.positions, found);
    std::map<Quantity, Eigen::MatrixXd> other_jets;
    for (const auto& [quantity, table] : others)
      other_jets[quantity] =
          run_->sampler(quantity).stencil(twins_.at(quantity)[cell], points).apply(table);

    for (Eigen::Index q = 0; q < count; ++q) {
      const PointJets at{jets, 4 * q};
      PointPair pair{found[q], found[q], square_of(at.value(motion_column) - right[q]),
                     square_of(at.value(exact_motion_column) - right[q]), square_of(right[q])};
      set_motion(pair.found, at, motion_column, rate_column);
      set_motion(pair.interpolant, at, exact_motion_column, exact_rate_column);
      for (const auto& [state, side] : {std::pair(&pair.found, 0L), {&pair.interpolant, 1L}}) {
        for (const auto& [quantity, other] : other_jets) {
          const PointJets here{other, 4 * q};
          if (is_pressure(quantity)) {
            set_pressure(*state, here, side, result_->options.stress_form);
          } else {
            state->v = state->place.of(here.value(3 * side));
            state->grad_v = state->place.of(here.gradient(3 * side));
          }
        }
        state->complete();
      }
      visitor(pair);
    }
  }
}

}  // namespace fsi_analytic
