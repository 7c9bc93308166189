#include "diagnosis/region_states.hpp"

#include "diagnosis/trajectory.hpp"
#include "solution/parameters.hpp"

namespace fsi_analytic {
namespace {

/// A region's fields at its sites and at one time. The members are those of LocalFields.
struct SiteFields {
  SiteValues u, w, v, rate, p;
};

/// The stencils of one point. The wall's velocity and a pressure may have cells of their own.
struct PointStencils {
  const Stencil* motion;
  const Stencil* velocity;
  const Stencil* pressure;  ///< It is null if the run has no pressure there.
};

/// The trajectories of the quantities of one region.
class RegionFields {
 public:
  RegionFields(const RunFields& fields, Region region, const Histories& histories)
      : fields_(&fields), region_(region), motion_(fields, histories.at(motion_of(region))) {
    const auto add = [&](std::optional<Trajectory>& trajectory, Quantity quantity) {
      if (fields.containing_cells.contains(quantity))
        trajectory.emplace(fields, histories.at(quantity));
    };
    add(pressure_, pressure_quantity());
    if (region == Region::solid) add(velocity_, Quantity::solid_velocity);
  }

  [[nodiscard]] SiteFields at(Version which, double time) const {
    SiteFields sites;
    if (pressure_) sites.p = pressure_->values(which, time);
    if (region_ == Region::fluid) {
      sites.v = motion_.values(which, time);
      sites.rate = motion_.values(which, time, 1);
      const double moves = is_geometrically_nonlinear(fields_->run.model().parameters) ? 1 : 0;
      sites.u = moves * motion_.displacement_of_sites(time);
      sites.w = moves * motion_.displacement_of_sites(time, 1);
      return sites;
    }
    sites.u = motion_.values(which, time);
    sites.w = motion_.values(which, time, 1);
    sites.v = velocity_ ? velocity_->values(which, time) : sites.w;
    sites.rate = velocity_ ? velocity_->values(which, time, 1) : motion_.values(which, time, 2);
    return sites;
  }

  /// Returns the stencils of a cell's points. They are valid until the next call.
  std::vector<PointStencils> stencils(Index cell, const CellPoints& points) {
    const auto of = [&](Quantity quantity) {
      return fields_->samplers.at(quantity).stencils(fields_->containing_cells.at(quantity)[cell],
                                                     points);
    };
    of_motion_ = fields_->samplers.at(motion_of(region_)).stencils(cell, points);
    if (velocity_) of_velocity_ = of(Quantity::solid_velocity);
    if (pressure_) of_pressure_ = of(pressure_quantity());
    std::vector<PointStencils> all(of_motion_.size());
    for (std::size_t q = 0; q < all.size(); ++q) {
      all[q] = {&of_motion_[q], velocity_ ? &of_velocity_[q] : &of_motion_[q],
                pressure_ ? &of_pressure_[q] : nullptr};
    }
    return all;
  }

  void interpolate(LocalFields& x, const LocalFrame& place, const PointStencils& at,
                   const SiteFields& sites) const {
    x.u = place.of(at.motion->vector(sites.u));
    x.h = place.of(at.motion->vector_gradient(sites.u));
    x.w = place.of(at.motion->vector(sites.w));
    x.grad_w = place.of(at.motion->vector_gradient(sites.w));
    x.v = place.of(at.velocity->vector(sites.v));
    x.grad_v = place.of(at.velocity->vector_gradient(sites.v));
    x.rate = place.of(at.velocity->vector(sites.rate));
    x.complete();
    if (at.pressure == nullptr) return;
    x.p = at.pressure->value(sites.p) + (region_ == Region::solid ? pressure_offset(x) : 0);
    x.grad_p = place.of(at.pressure->gradient(sites.p));
  }

 private:
  [[nodiscard]] Quantity pressure_quantity() const {
    return region_ == Region::fluid ? Quantity::fluid_pressure : Quantity::solid_pressure;
  }

  /// Our equations have mu (B - I) - p I. Equating it with mu (B - tr B / d I) - q I gives
  /// p = q + mu tr (B - I) / d, and equating it with mu B - q I gives p = q - mu.
  [[nodiscard]] double pressure_offset(const LocalFields& x) const {
    const Solid& solid = x.parameters->solid;
    const StressForm stress_form = fields_->run.options.stress_form;
    if (!traits(solid.law).has_stress_forms || stress_form == StressForm::b_minus_i) return 0;
    if (stress_form == StressForm::b) return -solid.shear_modulus;
    return solid.shear_modulus * trace(x.h + transposed(x.h) + x.h * transposed(x.h)) /
           x.parameters->dimension;
  }

  const RunFields* fields_;
  Region region_;
  Trajectory motion_;
  std::optional<Trajectory> velocity_, pressure_;
  std::vector<Stencil> of_motion_, of_velocity_, of_pressure_;
};

}  // namespace

void visit_points(const RunFields& fields, Region region, const Histories& histories, double time,
                  double dt, const std::function<void(const PointStates&)>& visitor) {
  const Model& model = fields.run.model();
  RegionFields source(fields, region, histories);
  const SiteFields now = source.at(Version::found, time);
  const SiteFields before = source.at(Version::found, time - dt);
  const SiteFields after = source.at(Version::found, time + dt);
  const SiteFields interpolant = source.at(Version::interpolant, time);
  const SiteFields rough = source.at(Version::rough, time);

  const bool is_fluid = region == Region::fluid;
  const Sampler& sampler = fields.samplers.at(motion_of(region));
  for (Index cell = 0; cell < sampler.mesh().cell_count(); ++cell) {
    const CellPoints points = sampler.points_of(cell);
    const std::vector<PointStencils> stencils = source.stencils(cell, points);
    std::vector<Vec3> positions = points.positions;
    std::vector<PointState> states;
    states.reserve(positions.size());
    for (std::size_t q = 0; q < positions.size(); ++q) {
      PointState& state = states.emplace_back(PointState{
          {&model.parameters}, region, {model.placement, positions[q]}, points.volumes[q], dt});
      source.interpolate(state, state.place, stencils[q], now);
      source.interpolate(state.before, state.place, stencils[q], before);
      source.interpolate(state.after, state.place, stencils[q], after);
      if (is_fluid) positions[q] += stencils[q].motion->vector(now.u);
    }
    if (sampler.on_cells()) {
      Range along;
      for (const Vec3& corner : points.corners) along.add(model.placement.axial(corner));
      states[0].cell_length = along.width();
    }
    set_body_forces(model, time, points.positions, states);
    std::vector<Vec3> exact(positions.size());
    model.at(region, time, {.frame = is_fluid ? Frame::current : Frame::reference})
        ->evaluate(traits(motion_of(region)).field, positions, flat(exact));

    for (std::size_t q = 0; q < states.size(); ++q) {
      PointStates all{states[q], states[q], states[q], states[q].place.of(exact[q])};
      source.interpolate(all.interpolant, states[q].place, stencils[q], interpolant);
      source.interpolate(all.rough, states[q].place, stencils[q], rough);
      visitor(all);
    }
  }
}

}  // namespace fsi_analytic
