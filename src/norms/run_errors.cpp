#include "norms/run_errors.hpp"

#include <numeric>
#include <set>

#include "norms/quantity_total.hpp"
#include "norms/step_errors.hpp"
#include "results/coverage.hpp"
#include "results/window.hpp"
#include "support/names.hpp"
#include "support/same_time.hpp"

namespace fsi_analytic {
namespace {

struct Record {
  MeasuredStep where;
  double weight;
  StepErrors errors;
};

/// The hints look at about this many instants.
constexpr std::size_t probed_instants = 12;

class Run {
 public:
  explicit Run(const Result& result)
      : result_(result), options_(result.options()), windows_(result.series().size()) {}

  void measure(Ranks& ranks, const Progress& progress) {
    std::vector<bool> probed;
    for (std::size_t series = 0; series < windows_.size(); ++series) {
      const std::vector<std::size_t> steps = steps_to_read(series);
      for (std::size_t i = 0; i < steps.size(); ++i) {
        records_.push_back({{series, steps[i], 0, 0}, 0, {}});
        probed.push_back((steps.size() - 1 - i) % (steps.size() / probed_instants + 1) == 0);
      }
    }
    const auto task = [&](std::size_t i) {
      return pack(
          measure_step(result_, records_[i].where.series, records_[i].where.step, probed[i]));
    };
    std::vector<std::string> packed = ranks.share(records_.size(), task, progress);
    for (std::size_t i = 0; i < packed.size(); ++i) {
      records_[i].errors = unpack(std::exchange(packed[i], {}));
      records_[i].where.time = records_[i].errors.time;
      measurement_.sources.insert(measurement_.sources.end(), records_[i].errors.sources.begin(),
                                  records_[i].errors.sources.end());
    }
    for (std::size_t series = 0; series < windows_.size(); ++series) weigh(series);
    std::erase_if(records_, [](const Record& record) { return std::isnan(record.weight); });
    align_times();
    if (options_.free_pressure) free_pressure();
  }

  Measurement finish() {
    ErrorReport& report = measurement_.report;
    report.parameters = parse_json(to_json(Case{result_.model().parameters, {}, {}}));
    report.options = measuring_options(options_);
    report.has_all_options = true;
    report.warnings.insert(report.warnings.begin(), result_.warnings().begin(),
                           result_.warnings().end());
    for (const Record& record : records_) {
      measurement_.steps.push_back(record.where);
      add_to(report.warnings, record.errors.warnings);
    }
    for (const auto& [quantity, source] : result_.matches()) {
      if (quantity != Quantity::mesh_displacement) add_quantity(quantity, source);
    }
    report.h = report.errors.begin()->second.h;
    return std::move(measurement_);
  }

 private:
  [[nodiscard]] Window window_of(std::size_t series, const std::vector<double>& times) const {
    return concerning(result_.series()[series].name, [&] {
      if (const auto twin = std::ranges::adjacent_find(times, std::greater_equal());
          twin != times.end()) {
        refuse(
            "its times do not increase: {} follows {}. For numbered files, --dt and --t0 set the "
            "times",
            twin[1], twin[0]);
      }
      return choose_window(times, result_.description().times.front(), options_.times);
    });
  }

  /// Where the times stand only inside the files, all must be read.
  std::vector<std::size_t> steps_to_read(std::size_t series) {
    const std::vector<Step>& steps = result_.series()[series].steps;
    std::vector<std::size_t> chosen(steps.size());
    std::iota(chosen.begin(), chosen.end(), 0);
    const std::vector<double>& times = result_.timeline(series).known_times();
    if (steps.empty() || times.empty()) return chosen;
    windows_[series] = window_of(series, times);
    std::erase_if(chosen,
                  [&](std::size_t step) { return std::isnan(windows_[series]->weights[step]); });
    return chosen;
  }

  void weigh(std::size_t series) {
    std::vector<double> times;
    for (const Record& record : records_) {
      if (record.where.series == series) times.push_back(record.where.time);
    }
    if (times.empty()) return;
    if (!windows_[series]) windows_[series] = window_of(series, times);
    const Window& window = *windows_[series];
    for (Record& record : records_) {
      if (record.where.series == series) record.weight = window.weights[record.where.step];
    }
    ErrorReport& report = measurement_.report;
    report.spacing = std::fmax(report.spacing, window.spacing);
    if (window.is_uneven()) {
      report.uneven = true;
      report.warnings.push_back(fmt::format(
          "the steps of {} are {:.4g} to {:.4g} apart; if files are missing, the norms are rough",
          result_.series()[series].name, window.shortest, window.longest));
    }
    if (std::isnan(report.to)) {
      report.from = window.from;
      report.to = window.to;
      report.dt = options_.times.dt.value_or(window.spacing);
    } else if (!same_time(report.from, window.from, window.spacing) ||
               !same_time(report.to, window.to, window.spacing)) {
      refuse(
          "{} runs from {} to {}, but the series before it from {} to {}; choose a window of both "
          "with --from and --to",
          result_.series()[series].name, window.from, window.to, report.from, report.to);
    }
  }

  /// Gives an instant one time in all series, which may have rounded it differently.
  void align_times() {
    std::set<double> known;
    for (Record& record : records_) {
      double& time = record.where.time;
      const double step = windows_[record.where.series]->shortest;
      const auto later = known.lower_bound(time);
      if (later != known.begin() && same_time(*std::prev(later), time, step)) {
        time = *std::prev(later);
      } else if (later != known.end() && same_time(*later, time, step)) {
        time = *later;
      }
      known.insert(time);
    }
  }

  /// One constant serves both regions, since a difference between them would be a real error.
  void free_pressure() {
    std::map<double, Sums> by_time;
    for (const Record& record : records_) {
      for (const auto& [quantity, measured] : record.errors.quantities) {
        if (is_pressure(quantity)) by_time[record.where.time].add(measured.sums);
      }
    }
    for (Record& record : records_)
      record.where.pressure_constant = by_time[record.where.time].mean;
  }

  void compare_meshes(const QuantityErrors& before, const Measured& now, const Record& record) {
    if (before.cells == 0 || before.cells == now.sizes.cells || result_.is_cut()) return;
    const Series& series = result_.series()[record.where.series];
    if (!same_volume(before.volume, now.sums.size)) {
      refuse("{}: its cells cover {:.4g}, but those of the step before {:.4g}; a part is missing",
             series.steps[record.where.step].label(), now.sums.size, before.volume);
    }
    add_to(measurement_.report.warnings,
           {fmt::format("the mesh of {} changes in time, and h is that of the last step; "
                        "check that no files are left from another run",
                        series.name)});
  }

  void describe_cells(QuantityErrors& errors, Quantity quantity, const Measured& measured) const {
    const Parameters& parameters = result_.model().parameters;
    const Support support = traits(quantity).support;
    const auto cells = static_cast<double>(measured.sizes.cells);
    errors.cells = measured.sizes.cells;
    errors.degree = measured.degree;
    errors.h = std::pow(measured.sizes.volume / cells, 1.0 / measured.sizes.dimension);
    errors.h_across = support == Support::interface ? no_value : measured.sizes.across / cells;
    errors.volume = measured.sums.size;
    if (support != Support::interface &&
        result_.model().family->wavenumbers(region_of(support)).along > 0)
      errors.h_along = measured.sizes.along / cells;
    // A region that bulges can be larger than its undeformed self.
    if (result_.model().interface_moves() && result_.is_deformed(region_of(support))) return;
    concerning(errors.source, [&] { require_within_domain(errors.volume, support, parameters); });
  }

  void warn_of_rounding(Quantity quantity, const QuantityErrors& errors) {
    constexpr double shows_in_first_digit = 10;
    if (errors.rounding <= float64_rounding ||
        !(errors.scaled < shows_in_first_digit * errors.rounding))
      return;
    measurement_.report.warnings.push_back(
        fmt::format("the relative error of {}, {:.1e}, is near the precision of its file, "
                    "{:.0e}; write Float64, or more digits",
                    traits(quantity).name, errors.scaled, errors.rounding));
  }

  void add_quantity(Quantity quantity, const Source& source) {
    ErrorReport& report = measurement_.report;
    QuantityErrors& errors = report.errors[quantity];
    errors.source = source.describe();
    QuantityTotal total;
    std::vector<Probe> probes;
    bool failed = false;
    for (const Record& record : records_) {
      if (record.where.series != source.series) continue;
      const Measured& measured = record.errors.quantities.at(quantity);
      const double constant = is_pressure(quantity) ? record.where.pressure_constant : 0;
      const auto failure = record.errors.failures.find(quantity);
      const bool sound = failure == record.errors.failures.end() && std::isfinite(constant);
      if (failure != record.errors.failures.end() && !failed)
        add_to(report.failures, {failure->second});
      failed |= !sound;
      compare_meshes(errors, measured, record);
      describe_cells(errors, quantity, measured);
      NormSum instant;
      instant.add(measured.sums, constant, 1);
      report.steps[record.where.time][quantity] = sound ? instant.norms() : Norms{};
      if (record.weight == 0) continue;
      total.add(measured, constant, record.weight);
      std::ranges::copy_if(record.errors.probes, std::back_inserter(probes),
                           [&](const Probe& probe) { return probe.quantity == quantity; });
    }
    if (failed) return;
    total.finish(errors, probes.empty() ? 0 : typical_size(result_.model(), probes.back()));
    warn_of_rounding(quantity, errors);
    if (!probes.empty()) measurement_.probes[quantity] = std::move(probes);
  }

  const Result& result_;
  const ErrorOptions& options_;
  std::vector<std::optional<Window>> windows_;  ///< By series
  std::vector<Record> records_;
  Measurement measurement_;
};

}  // namespace

Measurement measure_run(const Result& result, Ranks& ranks, const Progress& progress) {
  Run run(result);
  run.measure(ranks, progress);
  Measurement measurement = run.finish();
  for (const Series& series : result.series()) {
    measurement.sources.insert(measurement.sources.end(), series.indexes.begin(),
                               series.indexes.end());
    for (const Step& step : series.steps)
      measurement.sources.insert(measurement.sources.end(), step.stored.files.begin(),
                                 step.stored.files.end());
  }
  return measurement;
}

}  // namespace fsi_analytic
