#include "results/stress_layout.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace fsi_analytic {
namespace {

/// A channel's stress has no entries out of its plane, though a solver in plane strain has one.
void keep_in_plane(std::vector<double>& stresses, const Placement& placement) {
  const Tensor projection = placement.identity();
  for (std::size_t first = 0; first < stresses.size(); first += 9) {
    const std::span<Vec3, 3> rows(reinterpret_cast<Vec3*>(&stresses[first]), 3);
    Vec3 out_of_plane{};
    for (std::size_t i = 0; i < 3; ++i) out_of_plane += placement.binormal[i] * rows[i];
    for (std::size_t i = 0; i < 3; ++i)
      rows[i] = projection * (rows[i] - placement.binormal[i] * out_of_plane);
  }
}

/// Four components are gathered as xx, xy, yx, yy. This takes them as xx, yy, zz, xy instead.
std::vector<double> as_plane_strain(std::vector<double> tensors) {
  for (std::size_t i = 0; i < tensors.size(); i += 9) {
    const auto [xx, yy, zz, xy] =
        std::array{tensors[i], tensors[i + 1], tensors[i + 3], tensors[i + 4]};
    std::ranges::copy(Tensor{xx, xy, 0, xy, yy, 0, 0, 0, zz}, &tensors[i]);
  }
  return tensors;
}

/// The length of the projection of `exact` on `found`, which a factor on `found` does not change.
double alignment(const std::vector<double>& found, const std::vector<double>& exact) {
  const auto with_found = [&](const std::vector<double>& other) {
    return std::inner_product(found.begin(), found.end(), other.begin(), 0.0);
  };
  const double square = with_found(found);
  return square > 0 ? std::abs(with_found(exact)) / std::sqrt(square) : 0;
}

}  // namespace

void settle_stress(FieldValues& stress, std::size_t components, const DiscreteFields& discrete,
                   const Model& model) {
  if (model.placement.tube) {
    if (components == 4) stress.values = as_plane_strain(std::move(stress.values));
    return;
  }
  if (components != 4) return keep_in_plane(stress.values, model.placement);

  std::vector<double> other = as_plane_strain(stress.values);
  keep_in_plane(other, model.placement);
  // Equal middle entries do not tell: they can be xy and yx, but in simple shear also yy and zz.
  if (std::ranges::all_of(discrete.points, is_finite)) {
    const std::vector<double> exact = exact_values(model, stress.quantity, discrete.conventions,
                                                   sites_of(discrete, stress), discrete.time);
    if (alignment(stress.values, exact) >= alignment(other, exact)) return;
  }
  stress.values = std::move(other);
}

void keep_tangential_part(FieldValues& shear, const DiscreteFields& discrete, const Model& model) {
  if (!std::ranges::all_of(discrete.points, is_finite)) return;
  const std::vector<Vec3> normals =
      deformed_normals(model, discrete.conventions.frame, sites_of(discrete, shear), discrete.time);
  for (std::size_t i = 0; i < normals.size(); ++i) {
    Vec3& value = reinterpret_cast<Vec3&>(shear.values[3 * i]);
    value += -dot(value, normals[i]) * normals[i];
  }
}

}  // namespace fsi_analytic
