// A solver's results, put together for the weak form.
#pragma once

#include <map>
#include <optional>
#include <vector>

#include "diagnosis/sampler.hpp"
#include "diagnosis/weak_form.hpp"
#include "norms/measurement.hpp"

namespace fsi_analytic {

/// One quantity at one instant, on all its cells.
struct WholeField {
  std::vector<double> values;
  std::vector<Vec3>
      sites;  ///< Its nodes or centroids: deformed in the fluid, undeformed in the solid
};

struct RunInstant {
  double time;
  std::map<Quantity, WholeField> fields;
};

/// The instants of a run at which all its fields are there, and the cells of each field.
class RunFields {
 public:
  /// The measurement must outlive the object.
  explicit RunFields(const Measurement& measurement);

  [[nodiscard]] const std::vector<double>& times() const { return times_; }
  /// None if its cells are not those of the first instant.
  [[nodiscard]] std::optional<RunInstant> read(std::size_t instant) const;
  [[nodiscard]] bool has(Quantity quantity) const { return samplers_.contains(quantity); }
  /// On undeformed coordinates.
  [[nodiscard]] const Sampler& sampler(Quantity quantity) const { return samplers_.at(quantity); }
  [[nodiscard]] RegionSpan span(Quantity quantity) const;

 private:
  void add_samplers(const Snapshot& snapshot);
  [[nodiscard]] std::vector<Vec3> positions_now(const DiscreteFields& discrete) const;

  const Run* result_;
  std::vector<double> times_;
  std::vector<std::vector<CountedStep>> steps_;      ///< By instant
  std::map<std::size_t, std::uint32_t> topologies_;  ///< By series
  std::map<Quantity, Sampler> samplers_;
};

}  // namespace fsi_analytic
