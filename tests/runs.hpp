// Made-up runs with known errors, for the tests of verdicts and reports.
#pragma once

#include <cmath>

#include "meshes.hpp"
#include "verification/verification.hpp"

namespace fsi_analytic {

using Runs = std::vector<ErrorReport>;

/// Over the whole of test_channel(), with these relative errors of the velocity. h halves from 0.4.
inline Runs runs_with(const std::vector<double>& errors) {
  Runs runs;
  for (const double error : errors) {
    const double h = std::ldexp(0.4, -static_cast<int>(runs.size()));
    ErrorReport run{.name = fmt::format("run{}", runs.size()),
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

inline LoadedCase loaded_case(const Case& description) {
  return {description, Solution(description.parameters)};
}

/// With an order of 3 expected of the velocity.
inline Verification judged(const Runs& runs, bool strict = false,
                           const std::vector<std::string>& overrides = {},
                           const std::vector<Expectation>& expectations = {
                               parse_expectation("fluid.velocity=3")}) {
  std::vector<Measurement> stored(runs.size());
  for (std::size_t i = 0; i < runs.size(); ++i) stored[i].report = runs[i];
  return judge(loaded_case(test_channel(overrides)), stored,
               {.expectations = expectations, .strict = strict});
}

}  // namespace fsi_analytic
