// The part that we play in a coupling: which region, which data, and in which scheme.
#pragma once

#include "case/loaded_case.hpp"
#include "coupling/configuration.hpp"

namespace fsi_analytic {

/// What the values at a vertex mean. The first three are the fluid's load on the wall.
enum class DataKind {
  force,
  stress,          ///< Per deformed area
  nominal_stress,  ///< Per undeformed area
  displacement,
  increment,  ///< The displacement's change since the time window's start
  velocity,
};

inline bool is_load(DataKind kind) { return kind <= DataKind::nominal_stress; }

/// Data that go from one participant to the other.
struct DataFlow {
  [[nodiscard]] bool is_mapped_by(std::string_view method) const;
  /// Whether a mapping keeps the sum of values that are no forces, or fails to keep that of forces.
  [[nodiscard]] bool has_wrong_constraint() const;
  /// A sentence on that, without its full stop.
  [[nodiscard]] std::string describe_wrong_constraint() const;

  std::string data;
  std::string mesh;  ///< Our own
  DataKind kind;
  std::vector<PreciceConfiguration::Mapping> mappings;  ///< Those of either participant
  bool is_changed_by_action = false;
  bool is_initialised = false;
  int samples = 1;  ///< The instants in a window from which preCICE interpolates in time
};

/// What the user says where the data's names do not tell.
struct RoleChoices {
  std::string participant;
  std::optional<Region> region;
  std::optional<DataKind> load;
  std::optional<DataKind> motion;
};

struct Role {
  /// Refuses, with the cause, a participant that we cannot play.
  Role(const PreciceConfiguration& configuration, const RoleChoices& choices);

  /// Whether the partner waits for our data of a window before it computes that window.
  [[nodiscard]] bool goes_first() const {
    return scheme.is_serial() && scheme.participants[0] == name;
  }
  /// Whether the partner computes each window with our data of the window before.
  [[nodiscard]] bool partner_lags() const { return !scheme.is_implicit() && !goes_first(); }
  /// Whether each window is computed often enough, and with unchanged data, to test checkpoints.
  [[nodiscard]] bool repeats_windows() const {
    return scheme.is_implicit() && scheme.acceleration.empty() &&
           scheme.min_iterations >= iterations_to_test_checkpoints;
  }
  /// The flow that we read, and then those that we write.
  [[nodiscard]] std::vector<DataFlow> flows() const;

  std::string name;
  std::string partner;
  Region region;
  int dimensions;
  std::vector<std::string> meshes;
  DataFlow read;
  std::vector<DataFlow> written;
  std::vector<std::string> ignored;         ///< Other data that we could read
  std::vector<std::string> python_modules;  ///< preCICE runs these in our process.
  PreciceConfiguration::Scheme scheme;
  PreciceConfiguration::Connection connection;
};

}  // namespace fsi_analytic
