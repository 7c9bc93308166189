// Short ways to refuse input and to collect warnings.
#pragma once

#include <fmt/format.h>

#include <algorithm>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "fsi_analytic/core.hpp"

namespace fsi_analytic {

using Warnings = std::vector<std::string>;

/// Each warning stands once.
inline void add_to(Warnings& warnings, const Warnings& more) {
  for (const std::string& warning : more) {
    if (std::ranges::count(warnings, warning) == 0) warnings.push_back(warning);
  }
}

/// A file cannot be read because it holds NaN or infinity.
struct NotFinite : InputError {
  using InputError::InputError;
};

/// A sound file has no cells, or none where anything can be measured.
struct NothingToMeasure : InputError {
  using InputError::InputError;
};

/// A solver's result is at fault, and cannot even be measured.
struct FailedCheck : std::runtime_error {
  using std::runtime_error::runtime_error;
};

template <class... Args>
[[noreturn]] void refuse(fmt::format_string<Args...> message, Args&&... args) {
  throw InputError(fmt::format(message, std::forward<Args>(args)...));
}

/// Runs `action`, and puts the name of a file or item before any refusal that it throws.
template <class Action>
decltype(auto) concerning(std::string_view subject, Action&& action) {
  try {
    return action();
  } catch (InputError& error) {
    error = InputError(fmt::format("{}: {}", subject, error.what()));
    throw;  // Keeps its type.
  }
}

}  // namespace fsi_analytic
