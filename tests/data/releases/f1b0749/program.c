/* Uses all of the release's C interface. This file never changes. */
#include <fsi_analytic/fsi_analytic.h>
#include <stdio.h>

static int print(const fsia_case* exact, int region, int field, int component) {
  const double point[] = {0.5, region == FSIA_FLUID ? 0.2 : 1.1};
  double values[4];
  if (fsia_evaluate(exact, region, field, 2, 1, point, 0.3, values) != FSIA_OK) return 1;
  return printf("%.17g\n", values[component]) < 0;
}

int main(int argc, char** argv) {
  /* Compiled programs hold these numbers. */
  const int numbers[] = {FSIA_OK,
                         FSIA_SOLID,
                         FSIA_B,
                         FSIA_FAILED,
                         FSIA_VELOCITY_GRADIENT,
                         FSIA_DISPLACEMENT_GRADIENT,
                         FSIA_PRESSURE_GRADIENT,
                         FSIA_STRESS,
                         FSIA_PIOLA_STRESS};
  const double point[] = {0.5, 1.1};
  const double normal[] = {0, 1};
  double traction[2];
  fsia_case* loaded = NULL;
  fsia_case* parsed = NULL;
  fsia_case* exact = NULL;
  size_t count = 0;
  int wrong = argc != 2 || fsia_load(argv[1], &loaded) != FSIA_OK;
  for (int i = 0; i < 9; ++i) wrong |= numbers[i] != i;
  wrong |= FSIA_CURRENT != 1 || FSIA_B_MINUS_I != 1;
  wrong |= fsia_parse("{", &parsed) != FSIA_BAD_INPUT || *fsia_last_error() == 0;
  wrong |= fsia_parse(fsia_json(loaded), &parsed);
  wrong |= fsia_with_conventions(parsed, FSIA_REFERENCE, FSIA_DEVIATORIC, &exact);
  wrong |= fsia_times(exact, &count)[0] != 0 || count != 3 || *fsia_warnings(exact) != 0;
  wrong |= fsia_components(FSIA_STRESS, 2) != 4 || *fsia_version() == 0;
  wrong |= print(exact, FSIA_FLUID, FSIA_VELOCITY, 0);
  wrong |= print(exact, FSIA_FLUID, FSIA_DISPLACEMENT, 0);
  wrong |= print(exact, FSIA_FLUID, FSIA_PRESSURE, 0);
  wrong |= print(exact, FSIA_FLUID, FSIA_ACCELERATION, 0);
  wrong |= print(exact, FSIA_FLUID, FSIA_VELOCITY_GRADIENT, 1);
  wrong |= print(exact, FSIA_SOLID, FSIA_DISPLACEMENT_GRADIENT, 1);
  wrong |= print(exact, FSIA_SOLID, FSIA_PIOLA_STRESS, 2);
  wrong |= fsia_traction(exact, FSIA_SOLID, 2, 1, point, normal, 0.3, traction);
  printf("%.17g\n", traction[0]);
  fsia_free(loaded);
  fsia_free(parsed);
  fsia_free(exact);
  return wrong;
}
