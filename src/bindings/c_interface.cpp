#include "fsi_analytic/case.hpp"
#include "fsi_analytic/fsi_analytic.h"
#include "solution/model.hpp"
#include "support/names.hpp"
#include "support/text.hpp"

struct fsia_case {  // NOLINT(readability-identifier-naming): C's conventions
  explicit fsia_case(fsi_analytic::Case given)
      : description(std::move(given)),
        solution(description.parameters),
        json(to_json(description)),
        warnings(fsi_analytic::join(solution.warnings(), "\n")) {}

  fsi_analytic::Case description;
  fsi_analytic::Solution solution;
  fsi_analytic::Conventions conventions;
  std::string json;
  std::string warnings;
};

namespace fsi_analytic {
namespace {

static_assert(slot(Field::piola_stress) == FSIA_PIOLA_STRESS && slot(StressForm::b) == FSIA_B);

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

RegionSolution region_of(const fsia_case* handle, int region, int dimension) {
  const Placement& placement = given(handle, "the case")->solution.model().placement;
  if (dimension != 2 && dimension != 3) refuse("points have 2 or 3 coordinates, not {}", dimension);
  if (dimension == 2 && !placement.is_channel_in_xy())
    refuse("points need 3 coordinates, since this case is not a channel in the xy-plane");
  return handle->solution.region(enumerator(region, Region::solid, "region"), handle->conventions);
}

/// Calls `action(first, size)` for blocks that are small enough to copy, and at least once.
template <class Action>
void in_blocks(std::size_t count, Action action) {
  constexpr std::size_t block = 4096;
  for (std::size_t first = 0; first == 0 || first < count; first += block)
    action(first, std::min(block, count - first));
}

std::vector<Vec3> vectors(const double* numbers, std::string_view what, int dimension,
                          std::size_t first, std::size_t size) {
  std::vector<Vec3> result(size);
  for (std::size_t i = 0; i < size; ++i)
    std::copy_n(given(numbers, what) + dimension * (first + i), dimension, result[i].begin());
  return result;
}

/// Stores the values of points `first` and on, without their z components if `dimension` is 2.
void store(std::span<const double> values, std::size_t width, int dimension, std::size_t first,
           double* target) {
  if (values.empty()) return;
  std::vector<std::size_t> kept;
  for (std::size_t k = 0; k < width; ++k) {
    if (dimension == 3 || (k % 3 < 2 && k / 3 < 2)) kept.push_back(k);
  }
  double* out = given(target, "the values") + first * kept.size();
  for (std::size_t start = 0; start < values.size(); start += width) {
    for (const std::size_t k : kept) *out++ = values[start + k];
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
    copy.conventions = {enumerator(frame, Frame::current, "frame"),
                        enumerator(stress_form, StressForm::b, "stress form")};
    return copy;
  });
}

void fsia_free(fsia_case* handle) { delete handle; }

int fsia_evaluate(const fsia_case* handle, int region, int field, int dimension, size_t count,
                  const double* points, double time, double* values) {
  return guarded([&] {
    const RegionSolution exact = region_of(handle, region, dimension);
    const Field which = enumerator(field, Field::piola_stress, "field");
    std::vector<double> block;
    in_blocks(count, [&](std::size_t first, std::size_t size) {
      block.resize(size * components(which));
      exact.evaluate(which, vectors(points, "the points", dimension, first, size), time, block);
      store(block, components(which), dimension, first, values);
    });
  });
}

int fsia_traction(const fsia_case* handle, int region, int dimension, size_t count,
                  const double* points, const double* normals, double time, double* values) {
  return guarded([&] {
    const RegionSolution exact = region_of(handle, region, dimension);
    in_blocks(count, [&](std::size_t first, std::size_t size) {
      std::vector<Vec3> block(size);
      exact.traction(vectors(points, "the points", dimension, first, size),
                     vectors(normals, "the normals", dimension, first, size), time, block);
      store(flat(block), 3, dimension, first, values);
    });
  });
}

int fsia_components(int field, int dimension) {
  if (field < 0 || field > FSIA_PIOLA_STRESS || dimension < 2 || dimension > 3) return 0;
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
