// Groups of options that several commands take.
#pragma once

#include "case/loaded_case.hpp"
#include "command.hpp"
#include "domain/domain.hpp"
#include "evaluate/mesh_file.hpp"

namespace fsi_analytic {

struct CaseArguments {
  /// The argument CASE, and --set.
  void add_to(Command& command);
  void add_set_option(Command& command);
  /// Prints the case's warnings.
  [[nodiscard]] LoadedCase load(const Context& context) const;

  std::string file;
  std::vector<std::string> overrides;
};

struct MeshArguments {
  /// --scale and the options that name regions.
  void add_to(Command& command);
  void add_boundary_option(Command& command);
  /// All files as the one block of the result.
  [[nodiscard]] Dataset read(const std::vector<std::string>& files) const;

  DomainOptions options;
};

void add_mesh_plan_options(Command& command, MeshPlan& plan);
void add_scale_option(Command& command, double& scale);
void add_convention_options(Command& command, Conventions& conventions);
void add_stress_form_option(Command& command, StressForm& form);
/// Adds to the fields that are there.
void add_fields_option(Command& command, std::vector<Field>& fields);
void add_encoding_option(Command& command, Encoding& encoding);
void add_region_option(Command& command, std::optional<Region>& region, const std::string& help);
void add_threads_option(Command& command);
void add_quiet_option(Command& command, Context& context);

/// A line on the regions' source, then one for each region with its boundaries.
std::string describe(const Domain& domain);

}  // namespace fsi_analytic
