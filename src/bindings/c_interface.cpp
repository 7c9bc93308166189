#include "fsi_analytic/case.hpp"
#include "fsi_analytic/fsi_analytic.h"
#include "solution/model.hpp"
#include "support/names.hpp"
#include "support/text.hpp"

struct fsia_case {  // NOLINT(readability-identifier-naming): C's conventions
  explicit fsia_case(fsi_analytic::Case given)
      : description(std::move(given)),
        solution(description.parameters),
        regions{solution.fluid(), solution.solid()},
        json(to_json(description)),
        warnings(fsi_analytic::join(solution.warnings(), "\n")) {}

  fsi_analytic::Case description;
  fsi_analytic::Solution solution;
  std::array<fsi_analytic::RegionSolution, 2> regions;  ///< With the conventions
  std::string json;
  std::string warnings;
};

namespace fsi_analytic {
namespace {

static_assert(slot(Field::body_force) == FSIA_BODY_FORCE && slot(StressForm::b) == FSIA_B);

/// Of fixed size, so that reporting a failure cannot fail.
thread_local std::array<char, 2048> last_error{};

template <class Action>
int guarded(Action action) noexcept {
  const auto failed = [](const std::exception& error, int status) {
    last_error[std::string_view(error.what()).copy(last_error.data(), last_error.size() - 1)] = 0;
    return status;
  };
  try {
    action();
    return FSIA_OK;
  } catch (const InputError& error) {
    return failed(error, FSIA_BAD_INPUT);
  } catch (const std::exception& error) {
    return failed(error, FSIA_FAILED);
  }
}

template <class Value>
Value* given(Value* pointer, std::string_view what) {
  if (pointer == nullptr) refuse("the pointer to {} is null", what);
  return pointer;
}

template <class Enum>
Enum enumerator(int value, Enum last, std::string_view what) {
  if (value < 0 || value > static_cast<int>(last))
    refuse("the {} is {}; it must be from 0 to {}", what, value, slot(last));
  return static_cast<Enum>(value);
}

template <class Make>
int create(fsia_case** result, Make make) noexcept {
  return guarded([&] {
    *given(result, "the result") = nullptr;
    *result = new fsia_case(make());  // NOLINT(bugprone-unhandled-exception-at-new): guarded
  });
}

const RegionSolution& region_of(const fsia_case* handle, int region, int dimension) {
  const Placement& placement = given(handle, "the case")->solution.model().placement;
  if (dimension != 2 && dimension != 3) refuse("points have 2 or 3 coordinates, not {}", dimension);
  if (dimension == 2 && !placement.is_channel_in_xy())
    refuse("points need 3 coordinates, since this case is not a channel in the xy-plane");
  return handle->regions[slot(enumerator(region, Region::solid, "region"))];
}

/// Points are copied in blocks on the stack, since solvers also call for one point at a time.
constexpr std::size_t block_size = PointBlock::capacity;
using VectorBlock = std::array<Vec3, block_size>;

/// Calls `action(first, size)` for each block, and at least once.
template <class Action>
void in_blocks(std::size_t count, Action action) {
  for (std::size_t first = 0; first == 0 || first < count; first += block_size)
    action(first, std::min(block_size, count - first));
}

std::span<const Vec3> vectors(const double* numbers, std::string_view what, int dimension,
                              std::size_t first, std::size_t size, VectorBlock& room) {
  for (std::size_t i = 0; i < size; ++i) {
    const double* const x = given(numbers, what) + dimension * (first + i);
    room[i] = {x[0], x[1], dimension == 3 ? x[2] : 0};
  }
  return std::span(room).first(size);
}

/// Stores the values of points `first` and on, without their z components if `dimension` is 2.
void store(std::span<const double> values, Field field, int dimension, std::size_t first,
           double* target) {
  if (values.empty()) return;
  const std::size_t width = components(field);
  double* out =
      given(target, "the values") + first * fsia_components(static_cast<int>(field), dimension);
  for (std::size_t start = 0; start < values.size(); start += width) {
    for (std::size_t k = 0; k < width; ++k) {
      if (dimension == 3 || (k % 3 < 2 && k / 3 < 2)) *out++ = values[start + k];
    }
  }
}

}  // namespace
}  // namespace fsi_analytic

using namespace fsi_analytic;

int fsia_load(const char* path, fsia_case** result) {
  return create(result, [&] {
    const Case description = load_case(given(path, "the path"));
    return concerning(path, [&] { return fsia_case(description); });
  });
}

int fsia_parse(const char* json, fsia_case** result) {
  return create(result, [&] { return fsia_case(parse_case(given(json, "the text"))); });
}

int fsia_with_conventions(const fsia_case* source, int frame, int stress_form, fsia_case** result) {
  return create(result, [&] {
    fsia_case copy = *given(source, "the case");
    const Conventions conventions{enumerator(frame, Frame::current, "frame"),
                                  enumerator(stress_form, StressForm::b, "stress form")};
    copy.regions = {copy.solution.fluid(conventions), copy.solution.solid(conventions)};
    return copy;
  });
}

void fsia_free(fsia_case* handle) { delete handle; }

int fsia_evaluate(const fsia_case* handle, int region, int field, int dimension, size_t count,
                  const double* points, double time, double* values) {
  return guarded([&] {
    const RegionSolution& exact = region_of(handle, region, dimension);
    const Field which = enumerator(field, Field::body_force, "field");
    VectorBlock positions;
    std::array<double, 9 * block_size> room;
    in_blocks(count, [&](std::size_t first, std::size_t size) {
      const auto block = std::span(room).first(size * components(which));
      exact.evaluate(which, vectors(points, "the points", dimension, first, size, positions), time,
                     block);
      store(block, which, dimension, first, values);
    });
  });
}

int fsia_traction(const fsia_case* handle, int region, int dimension, size_t count,
                  const double* points, const double* normals, double time, double* values) {
  return guarded([&] {
    const RegionSolution& exact = region_of(handle, region, dimension);
    in_blocks(count, [&](std::size_t first, std::size_t size) {
      VectorBlock positions;
      VectorBlock directions;
      VectorBlock room;
      const auto block = std::span(room).first(size);
      exact.traction(vectors(points, "the points", dimension, first, size, positions),
                     vectors(normals, "the normals", dimension, first, size, directions), time,
                     block);
      store(flat(block), Field::body_force, dimension, first, values);  // Any vector
    });
  });
}

int fsia_components(int field, int dimension) {
  if (field < 0 || field > FSIA_BODY_FORCE || dimension < 2 || dimension > 3) return 0;
  const std::size_t full = components(static_cast<Field>(field));
  return full == 1 ? 1 : dimension * (full == 3 ? 1 : dimension);
}

const char* fsia_json(const fsia_case* handle) {
  return handle == nullptr ? nullptr : handle->json.c_str();
}

const char* fsia_warnings(const fsia_case* handle) {
  return handle == nullptr ? nullptr : handle->warnings.c_str();
}

const double* fsia_times(const fsia_case* handle, size_t* count) {
  if (count != nullptr) *count = handle == nullptr ? 0 : handle->description.times.size();
  return handle == nullptr ? nullptr : handle->description.times.data();
}

const char* fsia_last_error(void) { return last_error.data(); }

const char* fsia_version(void) { return FSI_ANALYTIC_VERSION; }
