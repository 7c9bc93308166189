#include "diagnosis/region_states.hpp"

#include "solution/parameters.hpp"

namespace fsi_analytic {
namespace {

/// Returns the weight of instant i in a derivative at the middle instant. It is that derivative of
/// Lagrange's polynomial Π (t - t_j) / (t_i - t_j), whose factors are taken in one at a time by
/// Leibniz's rule: ((t - t_j) f)⁽ⁿ⁾ = (t - t_j) f⁽ⁿ⁾ + n f⁽ⁿ⁻¹⁾.
double difference_weight(const std::vector<double>& t, std::size_t i, int order) {
  std::array<double, instants_per_difference> f{1};
  for (std::size_t j = 0; j < t.size(); ++j) {
    for (int n = order; n >= 0 && j != i; --n)
      f[n] = ((t[t.size() / 2] - t[j]) * f[n] + (n > 0 ? n * f[n - 1] : 0)) / (t[i] - t[j]);
  }
  return f[order];
}

SiteValues derivative(const History& history, int order,
                      const std::function<SiteValues(std::size_t)>& at_instant) {
  if (order == 0) return at_instant(history.times.size() / 2);
  SiteValues sum = difference_weight(history.times, 0, order) * at_instant(0);
  for (std::size_t i = 1; i < history.times.size(); ++i)
    sum += difference_weight(history.times, i, order) * at_instant(i);
  return sum;
}

SiteValues as_values(const std::vector<Vec3>& points) {
  return {points.data()->data(), 3 * points.size()};
}

// These three return a time derivative at the middle instant, following the sites. They take it of
// the solver's values, of the sites' positions, and of an exact field at those positions.
SiteValues solver_values(const History& history, int order = 0) {
  return derivative(history, order, [&](std::size_t i) {
    return SiteValues(history.values[i].data(), history.values[i].size());
  });
}

SiteValues site_positions(const History& history, int order = 0) {
  return derivative(history, order, [&](std::size_t i) { return as_values(history.sites[i]); });
}

SiteValues exact_field(const Run& run, const History& history, Field field, int order = 0) {
  const Region region = traits(history.quantity).region();
  const Conventions conventions{region == Region::fluid ? Frame::current : Frame::reference,
                                run.options.stress_form};
  return derivative(history, order, [&](std::size_t i) {
    SiteValues values(history.sites[i].size() * components(field));
    run.model()
        .at(region, history.times[i], conventions)
        ->evaluate(field, history.sites[i], {std::begin(values), values.size()});
    return values;
  });
}

/// Holds something for the solver's results, and then for the exact solution's interpolant.
template <class T>
using FoundAndExact = std::array<T, 2>;

/// A region's motion at its sites: the fluid's velocity, or the wall's displacement. The other
/// members have the meaning of those of PointState.
struct Motion {
  Motion(const RunFields& fields, const History& history, double dt) {
    const Run& run = fields.run;
    const Field field = traits(history.quantity).field;
    const bool is_fluid = history.quantity == Quantity::fluid_velocity;
    const int order = is_fluid ? 1 : 2;  // This derivative of the motion is the acceleration.
    values = {solver_values(history), exact_field(run, history, field)};
    for (const int n : {1, 2})
      rate_changes[n - 1] = std::pow(dt, n) * solver_values(history, order + n);

    SiteValues exact_rate = exact_field(run, history, Field::acceleration);
    mesh_displacement = w = w_changes[0] = w_changes[1] = SiteValues(exact_rate.size());
    if (is_fluid && is_geometrically_nonlinear(run.model().parameters)) {
      const Sampler& sampler = fields.samplers.at(history.quantity);
      mesh_displacement = site_positions(history) -
                          as_values(sampler.on_cells() ? centroids_of(measure_cells(sampler.mesh()))
                                                       : sampler.mesh().points);
      w = site_positions(history, 1);
      for (const int n : {1, 2})
        w_changes[n - 1] = std::pow(dt, n) * site_positions(history, 1 + n);
      // The exact acceleration follows a particle. At a site it is less by L (v - w).
      const SiteValues l = exact_field(run, history, Field::velocity_gradient);
      const SiteValues relative = values[1] - w;
      for (std::size_t i = 0; i < l.size(); ++i)
        exact_rate[i / 3] -= l[i] * relative[i / 9 * 3 + i % 3];
    }
    // Only the error is differenced, so that the instants may lie several steps apart.
    rates = {exact_rate + solver_values(history, order) - exact_field(run, history, field, order),
             exact_rate};
  }

  /// Sets the members of a state that come from the motion.
  void set(PointState& state, const Stencil& at, std::size_t which) const {
    const Meridian& place = state.place;
    state.rate = place.of(at.vector(rates[which]));
    const Tensor2 gradient = place.of(at.vector_gradient(values[which]));
    for (const int n : {0, 1}) state.rate_changes[n] = place.of(at.vector(rate_changes[n]));
    if (state.region == Region::solid) {
      state.h = gradient;
      return;
    }
    state.v = place.of(at.vector(values[which]));
    state.grad_v = gradient;
    state.h = place.of(at.vector_gradient(mesh_displacement));
    state.w = place.of(at.vector(w));
    for (const int n : {0, 1}) state.w_changes[n] = place.of(at.vector(w_changes[n]));
  }

  FoundAndExact<SiteValues> values, rates;
  std::array<SiteValues, 2> rate_changes, w_changes;
  SiteValues mesh_displacement, w;
};

/// A pressure, or the wall's velocity, whose cells may differ from the motion's in their order.
struct FurtherField {
  /// Sets the members of a state that come from this field. The motion must have been set.
  void set(PointState& state, const Stencil& at, std::size_t which, StressForm stress_form) const {
    if (!is_pressure(quantity)) {
      state.v = state.place.of(at.vector(values[which]));
      state.grad_v = state.place.of(at.vector_gradient(values[which]));
      return;
    }
    state.p = at.value(values[which]);
    state.grad_p = state.place.of(at.gradient(values[which]));
    state.p_change = at.value(change_in_step);
    const Solid& solid = state.parameters->solid;
    if (state.region == Region::fluid || !traits(solid.law).has_stress_forms) return;
    // Our equations have mu (B - I) - p I. Equating it with mu (B - tr B / d I) - q I gives
    // p = q + mu tr (B - I) / d, and equating it with mu B - q I gives p = q - mu.
    const double stretch = trace(state.h + transposed(state.h) + state.h * transposed(state.h));
    if (stress_form == StressForm::deviatoric)
      state.p += solid.shear_modulus * stretch / state.parameters->dimension;
    if (stress_form == StressForm::b) state.p -= solid.shear_modulus;
  }

  Quantity quantity;
  FoundAndExact<SiteValues> values;
  SiteValues change_in_step;
  std::vector<Stencil> stencils;  ///< Those of the cell that is being visited
};

}  // namespace

void visit_points(const RunFields& fields, Region region, const Histories& histories, double dt,
                  const PointVisitor& visitor) {
  const Model& model = fields.run.model();
  const History& history = histories.at(motion_of(region));
  const double time = history.times[history.times.size() / 2];
  const Motion motion(fields, history, dt);
  std::vector<FurtherField> further;
  for (const auto& [quantity, own] : histories) {
    if (traits(quantity).region() != region || !fields.matching_cells.contains(quantity)) continue;
    further.push_back({quantity,
                       {solver_values(own), exact_field(fields.run, own, traits(quantity).field)},
                       dt * solver_values(own, 1)});
  }

  const Sampler& sampler = fields.samplers.at(history.quantity);
  const auto exact = model.at(
      region, time, {.frame = region == Region::fluid ? Frame::current : Frame::reference});
  for (Index cell = 0; cell < sampler.mesh().cell_count(); ++cell) {
    const CellPoints points = sampler.points_of(cell);
    const std::vector<Stencil> stencils = sampler.stencils(cell, points);
    for (FurtherField& field : further)
      field.stencils = fields.samplers.at(field.quantity)
                           .stencils(fields.matching_cells.at(field.quantity)[cell], points);

    std::vector<Vec3> moved = points.positions;
    std::vector<PointState> states;
    for (std::size_t q = 0; q < moved.size(); ++q) {
      states.push_back({&model.parameters, region, {model.placement, moved[q]}, points.volumes[q]});
      moved[q] += stencils[q].vector(motion.mesh_displacement);
    }
    set_lags(model, time, dt, points.positions, states);
    std::vector<Vec3> forces(moved.size());
    std::vector<Vec3> right(moved.size());
    if (has_body_force(model.parameters)) exact->evaluate(Field::body_force, moved, flat(forces));
    exact->evaluate(traits(history.quantity).field, moved, flat(right));

    for (std::size_t q = 0; q < moved.size(); ++q) {
      states[q].body_force = states[q].place.of(forces[q]);
      FoundAndExact<PointState> pair{states[q], states[q]};
      for (const std::size_t which : {0, 1}) {
        motion.set(pair[which], stencils[q], which);
        for (const FurtherField& field : further)
          field.set(pair[which], field.stencils[q], which, fields.run.options.stress_form);
        pair[which].complete();
      }
      const auto square = [&](const Vec3& v) { return points.volumes[q] * dot(v, v); };
      visitor(pair[0], pair[1],
              {points.volumes[q], square(stencils[q].vector(motion.values[0]) - right[q]),
               square(stencils[q].vector(motion.values[1]) - right[q]), square(right[q])});
    }
  }
}

}  // namespace fsi_analytic
