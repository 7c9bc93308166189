/* The C interface to the exact solutions. docs/library.md has examples.
 *
 * A case never changes once it is made, so any number of threads may use it at once. A function
 * that returns a status gives FSIA_OK, or else leaves a message for fsia_last_error(). */
#ifndef FSI_ANALYTIC_H
#define FSI_ANALYTIC_H

#include <stddef.h>

#ifdef __cplusplus
extern "C" {
#endif

/* NOLINTBEGIN(readability-identifier-naming): C's conventions */
typedef struct fsia_case fsia_case;

enum fsia_status { FSIA_OK = 0, FSIA_BAD_INPUT = 2, FSIA_FAILED = 3 };
enum fsia_region { FSIA_FLUID, FSIA_SOLID };
enum fsia_frame { FSIA_REFERENCE, FSIA_CURRENT };
enum fsia_stress_form { FSIA_DEVIATORIC, FSIA_B_MINUS_I, FSIA_B };
enum fsia_field {
  FSIA_VELOCITY,
  FSIA_DISPLACEMENT,
  FSIA_PRESSURE,
  FSIA_ACCELERATION,
  FSIA_VELOCITY_GRADIENT,
  FSIA_DISPLACEMENT_GRADIENT,
  FSIA_PRESSURE_GRADIENT,
  FSIA_STRESS,
  FSIA_PIOLA_STRESS,
  FSIA_BODY_FORCE
};
/* NOLINTEND(readability-identifier-naming) */

/* From a case file, or from its text. On failure `*result` is NULL. */
int fsia_load(const char* path, fsia_case** result);
int fsia_parse(const char* json, fsia_case** result);

/* A new case like `source`, with other conventions than FSIA_REFERENCE and FSIA_DEVIATORIC. */
int fsia_with_conventions(const fsia_case* source, int frame, int stress_form, fsia_case** result);

/* Does nothing with NULL. */
void fsia_free(fsia_case* handle);

/* `points` holds `dimension` coordinates for each of `count` points. The dimension is 3, or 2 for a
 * channel in the xy-plane. `values` gets fsia_components() numbers for each point, tensors row by
 * row. After a failure they are not to be used. */
int fsia_evaluate(const fsia_case* handle, int region, int field, int dimension, size_t count,
                  const double* points, double time, double* values);

/* The first Piola-Kirchhoff stress times each normal, which is used as given. */
int fsia_traction(const fsia_case* handle, int region, int dimension, size_t count,
                  const double* points, const double* normals, double time, double* values);

/* 1, `dimension` or its square; 0 if there is no such field or dimension. */
int fsia_components(int field, int dimension);

/* These three live as long as the case, and give NULL for NULL. */
const char* fsia_json(const fsia_case* handle);     /* With every default filled in */
const char* fsia_warnings(const fsia_case* handle); /* One to a line; mostly empty */
const double* fsia_times(const fsia_case* handle, size_t* count);

/* This thread's latest failure, in UTF-8. The text lives until its next one. */
const char* fsia_last_error(void);

const char* fsia_version(void);

#ifdef __cplusplus
}
#endif

#endif
