#include "fsi_analytic/solution.hpp"

#include <utility>

#include "solution/model.hpp"

namespace fsi_analytic {
namespace {

template <class Value>
Value at_point(const RegionSolution& region, Field field, const Vec3& point, double time) {
  Value value{};
  region.evaluate(field, {&point, 1}, time, value);
  return value;
}

}  // namespace

std::size_t components(Field field) {
  if (slot(field) >= field_components.size())
    refuse("there is no field number {}", static_cast<int>(field));
  return field_components[slot(field)];
}

RegionSolution::RegionSolution(std::shared_ptr<const Model> model, Region region,
                               Conventions conventions)
    : model_(std::move(model)), region_(region), conventions_(conventions) {}

void RegionSolution::evaluate(Field field, std::span<const Vec3> points, double time,
                              std::span<double> values) const {
  model_->at(region_, time, conventions_)->evaluate(field, points, values);
}

void RegionSolution::traction(std::span<const Vec3> points, std::span<const Vec3> normals,
                              double time, std::span<Vec3> values) const {
  if (normals.size() != points.size() || values.size() != points.size()) {
    refuse("{} points need as many normals and values, not {} and {}", points.size(),
           normals.size(), values.size());
  }
  if (!std::ranges::all_of(normals, is_finite))
    refuse("a normal has a component that is not finite");
  const auto instant = model_->at(region_, time, conventions_);
  std::array<double, 9 * PointBlock::capacity> stresses;
  for (std::size_t first = 0; first < points.size(); first += PointBlock::capacity) {
    const std::size_t count = std::min(PointBlock::capacity, points.size() - first);
    instant->evaluate(Field::piola_stress, points.subspan(first, count),
                      std::span(stresses).first(9 * count));
    for (std::size_t i = 0; i < count; ++i) {
      Tensor piola;
      std::copy_n(&stresses[9 * i], 9, piola.begin());
      values[first + i] = piola * normals[first + i] + Vec3{};  // The sum turns -0 into 0.
    }
  }
}

double RegionSolution::pressure(const Vec3& point, double time) const {
  return at_point<std::array<double, 1>>(*this, Field::pressure, point, time)[0];
}

Vec3 RegionSolution::velocity(const Vec3& point, double time) const {
  return at_point<Vec3>(*this, Field::velocity, point, time);
}

Vec3 RegionSolution::displacement(const Vec3& point, double time) const {
  return at_point<Vec3>(*this, Field::displacement, point, time);
}

Vec3 RegionSolution::acceleration(const Vec3& point, double time) const {
  return at_point<Vec3>(*this, Field::acceleration, point, time);
}

Tensor RegionSolution::velocity_gradient(const Vec3& point, double time) const {
  return at_point<Tensor>(*this, Field::velocity_gradient, point, time);
}

Tensor RegionSolution::displacement_gradient(const Vec3& point, double time) const {
  return at_point<Tensor>(*this, Field::displacement_gradient, point, time);
}

Vec3 RegionSolution::pressure_gradient(const Vec3& point, double time) const {
  return at_point<Vec3>(*this, Field::pressure_gradient, point, time);
}

Tensor RegionSolution::stress(const Vec3& point, double time) const {
  return at_point<Tensor>(*this, Field::stress, point, time);
}

Tensor RegionSolution::piola_stress(const Vec3& point, double time) const {
  return at_point<Tensor>(*this, Field::piola_stress, point, time);
}

Vec3 RegionSolution::body_force(const Vec3& point, double time) const {
  return at_point<Vec3>(*this, Field::body_force, point, time);
}

Vec3 RegionSolution::traction(const Vec3& point, const Vec3& normal, double time) const {
  Vec3 value{};
  traction({&point, 1}, {&normal, 1}, time, {&value, 1});
  return value;
}

Solution::Solution(const Parameters& parameters)
    : model_(std::make_shared<const Model>(parameters)) {}

RegionSolution Solution::fluid(Conventions conventions) const {
  return region(Region::fluid, conventions);
}

RegionSolution Solution::solid(Conventions conventions) const {
  return region(Region::solid, conventions);
}

RegionSolution Solution::region(Region region, Conventions conventions) const {
  return {model_, region, conventions};
}

const Parameters& Solution::parameters() const { return model_->parameters; }

const std::vector<std::string>& Solution::warnings() const { return model_->warnings; }

}  // namespace fsi_analytic
