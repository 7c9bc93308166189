// The arguments that `error`, `diagnose`, `converge` and `study` share.
#pragma once

#include "arguments.hpp"
#include "outputs.hpp"
#include "verification/verification.hpp"

namespace fsi_analytic {

/// How to read a solver's files.
struct ErrorArguments {
  /// Adds all options but --dt, which the commands take differently.
  void add_to(Command& command);
  [[nodiscard]] ErrorOptions resolved() const;

  MeshArguments mesh;
  ErrorOptions options;
  std::optional<Frame> frame;
  std::array<std::optional<Frame>, 2> frames;  ///< Each region's own, which goes before --frame.
};

/// The arguments of a command that looks at one run.
struct OneRunArguments {
  /// Loads the case and measures the run. A report that would replace one of its files is refused.
  [[nodiscard]] Measurement measure(Context& context) const;

  CaseArguments source;
  std::vector<std::string> results;
  ErrorArguments reading;
  Outputs outputs;
};

/// Adds --expect, --tolerance and --floor.
void add_verdict_options(Command& command, VerdictOptions& options);

}  // namespace fsi_analytic
