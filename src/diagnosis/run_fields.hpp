// A run's fields, each joined over all its blocks, at the instants at which all of them are there.
#pragma once

#include "diagnosis/sampler.hpp"
#include "diagnosis/weak_form.hpp"
#include "norms/measurement.hpp"

namespace fsi_analytic {

/// Time derivatives come from differences over this many instants.
constexpr std::size_t instants_per_difference = 5;

/// One quantity at consecutive instants. Its sites are its nodes or centroids, which are deformed
/// in the fluid and undeformed in the solid.
struct History {
  Quantity quantity;
  std::vector<double> times;
  std::vector<std::vector<double>> values;
  std::vector<std::vector<Vec3>> sites;
};
using Histories = std::map<Quantity, History>;

class RunFields {
 public:
  /// The measurement must outlive the object.
  explicit RunFields(const Measurement& measurement);

  /// Returns the first of the instants from which a difference at this time is best taken, if the
  /// run has any around it.
  [[nodiscard]] std::optional<std::size_t> difference_start(double time) const;
  [[nodiscard]] bool can_difference() const { return !difference_starts_.empty(); }
  /// Returns whether read() can give the fields at this time.
  [[nodiscard]] bool can_read(double time) const;
  /// Reads the instants of a difference at this time, or the one instant there if the run has no
  /// differences. Refuses cells that are not those of the run's first instant.
  [[nodiscard]] Histories read(double time) const;
  [[nodiscard]] bool has(Quantity quantity) const { return samplers.contains(quantity); }

  const Run& run;
  std::vector<double> times;
  std::map<Quantity, Sampler> samplers;  ///< Their meshes have undeformed coordinates.
  RegionSpans spans;                     ///< A region's span is empty if its motion is lacking.
  /// For a pressure or the wall's velocity, this has its cell that contains each cell of the
  /// region's motion. A quantity that lies on other cells has no entry, and is not used.
  std::map<Quantity, std::vector<Index>> containing_cells;

 private:
  void add_samplers(const Snapshot& snapshot, const ErrorReport& report);
  [[nodiscard]] std::optional<std::size_t> instant_at(double time) const;
  void append_to(Histories& histories, std::size_t instant, DiscreteFields discrete,
                 double pressure_constant) const;

  std::vector<std::vector<CountedStep>> steps_;      ///< The steps that make each instant
  std::map<std::size_t, std::uint32_t> topologies_;  ///< That of each series at the first instant
  std::vector<std::size_t> difference_starts_;  ///< Each instant at which a difference can start
};

/// Instants must sample the shortest period three times, for differences to follow it at all.
double longest_gap(const Model& model);

}  // namespace fsi_analytic
