#include "results/stress_layout.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace fsi_analytic {
namespace {

/// Takes off the mean pressure, since a solver's may be free.
void remove_mean_pressure(std::vector<double>& stresses, const Placement& placement) {
  const Tensor identity = placement.identity();
  double along = 0;
  double square = 0;
  for (std::size_t i = 0; i < stresses.size(); ++i) {
    along += stresses[i] * identity[i % 9];
    square += identity[i % 9] * identity[i % 9];
  }
  for (std::size_t i = 0; i < stresses.size(); ++i) stresses[i] -= along / square * identity[i % 9];
}

/// The share of the exact stress that no multiple of the found one explains.
double misfit(const std::vector<double>& found, const std::vector<double>& exact) {
  const auto product = [](const std::vector<double>& a, const std::vector<double>& b) {
    return std::inner_product(a.begin(), a.end(), b.begin(), 0.0);
  };
  const double cosine =
      product(found, exact) / std::sqrt(product(found, found)) / std::sqrt(product(exact, exact));
  constexpr double rounding = 1e-12;
  return std::isfinite(cosine) ? std::sqrt(std::max(1 - cosine * cosine, rounding)) : 1;
}

}  // namespace

TensorLayout fitting_layout(std::size_t components, std::span<const DiscreteFields> parts,
                            const Model& model) {
  std::vector<double> stored;
  std::vector<double> exact;
  for (const DiscreteFields& part : parts) {
    const auto stress =
        std::ranges::find(part.fields, Quantity::solid_stress, &FieldValues::quantity);
    if (stress == part.fields.end() || !std::ranges::all_of(part.points, is_finite)) continue;
    std::ranges::copy(stress->values, std::back_inserter(stored));
    std::ranges::copy(
        exact_values(model, stress->quantity, part.conventions, sites_of(part, *stress), part.time),
        std::back_inserter(exact));
  }
  remove_mean_pressure(exact, model.placement);

  const std::vector<TensorLayout> layouts = tensor_layouts(components);
  std::vector<double> misfits;
  for (const TensorLayout layout : layouts) {
    std::vector<double> found = stored;
    arrange_tensors(found, layout);
    keep_in_plane(found, model.placement);
    remove_mean_pressure(found, model.placement);
    misfits.push_back(misfit(found, exact));
  }
  constexpr double clearly_better = 0.8;
  misfits.front() *= clearly_better;
  return layouts[std::ranges::min_element(misfits) - misfits.begin()];
}

void keep_in_plane(std::vector<double>& stresses, const Placement& placement) {
  if (placement.tube) return;
  const Tensor projection = placement.identity();
  for (std::size_t first = 0; first < stresses.size(); first += 9) {
    const std::span<Vec3, 3> rows(reinterpret_cast<Vec3*>(&stresses[first]), 3);
    Vec3 out_of_plane{};
    for (std::size_t i = 0; i < 3; ++i) out_of_plane += placement.binormal[i] * rows[i];
    for (std::size_t i = 0; i < 3; ++i)
      rows[i] = projection * (rows[i] - placement.binormal[i] * out_of_plane);
  }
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
