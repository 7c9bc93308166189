#include "norms/measurement.hpp"

#include <numeric>
#include <set>

#include "norms/quantity_total.hpp"
#include "norms/step_errors.hpp"
#include "run/coverage.hpp"
#include "run/window.hpp"
#include "support/names.hpp"
#include "support/same_time.hpp"

namespace fsi_analytic {
namespace {

/// A step that is to be read.
struct Record {
  CountedStep where;
  double weight = 0;
  bool is_probed = false;
  bool is_whole = true;
  std::unique_ptr<StepErrors> errors;  ///< They are held from its reading until it is added up.
};

/// The hints look at about this many instants.
constexpr std::size_t probed_instants = 12;

class Measurer {
 public:
  explicit Measurer(std::shared_ptr<const Run> run)
      : run_(*run),
        options_(run->options),
        windows_(run->series().size()),
        measurement_{.run = std::move(run)} {}

  /// Where the times are known beforehand, steps are added up round by round, which bounds the
  /// memory.
  void measure(Ranks& ranks, const Progress& progress) {
    constexpr std::ptrdiff_t steps_per_round = 256;
    if (!list_steps()) {
      read(records_, ranks, progress);
      for (Record& record : records_) record.where.time = record.errors->time;
      put_in_order();
      return add_up(records_);
    }
    put_in_order();
    for (auto first = records_.begin(), last = first; first != records_.end(); first = last) {
      last += std::min(steps_per_round, records_.end() - first);
      while (last != records_.end() && last->where.time == last[-1].where.time) ++last;
      const auto overall = [&](std::size_t done, std::size_t /*round*/) {
        progress(first - records_.begin() + done, records_.size());
      };
      read({first, last}, ranks, progress ? Progress(overall) : Progress());
      add_up({first, last});
    }
  }

  Measurement finish() {
    ErrorReport& report = measurement_.report;
    report.name = run_.name;
    report.parameters = run_.model().parameters;
    report.options = options_;
    report.assumptions = run_.assumptions;
    const Warnings of_opening = run_.warnings();
    report.warnings.insert(report.warnings.begin(), of_opening.begin(), of_opening.end());
    for (const Record& record : records_) {
      if (record.is_whole) measurement_.steps.push_back(record.where);
    }
    std::ranges::stable_sort(measurement_.steps, {}, &CountedStep::series);
    for (auto& [quantity, total] : totals_) finish_quantity(quantity, total);
    report.h = report.errors.begin()->second.h;
    std::vector<std::string>& files = measurement_.files;
    std::ranges::move(run_.files(), std::back_inserter(files));
    std::ranges::sort(files);
    files.erase(std::ranges::unique(files).begin(), files.end());
    return std::move(measurement_);
  }

 private:
  /// Lists the steps to read, and returns whether their times are known before they are read.
  bool list_steps() {
    bool has_times = true;
    for (std::size_t series = 0; series < windows_.size(); ++series) {
      if (!run_.is_measured(series)) continue;
      const std::vector<std::size_t> steps = steps_to_read(series);
      const std::vector<double>& times = run_.series()[series].times;
      has_times &= steps.empty() || !times.empty();
      for (std::size_t i = 0; i < steps.size(); ++i) {
        records_.push_back(
            {.where = {series, steps[i], times.empty() ? 0 : times[steps[i]], 0},
             .is_probed = (steps.size() - 1 - i) % (steps.size() / probed_instants + 1) == 0});
      }
    }
    return has_times;
  }

  void read(std::span<Record> records, Ranks& ranks, const Progress& progress) {
    const auto task = [&](std::size_t i) {
      return pack(
          measure_step(run_, records[i].where.series, records[i].where.step, records[i].is_probed));
    };
    std::vector<std::string> packed = ranks.share(records.size(), task, progress);
    for (std::size_t i = 0; i < packed.size(); ++i) {
      records[i].errors = std::make_unique<StepErrors>(unpack(std::exchange(packed[i], {})));
      std::ranges::move(records[i].errors->files, std::back_inserter(measurement_.files));
    }
  }

  /// Weighs the steps, leaves out those beyond the window, and sorts the others by time.
  void put_in_order() {
    for (std::size_t series = 0; series < windows_.size(); ++series) weigh(series);
    std::erase_if(records_, [](const Record& record) { return std::isnan(record.weight); });
    align_times();
    std::ranges::stable_sort(records_, {}, [](const Record& record) { return record.where.time; });
  }

  /// For each time among the records, they must hold the steps of all series.
  void add_up(std::span<Record> records) {
    if (options_.free_pressure) free_pressure(records);
    for (Record& record : records) {
      record.is_whole = record.errors->missing.empty();
      if (!record.is_whole && record.weight > 0) refuse_missing(record);
      add_to(measurement_.report.warnings, record.errors->warnings);
      for (const auto& [quantity, reason] : record.errors->omissions) {
        add_to(measurement_.report.warnings, {reason});
        if (!traits(quantity).is_derived) add_to(measurement_.report.omissions, {reason});
      }
      for (const auto& [quantity, error] : record.errors->quantities)
        add_step(quantity, error, record);
      record.errors.reset();
    }
  }

  /// A step that counts must have every field. Only an initial state, which has no weight, may not.
  [[noreturn]] static void refuse_missing(const Record& record) {
    const double time = record.where.time;
    refuse("{0}: at time {1} it lacks {2}, which {3} add --field {2}=none", record.errors->label,
           time, traits(record.errors->missing[0]).name,
           record.where.step > 0
               ? "an earlier step has; to do without it,"
               : fmt::format("a later step has; measure later steps with --from {} or --time, or",
                             time));
  }

  [[nodiscard]] Window window_of(std::size_t series, const std::vector<double>& times) const {
    return concerning(run_.series()[series].name, [&] {
      if (const auto twin = std::ranges::adjacent_find(times, std::greater_equal());
          twin != times.end()) {
        refuse(
            "its times do not increase: {} follows {}. For numbered files, --dt and --t0 set the "
            "times",
            twin[1], twin[0]);
      }
      return choose_window(times, run_.loaded.description.times.front(), options_.times);
    });
  }

  /// Returns the steps in the window, or all steps if only reading them tells their times.
  std::vector<std::size_t> steps_to_read(std::size_t series) {
    std::vector<std::size_t> chosen(run_.series()[series].steps);
    std::iota(chosen.begin(), chosen.end(), 0);
    const std::vector<double>& times = run_.series()[series].times;
    if (times.empty()) return chosen;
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
          run_.series()[series].name, window.shortest, window.longest));
    }
    // A staggered scheme has some of its fields half a step earlier or later than the others.
    const auto is_near = [&](double a, double b) {
      return same_time(a, b, window.spacing) || std::abs(a - b) < 0.75 * window.spacing;
    };
    if (!std::isnan(report.to) &&
        !(is_near(report.from, window.from) && is_near(report.to, window.to))) {
      refuse(
          "{} runs from {} to {}, but the series before it from {} to {}; choose a window of both "
          "with --from and --to. If they share no instants, measure each alone, with --field "
          "QUANTITY=none for the other",
          run_.series()[series].name, window.from, window.to, report.from, report.to);
    }
    if (std::isnan(report.to) ||
        (window.to > report.to && !same_time(window.to, report.to, window.spacing))) {
      report.from = window.from;
      report.to = window.to;
      report.dt = options_.times.dt.value_or(window.spacing);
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
  static void free_pressure(std::span<Record> records) {
    std::map<double, Sums> by_time;
    for (const Record& record : records) {
      for (const auto& [quantity, error] : record.errors->quantities) {
        if (is_pressure(quantity)) by_time[record.where.time].add(error.over_cells);
      }
    }
    for (Record& record : records) record.where.pressure_constant = by_time[record.where.time].mean;
  }

  void compare_meshes(const QuantityErrors& before, const FieldError& now, const Record& record) {
    if (before.cells == 0 || before.cells == now.sizes.cells ||
        may_be_cut(options_.domain, run_.model()))
      return;
    const RunSeries& series = run_.series()[record.where.series];
    if (!same_volume(before.volume, now.over_cells.size)) {
      refuse("{}: its cells cover {:.4g}, but those of the step before {:.4g}; a part is missing",
             record.errors->label, now.over_cells.size, before.volume);
    }
    add_to(measurement_.report.warnings,
           {fmt::format("the mesh of {} changes in time, and h is that of the last step; "
                        "check that no files are left from another run",
                        series.name)});
  }

  void describe_cells(QuantityErrors& errors, Quantity quantity, const FieldError& error) const {
    const Parameters& parameters = run_.model().parameters;
    const Support support = traits(quantity).support;
    const auto cells = static_cast<double>(error.sizes.cells);
    errors.cells = error.sizes.cells;
    errors.degree = error.degree;
    errors.h = std::pow(error.sizes.volume / cells, 1.0 / error.sizes.dimension);
    errors.h_across = support == Support::interface ? no_value : error.sizes.across / cells;
    errors.volume = error.over_cells.size;
    // The wall is integrated undeformed. The other cells' sizes are those before any mesh motion.
    const bool in_meridian =
        error.sizes.dimension + (support == Support::interface ? 1 : 0) < parameters.dimension;
    errors.covered = std::fmin(
        errors.covered, support == Support::solid
                            ? errors.volume / whole_size(support, parameters)
                            : error.sizes.volume / whole_size(support, parameters, in_meridian));
    if (support != Support::interface &&
        run_.model().family->wavenumbers(region_of(support)).along > 0)
      errors.h_along = error.sizes.along / cells;
    // A region that bulges can be larger than its undeformed self.
    if (run_.model().interface_moves() && run_.is_deformed(region_of(support))) return;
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

  void add_step(Quantity quantity, const FieldError& error, const Record& record) {
    QuantityErrors& errors = measurement_.report.errors[quantity];
    QuantityTotal& total = totals_[quantity];
    if (errors.source.empty()) errors.source = run_.quantities().at(quantity).describe();
    const double constant = is_pressure(quantity) ? record.where.pressure_constant : 0;
    const bool has_failed = record.errors->failures.contains(quantity);
    if (has_failed && total.is_finite) total.first_failure = record.errors->failures.at(quantity);
    const bool is_finite = !has_failed && std::isfinite(constant);
    total.is_finite &= is_finite;
    compare_meshes(errors, error, record);
    describe_cells(errors, quantity, error);
    NormSum instant;
    instant.add(error.over_cells, constant, 1);
    measurement_.report.steps[record.where.time][quantity] = is_finite ? instant.norms() : Norms{};
    if (record.weight == 0) return;
    total.add(error, constant, record.weight);
    std::ranges::copy_if(record.errors->probes, std::back_inserter(total.probes),
                         [&](const Probe& probe) { return probe.quantity == quantity; });
  }

  void finish_quantity(Quantity quantity, QuantityTotal& total) {
    if (!total.first_failure.empty()) add_to(measurement_.report.failures, {total.first_failure});
    if (!total.is_finite) return;
    QuantityErrors& errors = measurement_.report.errors[quantity];
    total.finish(errors, run_.model());
    warn_of_rounding(quantity, errors);
    if (errors.is_zero && errors.scaled > 0 && quantity != motion_of(traits(quantity).region()) &&
        traits(quantity).support != Support::interface) {
      measurement_.report.warnings.push_back(
          fmt::format("{0} is zero inside its region; if the solver has no such field there, add "
                      "--field {0}=none",
                      traits(quantity).name));
    }
    if (!total.probes.empty()) measurement_.probes[quantity] = std::move(total.probes);
  }

  const Run& run_;
  const ErrorOptions& options_;
  std::vector<std::optional<Window>> windows_;  ///< By series
  std::vector<Record> records_;
  std::map<Quantity, QuantityTotal> totals_;
  Measurement measurement_;
};

}  // namespace

Measurement measure_errors(std::shared_ptr<const Run> run, Ranks& ranks, const Progress& progress) {
  Measurer measurer(std::move(run));
  measurer.measure(ranks, progress);
  return measurer.finish();
}

}  // namespace fsi_analytic
