// Groups of options that several commands take.
#pragma once

#include "command.hpp"
#include "domain/domain.hpp"
#include "formats/table.hpp"
#include "fsi_analytic/case.hpp"

namespace fsi_analytic {

struct LoadedCase {
  [[nodiscard]] const Model& model() const { return solution.model(); }

  Case description;
  Solution solution;
};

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

void add_scale_option(Command& command, double& scale);
void add_convention_options(Command& command, Conventions& conventions);
/// Adds to the fields that are there.
void add_fields_option(Command& command, std::vector<Field>& fields);
/// Where the case has one, the body force is always among the fields.
void add_body_force(std::vector<Field>& fields, const Parameters& parameters);
void add_encoding_option(Command& command, Encoding& encoding);
void add_region_option(Command& command, std::optional<Region>& region, const std::string& help);
void add_threads_option(Command& command);
void add_quiet_option(Command& command, Context& context);

/// A line on the regions' source, then one for each region with its boundaries.
std::string describe(const Domain& domain);

}  // namespace fsi_analytic
