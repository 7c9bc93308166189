// A run's fields, each joined over all its blocks, at the instants at which all of them are there.
#pragma once

#include "diagnosis/sampler.hpp"
#include "diagnosis/weak_form.hpp"
#include "norms/measurement.hpp"

namespace fsi_analytic {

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

  /// Reads consecutive instants. Returns nothing if their cells are not those of the run's first.
  [[nodiscard]] std::optional<Histories> read(std::size_t first, std::size_t count) const;
  [[nodiscard]] bool has(Quantity quantity) const { return samplers.contains(quantity); }

  const Run& run;
  std::vector<double> times;
  std::map<Quantity, Sampler> samplers;  ///< Their meshes have undeformed coordinates.
  std::array<RegionSpan, 2> spans;       ///< A region's span is empty if its motion is lacking.
  /// For a pressure or the wall's velocity, this has its cell in the place of each cell of the
  /// region's motion. A quantity that lies on other cells has no entry, and is not used.
  std::map<Quantity, std::vector<Index>> matching_cells;

 private:
  void add_samplers(const Snapshot& snapshot);
  void append_to(Histories& histories, std::size_t instant, DiscreteFields discrete) const;

  std::vector<std::vector<CountedStep>> steps_;      ///< The steps that make each instant
  std::map<std::size_t, std::uint32_t> topologies_;  ///< That of each series at the first instant
};

}  // namespace fsi_analytic
