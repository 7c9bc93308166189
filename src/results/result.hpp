// A solver's run: its files, what they hold, and the reading of one step.
#pragma once

#include "fsi_analytic/case.hpp"
#include "results/discrete_fields.hpp"
#include "results/error_options.hpp"
#include "results/inventory.hpp"
#include "results/matching.hpp"
#include "results/timeline.hpp"

namespace fsi_analytic {

/// Why a quantity is not measured, or not everywhere, though the files seem to hold it.
using Omissions = std::map<Quantity, std::string>;

/// One step of one series.
struct Snapshot {
  double time;
  std::shared_ptr<const ResultMesh> result_mesh;
  std::vector<DiscreteFields> parts;
  Warnings warnings;
  std::vector<Path> sources;
  std::vector<Quantity> missing;  ///< Only the first step may lack any.
  Omissions omissions;
};

class Result {
 public:
  /// Reads the first step of each series and a later one, to find its regions and fields.
  Result(const std::vector<Path>& paths, const Case& description, const Solution& solution,
         ErrorOptions options);

  [[nodiscard]] Snapshot read(std::size_t series, std::size_t step) const;
  /// Whether a region's nodes are taken at deformed positions.
  [[nodiscard]] bool is_deformed(Region region) const;

  /// Whether the interface may pass through the cells, so that each step has its own regions.
  [[nodiscard]] bool is_cut() const { return may_be_cut(options_.domain, model()); }

  [[nodiscard]] bool is_axisymmetric() const;
  [[nodiscard]] const Model& model() const { return solution_.model(); }
  [[nodiscard]] const Case& description() const { return description_; }
  [[nodiscard]] const ErrorOptions& options() const { return options_; }
  [[nodiscard]] const std::vector<Series>& series() const { return series_; }
  /// Whether any field of the series is.
  [[nodiscard]] bool is_measured(std::size_t series) const;
  [[nodiscard]] const Timeline& timeline(std::size_t series) const { return timelines_[series]; }
  [[nodiscard]] const Matches& matches() const { return matches_; }
  [[nodiscard]] const Warnings& warnings() const { return warnings_; }
  /// Those of each series' first step, which need not be measured.
  [[nodiscard]] const std::vector<Path>& first_sources() const { return first_sources_; }

 private:
  [[nodiscard]] Dataset load(const Step& step) const;
  [[nodiscard]] std::shared_ptr<const ResultMesh> divide(const Dataset& dataset, double time) const;
  void check_stress();
  [[nodiscard]] DiscreteFields fields_of(const Subdomain& subdomain, std::size_t series,
                                         double time, const Dataset& dataset) const;

  void require_moved(const DiscreteFields& discrete, std::size_t step) const;

  // These five are in field_presence.cpp.
  void survey_later_step(std::size_t series);
  void find_partial_fields();
  [[nodiscard]] bool is_missing(Quantity quantity, std::size_t series, std::size_t step) const;
  void require_fields(std::size_t series, std::size_t subdomain, const Dataset& dataset,
                      double time) const;
  void note_gaps(Snapshot& snapshot, std::size_t series, std::size_t step,
                 const Dataset& dataset) const;

  // These three are in node_positions.cpp.
  [[nodiscard]] std::optional<Dataset> load_at(std::size_t series, double time,
                                               std::size_t likely_step) const;
  [[nodiscard]] std::optional<std::vector<Vec3>> mesh_displacement(std::size_t series,
                                                                   std::size_t step,
                                                                   const Subdomain& subdomain,
                                                                   const Snapshot& snapshot,
                                                                   const Dataset& own) const;
  void place_nodes(DiscreteFields& discrete, std::size_t series, std::size_t step,
                   Snapshot& snapshot, const Dataset& dataset) const;

  Case description_;
  Solution solution_;
  ErrorOptions options_;
  mutable KnownMeshes known_meshes_;  ///< It changes only in the constructor.
  std::vector<Series> series_;
  std::vector<Timeline> timelines_;
  std::vector<std::shared_ptr<const ResultMesh>> meshes_;
  std::vector<Inventory> inventories_;
  std::vector<Path> first_sources_;
  Matches matches_;
  std::vector<Quantity> not_found_;  ///< Leaving out those that the user has turned off
  Omissions partial_fields_;
  Warnings warnings_;
};

}  // namespace fsi_analytic
