// From a solver's files to a verdict, for the commands that measure.
#pragma once

#include <memory>
#include <string>
#include <vector>

#include "arguments.hpp"
#include "convergence/study.hpp"
#include "error_arguments.hpp"
#include "norms/run_errors.hpp"
#include "outputs.hpp"

namespace fsi_analytic {

struct MeasuredRun {
  Measurement measurement;
  std::shared_ptr<const Result> result;  ///< Null for a stored report
};

/// With its hints.
MeasuredRun measure(const std::vector<Path>& files, const std::string& name,
                    const LoadedCase& loaded, const ErrorOptions& options, Context& context);

/// What the commands that look at one run share.
struct OneRunArguments {
  CaseArguments source;
  std::vector<std::string> results;
  ErrorArguments reading;
  Outputs outputs;
};

/// The case counts among the run's sources, and a report that would replace one is refused.
MeasuredRun measure(const OneRunArguments& arguments, const LoadedCase& loaded, Context& context);

/// --expect, --tolerance and --floor.
void add_verdict_options(Command& command, StudyOptions& options);

/// The verdict and its reach; and if it is a failure, the diagnosis of the finest runs.
Study judge(const std::vector<MeasuredRun>& runs, const LoadedCase& loaded,
            const StudyOptions& options);

}  // namespace fsi_analytic
