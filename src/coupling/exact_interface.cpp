#include "coupling/exact_interface.hpp"

#include "solution/parameters.hpp"

namespace fsi_analytic {
namespace {

/// A tube's facets cut through the fluid, so each point is first moved out to the interface.
template <class Value>
std::vector<Value> field_on_interface(const Model& model, Region region, Field field,
                                      std::vector<Vec3> points, double time) {
  for (Vec3& point : points) {
    const Vec3 offset = model.placement.offset(point);
    point += (model.parameters.geometry.inner / norm(offset) - 1) * offset;
  }
  std::vector<Value> values(points.size());
  model.at(region, time)
      ->evaluate(field, points,
                 {reinterpret_cast<double*>(values.data()), components(field) * values.size()});
  return values;
}

std::vector<FluidOnWall> fluid_at(const Model& model, const std::vector<Vec3>& points,
                                  double time) {
  const auto stresses =
      field_on_interface<Tensor>(model, Region::fluid, Field::stress, points, time);
  const auto pressures =
      field_on_interface<double>(model, Region::fluid, Field::pressure, points, time);
  const auto gradients = is_geometrically_nonlinear(model.parameters)
                             ? field_on_interface<Tensor>(
                                   model, Region::solid, Field::displacement_gradient, points, time)
                             : std::vector<Tensor>(points.size());
  std::vector<FluidOnWall> states(points.size());
  for (std::size_t i = 0; i < points.size(); ++i) {
    const Vec3 normal = unit(model.placement.offset(points[i]));
    const Vec3& along = model.placement.axis;
    const Vec3 around = cross(normal, along);
    states[i] = {stresses[i], pressures[i], normal,
                 cross(along + gradients[i] * along, around + gradients[i] * around)};
  }
  return states;
}

}  // namespace

VertexValues ExactInterface::values(DataKind kind, double start, double time) const {
  if (is_load(kind)) {
    const LoadForm right = [](const FluidOnWall& at) { return at.load(); };
    return loads(kind, time, {&right, 1})[0];
  }
  const auto motion_at = [&](double instant) {
    const Field field = kind == DataKind::velocity ? Field::velocity : Field::displacement;
    return field_on_interface<Vec3>(model, Region::solid, field, mesh.vertices, instant);
  };
  if (kind == DataKind::increment) return difference(motion_at(time), motion_at(start));
  return motion_at(time);
}

std::vector<VertexValues> ExactInterface::loads(DataKind kind, double time,
                                                std::span<const LoadForm> forms) const {
  const std::vector<FluidOnWall> states =
      fluid_at(model, kind == DataKind::force ? mesh.points : mesh.vertices, time);
  std::vector<VertexValues> results;
  for (const LoadForm form : forms) {
    std::vector<Vec3> load(states.size());
    std::ranges::transform(states, load.begin(), [&](const FluidOnWall& at) {
      return form(at) / (kind == DataKind::stress ? norm(at.area) : 1);
    });
    results.push_back(kind == DataKind::force ? mesh.nodal_forces(load) : load);
  }
  return results;
}

VertexValues difference(VertexValues a, const VertexValues& b) {
  for (std::size_t i = 0; i < a.size(); ++i) a[i] = a[i] - b[i];
  return a;
}

}  // namespace fsi_analytic
