// One run of a solver, as the norms and the diagnosis see it. They do not know whether it lies in
// files (results/file_run.hpp) or in memory (run/array_run.hpp).
#pragma once

#include <map>
#include <memory>

#include "case/loaded_case.hpp"
#include "run/error_options.hpp"
#include "run/source.hpp"

namespace fsi_analytic {

/// Steps that hold the same fields. A run has several series if it writes its regions or its
/// fields separately.
struct RunSeries {
  std::string name;
  std::size_t steps = 0;
  std::vector<double> times;            ///< It is empty if only reading a step tells its time.
  std::shared_ptr<const RunMesh> mesh;  ///< The mesh of the first step.
  std::string origin_of_times;          ///< For people, such as "from the files' names".
  std::optional<double> counted_from;   ///< The time of step 0, if times follow from step numbers.
};

/// Where the values of each quantity stand.
using QuantitySources = std::map<Quantity, Source>;

/// Why a quantity is not measured, or not everywhere, although the run seems to hold it.
using Omissions = std::map<Quantity, std::string>;

/// One step of one series.
struct Snapshot {
  double time;
  std::string label;                    ///< It names the step in messages.
  std::shared_ptr<const RunMesh> mesh;  ///< The parts point into it.
  std::vector<DiscreteFields> parts;
  std::vector<Quantity> missing;  ///< Other steps of the series have these quantities.
  Omissions omissions;
  Warnings warnings;
  std::vector<std::string> files;  ///< Every file that was read for this step.
};

class Run {
 public:
  virtual ~Run() = default;

  [[nodiscard]] virtual const std::vector<RunSeries>& series() const = 0;
  [[nodiscard]] virtual const QuantitySources& quantities() const = 0;
  /// Several threads may read at once.
  [[nodiscard]] virtual Snapshot read(std::size_t series, std::size_t step) const = 0;
  [[nodiscard]] virtual Warnings warnings() const { return {}; }
  /// The files that are known to belong to the run without reading every step.
  [[nodiscard]] virtual std::vector<std::string> files() const { return {}; }

  [[nodiscard]] const Model& model() const { return loaded.model(); }

  /// Whether a series holds anything but the displacement of the fluid's mesh.
  [[nodiscard]] bool is_measured(std::size_t series) const {
    return std::ranges::any_of(quantities(), [&](const auto& entry) {
      return entry.first != Quantity::mesh_displacement && entry.second.series == series;
    });
  }

  /// Whether a region's nodes are taken at their deformed positions.
  [[nodiscard]] bool is_deformed(Region region) const {
    return options.frames[slot(region)] == Frame::current ||
           (region == Region::fluid && quantities().contains(Quantity::mesh_displacement));
  }

  /// Returns how much later than a step's own time the instant of a quantity is.
  [[nodiscard]] double shift_of(Quantity quantity) const {
    return options.shift_of(quantity).with_step(time_step);
  }

  const std::string name;
  const LoadedCase loaded;  ///< The case that the solver was to solve.
  /// These are the user's, together with those that the results have shown to be needed.
  ErrorOptions options;
  std::vector<std::string> assumptions;  ///< Sentences on what was taken for granted in reading.
  /// The solver's step if it is given, and otherwise the time between the first results.
  double time_step = options.times.dt.value_or(std::nan(""));

 protected:
  Run(std::string run_name, LoadedCase solved, ErrorOptions reading)
      : name(std::move(run_name)), loaded(std::move(solved)), options(std::move(reading)) {}
};

}  // namespace fsi_analytic
