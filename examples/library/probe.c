/* Prints the same four numbers as probe.cpp. */
#include <fsi_analytic/fsi_analytic.h>
#include <stdio.h>

int main(int argc, char** argv) {
  const double in_fluid[3] = {0.2, 0, 0.5}, in_wall[3] = {0.8, 0, 0.5}, normal[3] = {0, 0, 1};
  const double t = 0.3;
  double velocity[3], pressure, traction[3], piola[9];
  fsia_case* exact = NULL;
  const int failed = fsia_load(argc > 1 ? argv[1] : "case.json", &exact) ||
                     fsia_evaluate(exact, FSIA_FLUID, FSIA_VELOCITY, 3, 1, in_fluid, t, velocity) ||
                     fsia_evaluate(exact, FSIA_SOLID, FSIA_PRESSURE, 3, 1, in_wall, t, &pressure) ||
                     fsia_traction(exact, FSIA_SOLID, 3, 1, in_wall, normal, t, traction) ||
                     fsia_evaluate(exact, FSIA_SOLID, FSIA_PIOLA_STRESS, 3, 1, in_wall, t, piola);
  fsia_free(exact);
  if (failed) {
    fprintf(stderr, "%s\n", fsia_last_error());
    return 2;
  }
  printf("%.17g\n%.17g\n%.17g\n%.17g\n", velocity[2], pressure, traction[2], piola[6]);
  return 0;
}
