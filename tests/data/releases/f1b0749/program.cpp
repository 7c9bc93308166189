// Uses all of the release's C++ interface, with members given by position. This file never changes.
#include <cstdio>
#include <fsi_analytic/case.hpp>

using namespace fsi_analytic;

static_assert(static_cast<int>(Law::neo_hookean) == 1 && static_cast<int>(Frame::current) == 1 &&
              static_cast<int>(StressForm::b) == 2 && static_cast<int>(Field::piola_stress) == 8);

int main(int /*argc*/, char** argv) {
  const Parameters parameters{2, Geometry{1, 1, 1.2, Vec3{}, Vec3{1, 0, 0}, Vec3{0, 1, 0}},
                              Fluid{true, 1, 0.01}, Solid{Law::neo_hookean, true, 1, 0.1},
                              PressureGradient{1.024, {Harmonic{1, 1, 0.25}, Harmonic{2, 0.5, 0}}}};
  const Case loaded = load_case(argv[1], {"description=text"});
  const Case own = parse_case(to_json(Case{parameters, loaded.times, loaded.description}));
  bool wrong = to_json(own) != to_json(loaded);
  try {
    const Solution empty{Parameters{}};
    wrong = true;
  } catch (const InputError& error) {
    wrong |= *error.what() == 0;
  }

  const Solution exact(parameters);
  const RegionSolution fluid = exact.fluid(Conventions{Frame::reference, StressForm::b_minus_i});
  const RegionSolution solid = exact.solid();
  const Vec3 x{0.5, 0.2, 0};
  const Vec3 y{0.5, 1.1, 0};
  const Vec3 normal{0, 1, 0};
  Tensor stress{};
  Vec3 traction{};
  exact.region(Region::solid).evaluate(Field::stress, {&y, 1}, 0.3, stress);
  solid.traction({&y, 1}, {&normal, 1}, 0.3, {&traction, 1});
  wrong |= stress != solid.stress(y, 0.3) || traction != solid.traction(y, normal, 0.3);
  wrong |= fluid.pressure_gradient(x, 0.3)[1] != 0 || components(Field::velocity) != 3;
  wrong |= exact.parameters().solid.shear_modulus != 0.1 || !exact.warnings().empty();
  for (const double value :
       {fluid.velocity(x, 0.3)[0], fluid.displacement(x, 0.3)[0], fluid.pressure(x, 0.3),
        fluid.acceleration(x, 0.3)[0], fluid.velocity_gradient(x, 0.3)[1],
        solid.displacement_gradient(y, 0.3)[1], solid.piola_stress(y, 0.3)[3], traction[0]})
    std::printf("%.17g\n", value);
  return wrong ? 1 : 0;
}
