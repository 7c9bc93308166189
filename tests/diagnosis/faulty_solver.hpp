// A small monolithic ALE solver for half of the manufactured channel, with a switch for each
// mistake. It shares no equation with src/diagnosis.
//
// Its fields are the exact ones plus a correction, which is a Fourier series along the axis times
// polynomials across it. Galerkin's method makes their sum solve the solver's own equations, so a
// few modes are enough. One velocity spans both regions, and the correction of the displacement is
// the integral in time of that of the velocity. The outer wall carries the exact traction.
#pragma once

#include "case/loaded_case.hpp"
#include "run/discrete_fields.hpp"

namespace fsi_analytic {

/// What the solver does. The numbers are factors on terms, and the defaults are right.
struct SolverHabits {
  double fluid_density = 1;
  double fluid_rate = 1;
  double fluid_transverse_inertia = 1;
  double advection = 1;
  double mesh_velocity = 1;
  double viscosity = 1;
  double normal_viscous_stress = 1;
  double fluid_force = 1;
  double drag = 0;  ///< The coefficient of a term that the diagnosis does not know.
  bool transposes_advection = false;
  bool transposes_mesh_velocity_term = false;
  bool omits_transposed_gradient = false;
  bool takes_undeformed_gradient = false;
  bool takes_undeformed_divergence = false;
  bool omits_volume_change = false;
  bool omits_area_change = false;
  bool takes_fluid_force_per_undeformed_volume = false;
  bool takes_fluid_force_at_rest = false;

  double wall_density = 1;
  double wall_transverse_inertia = 1;
  double modulus = 1;
  double lame = 1;
  double wall_force = 1;
  double stress_at_rest = 0;  ///< A multiple of the shear modulus that is added to S.
  bool takes_small_strain = false;
  bool takes_left_strain = false;
  bool balances_second_piola = false;
  bool takes_logarithmic_law = false;
  bool linearises_volume = false;
  bool takes_wall_force_per_deformed_volume = false;

  double load = 1;
  double pressure_load = 1;
  bool loads_by_pressure_alone = false;
  bool loads_by_undeformed_normal = false;
  bool loads_by_step_before = false;

  bool uses_backward_euler = false;  ///< This is no mistake. The other scheme is BDF2.
};

struct SolvedInstant {
  double time;
  std::vector<FieldValues> fields;
};

/// Solves from rest for half a period, and returns the last few instants at these nodes. The wall
/// must follow the law of St Venant and Kirchhoff, or the incompressible neo-Hookean one, whose
/// pressure is then that of StressForm::b_minus_i.
std::vector<SolvedInstant> solve_with_habits(const Solution& exact, const SolverHabits& habits,
                                             const std::vector<Vec3>& nodes);

}  // namespace fsi_analytic
