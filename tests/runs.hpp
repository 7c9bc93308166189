// Made-up runs with known errors, for the tests of verdicts and reports.
#pragma once

#include <cmath>

#include "convergence/study.hpp"
#include "meshes.hpp"

namespace fsi_analytic {

using Runs = std::vector<ErrorReport>;

/// Over the whole of test_channel(), with these relative errors of the velocity. h halves from 0.4.
inline Runs runs_with(const std::vector<double>& errors) {
  Runs runs;
  for (const double error : errors) {
    const double h = std::ldexp(0.4, -static_cast<int>(runs.size()));
    ErrorReport run{.name = fmt::format("run{}", runs.size()),
                    .has_all_options = true,
                    .h = h,
                    .dt = 0.032,
                    .spacing = 0.032,
                    .from = 0,
                    .to = 1.024};
    run.errors[Quantity::fluid_velocity] = {
        .norms = {{2 * error, no_value, no_value}, {error, no_value, no_value}},
        .h = h,
        .degree = 2,
        .scaled = error};
    runs.push_back(std::move(run));
  }
  return runs;
}

/// Of order 3.
inline Runs sound_runs() { return runs_with({6.4e-3, 8e-4, 1e-4}); }

/// With an order of 3 expected of the velocity.
inline Study judged(Runs runs, bool strict = false,
                    const std::vector<std::string>& overrides = {}) {
  const Case description = test_channel(overrides);
  return make_study(std::move(runs), outline_of(Model(description.parameters), description.times),
                    {.expectations = {parse_expectation("fluid.velocity=3")}, .strict = strict});
}

}  // namespace fsi_analytic
