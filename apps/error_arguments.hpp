// The options that `error` and `converge` share: how to read a solver's files.
#pragma once

#include "arguments.hpp"
#include "results/result.hpp"

namespace fsi_analytic {

struct ErrorArguments {
  /// All but --dt, which the two commands take differently.
  void add_to(Command& command);
  [[nodiscard]] ErrorOptions resolved() const;

  MeshArguments mesh;
  ErrorOptions options;
  Conventions conventions;
  std::array<std::optional<Frame>, 2> frames;  ///< By region
};

/// A line for each quantity that was found.
std::string describe_matches(const Result& result);

}  // namespace fsi_analytic
