// A solver's run: its files, what they hold, and the reading of one step.
#pragma once

#include "case/json.hpp"
#include "fsi_analytic/case.hpp"
#include "io/series.hpp"
#include "measure/matching.hpp"
#include "measure/observation.hpp"

namespace fsi_analytic {

struct ErrorOptions {
  DomainOptions domain;
  std::vector<std::string> fields;  ///< See match_fields().
  std::array<Frame, 2> frames{};    ///< Of the coordinates, by region
  StressForm stress_form = StressForm::deviatoric;
  double pressure_scale = 1;
  bool free_pressure = false;
  std::optional<double> dt;  ///< The solver's step; file number n is at t0 + n dt.
  std::optional<double> t0;
  std::optional<double> time;  ///< Measure this instant alone.
  std::optional<double> from;
  std::optional<double> to;
  double shift = 0;  ///< The file at t is compared with the solution at t + shift.
};

/// Those options that change the norms and are not at their defaults, by their names.
Json measuring_options(const ErrorOptions& options);

/// One step of one series.
struct Snapshot {
  double time;
  std::shared_ptr<const Layout> layout;
  std::vector<Observation> observations;
  Warnings warnings;
  std::vector<Path> sources;
};

class Result {
 public:
  /// Reads the first step of each series, to find its regions and fields.
  Result(const std::vector<Path>& paths, const Case& description, const Solution& solution,
         ErrorOptions options);

  [[nodiscard]] Snapshot read(std::size_t series, std::size_t step) const;
  /// Whether a region's nodes are taken at deformed positions.
  [[nodiscard]] bool is_deformed(Region region) const;

  [[nodiscard]] const Model& model() const { return solution_.model(); }
  [[nodiscard]] const Case& description() const { return description_; }
  [[nodiscard]] const ErrorOptions& options() const { return options_; }
  /// A series from which nothing is measured has no steps.
  [[nodiscard]] const std::vector<Series>& series() const { return series_; }
  [[nodiscard]] const Matches& matches() const { return matches_; }
  [[nodiscard]] const Warnings& warnings() const { return warnings_; }

 private:
  [[nodiscard]] Dataset load(const Step& step) const;

  [[nodiscard]] std::vector<Vec3> mesh_displacement(std::size_t series, std::size_t step,
                                                    const Piece& piece,
                                                    const std::vector<Mesh>& blocks) const;
  void place_nodes(Observation& observation, std::size_t series, std::size_t step,
                   const std::vector<Mesh>& blocks) const;

  Case description_;
  Solution solution_;
  ErrorOptions options_;
  std::vector<Series> series_;
  std::vector<Step> mesh_steps_;  ///< Of the series that has the fluid's mesh displacement
  std::vector<std::shared_ptr<const Layout>> layouts_;
  std::vector<std::vector<std::size_t>> field_counts_;  ///< In each series' first step, by piece
  Matches matches_;
  Warnings warnings_;
};

}  // namespace fsi_analytic
