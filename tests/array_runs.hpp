// Runs in memory that hold the exact solution at the nodes of a mesh, changed as a test wishes.
#pragma once

#include <functional>

#include "case/times.hpp"
#include "domain/case_mesh.hpp"
#include "run/array_run.hpp"
#include "runs.hpp"

namespace fsi_analytic {

/// Changes a field's values at one instant. They stand at `sites`, which are undeformed.
using FieldChange =
    std::function<void(FieldValues& field, double time, std::span<const Vec3> sites)>;

struct RunRecipe {
  std::vector<double> times;
  std::vector<Quantity> quantities{Quantity::fluid_velocity, Quantity::fluid_pressure,
                                   Quantity::solid_displacement};
  FieldChange change;  ///< If it empties the values, the step lacks the field.
  bool on_cells = false;
  ErrorOptions options;
  std::string name = "run";
};

/// The upper half of a channel, with `refine` times 4 cells along it and 2 + 1 across it.
inline Mesh half_channel_mesh(const LoadedCase& loaded, int refine, int order = 2) {
  MeshSpec spec = default_mesh_spec(loaded.description.parameters);
  spec.part = Part::half;
  spec.order = order;
  spec.axial_cells = 4 * refine;
  spec.fluid_cells = 2 * refine;
  spec.solid_cells = refine;
  return case_mesh(loaded.model(), spec, std::nullopt, false);
}

/// The exact values of a quantity at those sites that lie in its region, and zeros at the others.
inline std::vector<double> exact_in_region(const Model& model, Quantity quantity,
                                           std::span<const Vec3> sites, double time) {
  const std::size_t width = traits(quantity).components;
  const double outwards = traits(quantity).support == Support::solid ? 1 : -1;
  std::vector<Vec3> inside;
  std::vector<std::size_t> places;
  for (std::size_t i = 0; i < sites.size(); ++i) {
    if (outwards * (model.placement.distance(sites[i]) - model.parameters.geometry.inner) < -1e-9)
      continue;
    inside.push_back(sites[i]);
    places.push_back(i);
  }
  const std::vector<double> exact = exact_values(model, quantity, {}, inside, time);
  std::vector<double> values(width * sites.size());
  for (std::size_t i = 0; i < places.size(); ++i)
    std::copy_n(&exact[width * i], width, &values[width * places[i]]);
  return values;
}

inline Measurement measured(const LoadedCase& loaded, const Mesh& mesh, const RunRecipe& recipe) {
  const auto run = std::make_shared<ArrayRun>(recipe.name, loaded, mesh, recipe.options);
  const std::vector<Vec3> sites = recipe.on_cells ? centroids_of(measure_cells(mesh)) : mesh.points;
  for (const double time : recipe.times) {
    std::vector<FieldValues> fields;
    for (const Quantity quantity : recipe.quantities) {
      FieldValues field{quantity, recipe.on_cells,
                        exact_in_region(loaded.model(), quantity, sites, time)};
      if (recipe.change) recipe.change(field, time, sites);
      if (!field.values.empty()) fields.push_back(std::move(field));
    }
    run->add_step(time, std::move(fields));
  }
  Ranks ranks;
  return measure(run, ranks);
}

}  // namespace fsi_analytic
