#include "coupling/assessment.hpp"

#include "support/text.hpp"

namespace fsi_analytic {
namespace {

/// The length of the answers' changes from each window to the next. It has a floor, since a steady
/// answer still changes by its solver's tolerance.
double change_per_window(const Answers& answers) {
  constexpr double least_share = 1e-3;
  const std::vector<TimeWindow>& windows = answers.transcript.windows;
  VertexValues before = answers.expected(2 * windows[0].start - windows[0].end, windows[0].start);
  double sum = 0;
  for (const TimeWindow& window : windows) {
    sum += sum_of_squares(difference(window.answer, before)) +
           least_share * least_share * sum_of_squares(window.answer);
    before = window.answer;
  }
  return std::sqrt(sum);
}

/// Returns the error's differences between neighbouring vertices, over those of the exact data. A
/// smooth error has little of that, and the steps of a nearest-neighbour mapping have about a half.
double roughness(const Answers& answers) {
  const std::vector<Index>& ends = answers.exact.mesh.edges;
  double of_error = 0;
  double of_exact = 0;
  for (const TimeWindow& window : answers.transcript.windows) {
    const VertexValues exact = answers.per_area(answers.expected(window.start, window.end));
    const VertexValues error = difference(answers.per_area(window.answer), exact);
    for (std::size_t i = 0; i < ends.size(); i += 2) {
      of_error += std::pow(norm(error[ends[i]] - error[ends[i + 1]]), 2);
      of_exact += std::pow(norm(exact[ends[i]] - exact[ends[i + 1]]), 2);
    }
  }
  return std::sqrt(of_error / of_exact);
}

std::optional<Finding> find_lost_checkpoint(const Role& role, double repetition) {
  constexpr double most = 0.01;  // A solver's own iterations may leave this much.
  if (!(repetition > most)) return std::nullopt;
  return Finding{
      "run.checkpoint",
      fmt::format("{} answers differently when it gets a window's data again, by {:.2g} times its "
                  "change in a window",
                  role.partner, repetition),
      "Its checkpoint must restore all that a step changes: the time, the earlier values of its "
      "time scheme, and the mesh. Or else its own iterations stop far from convergence."};
}

std::optional<Finding> find_stale_data(const Answers& answers) {
  const Role& role = answers.role;
  if (answers.exact.model.family->highest_harmonic() == 0) return std::nullopt;
  if (role.partner_lags())
    return Finding{
        .fault = "interface.lag",
        .sentence =
            fmt::format("The explicit scheme gives {} our data one window late", role.partner),
        .advice = "That is of first order in time. An implicit scheme shows its own order.",
        .steps = 1};
  constexpr double rounding = 1e-6;  // An RBF mapping magnifies it so much.
  const std::optional<double> response = answers.transcript.iterations.response;
  if (!response || !(std::sqrt(*response) < rounding * change_per_window(answers)))
    return std::nullopt;
  return Finding{
      "interface.lag",
      fmt::format("The answer of {} does not depend on our {} at the window's end", role.partner,
                  role.written[0].data),
      "It reads at the window's start, where readData needs the step's length as its time; only an "
      "explicit time scheme may do so. Or it does not apply what it reads."};
}

/// Unless we go first, the partner starts each window with our old data, and an acceleration lets
/// the new ones through only bit by bit. Returns a sentence if the iterations did not wait for
/// them.
std::optional<std::string> describe_early_stops(const Answers& answers) {
  const Role& role = answers.role;
  if (role.goes_first() || !role.scheme.is_implicit()) return std::nullopt;
  const bool data_change = answers.exact.model.family->highest_harmonic() > 0;
  const std::vector<TimeWindow>& windows = answers.transcript.windows;
  const auto count = std::ranges::count_if(windows, [&](const TimeWindow& window) {
    return (window.iterations == 1 && data_change) ||
           (window.iterations == role.scheme.max_iterations && !role.scheme.acceleration.empty());
  });
  if (count == 0) return std::nullopt;
  return fmt::format(
      "{} of {} windows ended after one iteration or at <max-iterations>, so {} may not have got "
      "our exact data; the copy that --checkpoints writes lets them through",
      count, windows.size(), role.partner);
}

std::optional<Finding> find_wrong_constraint(const Role& role, double error) {
  for (const DataFlow& flow : role.flows()) {
    // On the same vertices any constraint is right. On others, a wrong one changes what we read
    // by a tenth or more, and a wall's answer to it by less.
    const double least_error = flow.data == role.read.data ? 0.1 : 0.01;
    if (flow.has_wrong_constraint() && error > least_error)
      return Finding{
          is_load(flow.kind) ? "interface.traction" : "interface.motion",
          flow.describe_wrong_constraint(),
          R"(Map forces with constraint="conservative", and all else with "consistent".)"};
  }
  return std::nullopt;
}

/// Whether the error is mostly one from vertex to vertex, and not the roughness of a large one.
bool is_jagged(double rough, double error) { return rough > 4 * error; }

std::optional<Finding> find_nearest_neighbours(const Role& role, double rough, double error) {
  constexpr double least = 0.25;  // A right solver with eight cells to a wave has up to 0.17.
  if (!(rough > least && is_jagged(rough, error))) return std::nullopt;
  std::vector<std::string> names;
  for (const DataFlow& flow : role.flows()) {
    if (flow.is_mapped_by("nearest-neighbor")) names.push_back(flow.data);
  }
  if (names.empty()) return std::nullopt;
  return Finding{
      "interface.mapping",
      fmt::format("The error jumps from vertex to vertex, by {:.2g} times as much as the data "
                  "change, and the configuration maps {} to the nearest neighbours",
                  rough, join(names, " and ")),
      "That is of first order at best. Take nearest-projection or an RBF mapping, or give couple "
      "the partner's own vertices with --mesh."};
}

void remark_on_mapped_forces(Diagnosis& diagnosis, const Role& role, double rough, double error) {
  constexpr double least = 0.02;
  const auto is_mapped_force = [](const DataFlow& flow) {
    return flow.kind == DataKind::force && !flow.mappings.empty();
  };
  if (rough > least && is_jagged(rough, error) &&
      std::ranges::any_of(role.written, is_mapped_force))
    diagnosis.remarks.push_back(fmt::format(
        "The error jumps from vertex to vertex. Forces that are mapped between different vertices "
        "are right only on average, which leaves {0} first order; to see its own order, give "
        "couple the vertices of {0} with --mesh, or give study --matching.",
        role.partner));
}

void say_what_is_left(Diagnosis& diagnosis, const Role& role, double error) {
  constexpr double worth_a_remark = 0.01;
  constexpr double beyond_discretisation = 0.25;
  if (error > beyond_discretisation) diagnosis.unexplained[diagnosis.residuals[0].equation] = error;
  if (!(error > worth_a_remark)) return;
  diagnosis.remarks.push_back(fmt::format(
      "This run cannot put the error of {1:.1f}% down to a factor or a lag on what {0} writes. The "
      "cause may be its "
      "discretisation, its equations, how it applies the {2} that it reads, or a mapping between "
      "its vertices and ours. A study that also gets its result files can tell.",
      role.partner, 100 * error, role.written[0].data));
  if (role.scheme.is_implicit() && !role.repeats_windows())
    diagnosis.remarks.emplace_back(
        "Its checkpoints, and the instant for which it reads, are tested by --checkpoints.");
}

}  // namespace

Assessment assess(const Answers& answers) {
  const Role& role = answers.role;
  Assessment result{answers.measure()};
  Diagnosis& diagnosis = result.diagnosis;
  if (!result.errors.failures.empty()) {
    diagnosis.why_unmeasured = result.errors.failures[0];
    return result;
  }
  const double error = result.errors.errors.at(answers.quantity()).scaled;
  diagnosis.residuals = {
      {is_load(role.read.kind) ? Equation::interface_load : Equation::interface_motion,
       {error},
       no_value,
       false}};
  if (const std::optional<double> squares = answers.transcript.iterations.repetition) {
    result.repetition = *squares > 0 ? std::sqrt(*squares) / change_per_window(answers) : 0;
    if (const auto finding = find_lost_checkpoint(role, *result.repetition)) {
      diagnosis.findings = {*finding};
      diagnosis.why_unmeasured = "the answers depend on the number of iterations";
      return result;
    }
    constexpr double tight_tolerance = 1e-5;
    if (*result.repetition > tight_tolerance)
      result.errors.warnings.push_back(fmt::format(
          "repeated answers differ by {:.2g} of their change in a window. That may be the "
          "tolerance of {}; if a tighter one leaves it, or longer windows raise it, its checkpoint "
          "loses something",
          *result.repetition, role.partner));
  }

  if (const std::optional<std::string> stops = describe_early_stops(answers)) {
    result.errors.warnings.push_back(*stops);
    diagnosis.why_unmeasured = *stops;
    return result;
  }

  AnswerFits fits = fit_answers(answers);
  result.lag = fits.lag;
  diagnosis.factors = std::move(fits.factors);
  if (diagnosis.factors.empty()) diagnosis.why_unmeasured = "no factor fits the answers";
  diagnosis.findings = std::move(fits.findings);
  const double rough = roughness(answers);
  for (const auto& finding : {find_wrong_constraint(role, error), find_stale_data(answers),
                              find_nearest_neighbours(role, rough, error)}) {
    if (finding && diagnosis.findings.empty()) diagnosis.findings = {*finding};
  }
  if (!diagnosis.findings.empty()) return result;
  remark_on_mapped_forces(diagnosis, role, rough, error);
  if (diagnosis.remarks.empty()) say_what_is_left(diagnosis, role, error);
  return result;
}

}  // namespace fsi_analytic
