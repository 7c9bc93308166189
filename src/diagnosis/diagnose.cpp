#include "diagnosis/diagnose.hpp"

#include "diagnosis/checkable.hpp"
#include "diagnosis/error_history.hpp"
#include "diagnosis/findings.hpp"
#include "diagnosis/formula_faults.hpp"
#include "diagnosis/hints.hpp"
#include "diagnosis/low_order.hpp"
#include "diagnosis/trajectory.hpp"
#include "diagnosis/wrong_data.hpp"

namespace fsi_analytic {
namespace {

/// Weighs the evidence of the integrated runs, from the strongest to the weakest.
class Diagnostician {
 public:
  Diagnostician(Diagnosis& diagnosis, const Refinement& study, const RunFields& fields,
                const std::vector<Equation>& equations)
      : diagnosis_(diagnosis),
        study_(study),
        runs_(integrate_runs(study, fields, equations)),
        nodes_differ_(std::ranges::any_of(equations, is_on_interface) &&
                      interface_nodes_differ(fields)),
        is_suspect_(study.missed_order || study.levels.size() == 1) {}

  void conclude() {
    linearise_constants(runs_[0].table,
                        runs_.size() > 1 ? noise_of_study(runs_, study_) : noise_of_run(finest()));
    diagnosis_.residuals = residuals_of(runs_);
    diagnosis_.errors = finest().errors;
    const std::optional<Finding> jump =
        is_suspect_ ? find_jump(*finest().measurement) : std::nullopt;
    const auto [fitter, explanation] = runs_.size() > 1 ? explain_study() : explain_run();
    // Differences across a jump are meaningless, and would be taken for a fault.
    if (jump) {
      diagnosis_.findings = {*jump};
      diagnosis_.lasts = false;
      return add_factors(diagnosis_, fitter, {fitter.fit({})});
    }
    add_findings(diagnosis_, fitter, explanation);
    name_wrong_kinematics();
    add_factors(diagnosis_, fitter, explanation);
    if (const auto wall = find_slow_wall_velocity(study_); wall && !diagnosis_.finds_fault())
      diagnosis_.findings = {*wall};
    if (!diagnosis_.finds_fault() && is_suspect_) look_further();
    if (diagnosis_.findings.empty() && is_suspect_) {
      if (const auto start = find_wrong_start(finest())) diagnosis_.findings = {*start};
    }
    if (!diagnosis_.finds_fault() && is_suspect_) say_what_is_left(fitter);
    if (!diagnosis_.finds_fault()) ask_for_the_step();
    if (nodes_differ_ && diagnosis_.findings.empty()) consider_mapping();
    if (diagnosis_.finds_fault()) yield_to_hints();
  }

 private:
  using Explained = std::pair<FaultFitter, Explanation>;

  [[nodiscard]] const RunResiduals& finest() const { return runs_[0]; }

  /// One run cannot show its order in time, so it has no fault if any scheme of first order fits.
  [[nodiscard]] Explained explain_run() const {
    const auto with = [&](Noise noise) {
      FaultFitter fitter(finest().table, std::move(noise));
      Explanation explanation = explain(fitter);
      return Explained{std::move(fitter), std::move(explanation)};
    };
    Explained lenient = with(noise_of_run(finest(), Schemes::any));
    const Fit& found = lenient.second.fit;
    if (found.faults.empty()) return lenient;
    // A fault is measured better without the rarer schemes, and with only the noise that it leaves.
    constexpr Range share_left{0.3, 1};
    Noise usual = noise_of_run(finest(), Schemes::usual);
    usual.measurements /=
        std::pow(std::clamp(lenient.first.misfit(found) / 2, share_left.low, share_left.high), 2);
    Explained strict = with(std::move(usual));
    return strict.second.fit.faults == found.faults ? strict : lenient;
  }

  Explained explain_study() {
    FaultFitter fitter(finest().table, noise_of_study(runs_, study_));
    Explanation explanation = explain(fitter);
    diagnosis_.lasts = !explanation.is_empty();
    if (explanation.is_empty() && study_.missed_order) {
      // The levels cannot see a fault whose size goes with h or dt, such as a lag, or a force that
      // is taken for a stress. The finest run alone can.
      Explained alone = explain_run();
      if (persists(alone.second.fit)) return alone;
    }
    return {std::move(fitter), std::move(explanation)};
  }

  /// Returns whether the finest run has faults on the interface that were no larger a level before.
  [[nodiscard]] bool persists(const Fit& fit) const {
    constexpr double shrinks = 1.5;
    const Fit before = FaultFitter(runs_[1].table, noise_of_run(runs_[1])).fit(fit.faults);
    for (Eigen::Index i = 0; i < fit.sizes.size(); ++i) {
      if (!finest().table.faults[fit.faults[i]].name.starts_with("interface.") ||
          before.sizes[i] / fit.sizes[i] > shrinks)
        return false;
    }
    return !fit.faults.empty();
  }

  /// The other equations take the wall's velocity as it is written, so they mean little then.
  void name_wrong_kinematics() {
    if (!diagnosis_.unexplained.contains(Equation::solid_kinematics)) return;
    diagnosis_.findings = {
        {"solid.kinematics",
         fmt::format("The wall's velocity is not the rate of its displacement: they differ by "
                     "{:.3g}% of their sum",
                     100 * diagnosis_.unexplained.at(Equation::solid_kinematics)),
         "Look at the equation that ties them together, and at the size of its penalty if it has "
         "one. If the array is something else, give --field solid.velocity=none."}};
    diagnosis_.unexplained.clear();
  }

  /// A poor mapping of the motion makes the interface jagged, and its load then never converges.
  void consider_mapping() {
    constexpr double most_of_mapping = 0.2;
    constexpr double least_in_motion = 0.02;
    double failing = 0;
    for (const auto& [equation, share] : diagnosis_.unexplained)
      failing = std::max(failing, is_on_interface(equation) ? share : 1);
    if (failing == 0 || failing > most_of_mapping) return;
    const ResidualTable& table = finest().table;
    const std::optional<Finding> slow =
        study_.missed_order && table.share_of(Equation::interface_motion, table.residual) >
                                   least_in_motion * failing
            ? find_low_order(runs_, study_, {Equation::interface_motion}, true)
            : std::nullopt;
    if (slow && slow->fault == "interface.mapping") {
      diagnosis_.findings = {*slow};
      diagnosis_.lasts = false;
    } else {
      diagnosis_.remarks.emplace_back(
          "The two sides have different nodes on the interface. A run with the same nodes on both "
          "would show whether the mapping is the cause.");
    }
  }

  void look_further() {
    const std::optional<Finding> slow =
        study_.missed_order
            ? find_low_order(runs_, study_, finest().table.functions.equations, nodes_differ_)
            : std::nullopt;
    diagnosis_.findings = slow ? std::vector{*slow} : find_wrong_boundaries(finest());
  }

  /// The equations can be said to hold only if a fault that hides in their noise is too small to
  /// explain the error.
  void say_what_is_left(const FaultFitter& fitter) {
    constexpr double worth_a_remark = 0.03;
    constexpr double well_below = 0.1;
    const auto error_in = [&](Region region) {
      const ErrorIntegrals& whole = finest().errors[slot(region)].whole;
      return whole.relative(whole.error);
    };
    const Region worst = std::ranges::max(both_regions, {}, error_in);
    if (!study_.missed_order && error_in(worst) < worth_a_remark) return;
    const ResidualTable& table = finest().table;
    double noise = table.worst_share();
    for (const Region region : both_regions)
      noise = std::max(noise, table.share_of(momentum_of(region), fitter.noise.sizes));
    const bool hold = diagnosis_.not_checked.empty() && noise < well_below * error_in(worst);
    diagnosis_.remarks.push_back(fmt::format(
        "{} is off by {:.3g}%, {}", traits(motion_of(worst)).name, 100 * error_in(worst),
        hold
            ? fmt::format("although the equations hold to {:.2g}% of their terms. No boundary and "
                          "no initial value was measured to be wrong.",
                          100 * noise)
            : fmt::format(
                  "and the equations could be checked only to {:.2g}% of their terms. So these "
                  "results cannot tell whether a fault or the discretisation is the cause; {} can.",
                  100 * noise, runs_.size() > 1 ? "finer levels" : "a study")));
  }

  void ask_for_the_step() {
    constexpr double coarse_phase = 0.5;
    const Run& run = *finest().measurement->run;
    if (run.options.times.dt || !(highest_frequency(run.model()) * finest().dt > coarse_phase))
      return;
    diagnosis_.remarks.push_back(
        fmt::format("The time step is taken to be {:.6g}, as the instants are spaced. If the "
                    "solver's is shorter, give it with --dt, and smaller faults will show.",
                    finest().dt));
  }

  /// Results that are only read wrongly fail the equations too, and would get a false name.
  void yield_to_hints() {
    const std::optional<Hint> hint = hint_that_explains(*finest().measurement);
    const bool is_of_timing =
        !diagnosis_.lasts && std::ranges::none_of(diagnosis_.findings, [](auto& finding) {
          return finding.factor.has_value();
        });
    if (!hint || (hint->kind == Hint::shift && !is_of_timing)) return;
    diagnosis_.lasts = diagnosis_.lasts && !is_pressure(hint->quantity);
    diagnosis_.is_withheld = true;
    diagnosis_.findings.clear();
    diagnosis_.unexplained.clear();
    diagnosis_.factors.clear();
    diagnosis_.covered.clear();
    diagnosis_.why_unmeasured = "a hint explains the error";
    diagnosis_.remarks = {
        fmt::format("No fault is named while a hint explains the error: {}.", hint->text)};
  }

  Diagnosis& diagnosis_;
  const Refinement& study_;
  std::vector<RunResiduals> runs_;  ///< The finest comes first.
  bool nodes_differ_;
  bool is_suspect_;  ///< No order vouches for the runs.
};

Diagnosis nothing_checked(const std::string& reason) {
  return {.why_unmeasured = reason, .not_checked = {"all equations: " + reason}};
}

Diagnosis diagnose_fields(const Refinement& study) {
  const Measurement& finest = *study.levels.back().run;
  if (std::optional<Finding> instability = find_instability(finest))
    return {.findings = {*instability}, .why_unmeasured = "the run blows up"};
  if (!finest.report.failures.empty()) return nothing_checked(finest.report.failures[0]);
  constexpr double beyond_any_units = 1e7;
  for (const auto& [quantity, errors] : finest.report.errors) {
    if (quantity == motion_of(traits(quantity).region()) && errors.scaled > beyond_any_units)
      return nothing_checked(
          fmt::format("{} is {:.2g} times the solution", traits(quantity).name, errors.scaled));
  }
  for (const RunSeries& series : finest.run->series()) {
    if (series.mesh->subdomains[0].revolved_about != nullptr)
      return nothing_checked("the mesh is axisymmetric");
  }
  try {
    const RunFields fields(finest);
    const CheckableEquations checkable(fields, study.exact_region);
    Diagnosis diagnosis{.not_checked = checkable.obstacles};
    if (!checkable.equations.empty())
      Diagnostician(diagnosis, study, fields, checkable.equations).conclude();
    if (diagnosis.factors.empty() && diagnosis.why_unmeasured.empty()) {
      diagnosis.why_unmeasured = checkable.obstacles.empty() ? "the results are too coarse"
                                                             : "equations cannot be checked";
    }
    return diagnosis;
  } catch (const InputError& error) {
    return nothing_checked(error.what());
  }
}

}  // namespace

Diagnosis diagnose(const Measurement& measurement) {
  return diagnose(Refinement{{{&measurement, measurement.report.h, measurement.report.dt}}});
}

Diagnosis diagnose(const Refinement& study) {
  const Measurement& finest = *study.levels.back().run;
  if (!finest.run) return nothing_checked("a stored report has no fields");
  Diagnosis diagnosis = diagnose_fields(study);
  for (const Region region : both_regions)
    diagnosis.history[slot(region)] = error_history(finest.report, motion_of(region));
  return diagnosis;
}

}  // namespace fsi_analytic
