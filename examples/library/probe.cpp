// Prints, for the tube in the given case file: the fluid's axial velocity, and in the solid the
// pressure, the axial traction and the Piola stress's zx entry.
#include <fsi_analytic/case.hpp>
#include <iostream>

int main(int argc, char** argv) {
  namespace fsi = fsi_analytic;
  try {
    const fsi::Solution exact(fsi::load_case(argc > 1 ? argv[1] : "case.json").parameters);
    const fsi::Vec3 in_wall{0.8, 0, 0.5};
    const double t = 0.3;
    std::cout.precision(17);
    std::cout << exact.fluid().velocity({0.2, 0, 0.5}, t)[2] << '\n'
              << exact.solid().pressure(in_wall, t) << '\n'
              << exact.solid().traction(in_wall, {0, 0, 1}, t)[2] << '\n'
              << exact.solid().piola_stress(in_wall, t)[6] << '\n';
  } catch (const fsi::InputError& error) {
    std::cerr << error.what() << '\n';
    return 2;
  }
}
