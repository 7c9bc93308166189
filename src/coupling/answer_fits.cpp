// With y the moments of the answers and X those of the exact data, each candidate is
//
//     y = X + (a - 1) P + b (X one window earlier - X),
//
// where P is X itself, a part of it, or the change to a wrong form. The last term is a lag. It is
// allowed beside each candidate, since any scheme of first order in time has one.
#include "coupling/answer_fits.hpp"

#include <numeric>

#include "support/text.hpp"

namespace fsi_analytic {
namespace {

/// One run cannot tell a smaller factor from the error of a coarse discretisation.
constexpr double least_factor = 0.1;
/// A fault in what the partner writes changes its answer exactly as our candidate does. A fault
/// inside it may only look similar, so a candidate must explain nearly all of the error.
constexpr double most_left = 0.1;

struct Candidate {
  std::string fault;
  std::string subject;  ///< For a wrong form, this is the whole sentence.
  std::string advice;
  Column part;
  bool is_form = false;
};

/// The moments of the answers and of the exact data, and what may explain their difference.
struct FitData {
  Column answer;
  Column exact;
  Column lag;
  std::vector<Candidate> candidates;  ///< The first is a factor on the whole.
};

std::vector<VertexValues> answer_and_earlier_data(const Answers& answers,
                                                  const TimeWindow& window) {
  return {window.answer, answers.expected(2 * window.start - window.end, window.start)};
}

FitData data_on_loads(const Answers& answers) {
  const std::array<LoadForm, 6> forms{
      [](const FluidOnWall& at) { return at.load(); },
      [](const FluidOnWall& at) { return at.pressure * at.area; },
      [](const FluidOnWall& at) { return -1 * (at.stress * at.normal); },
      [](const FluidOnWall& at) { return -norm(at.area) * (at.stress * at.normal); },
      [](const FluidOnWall& at) { return at.load() / norm(at.area); },
      [](const FluidOnWall& at) { return norm(at.area) * at.load(); }};
  const bool is_force = answers.role.read.kind == DataKind::force;
  const std::vector<Column> columns = answers.columns([&](const TimeWindow& window) {
    std::vector<VertexValues> sets = answer_and_earlier_data(answers, window);
    std::ranges::move(answers.exact.loads(answers.role.read.kind, window.end, forms),
                      std::back_inserter(sets));
    sets.push_back(answers.exact.values(is_force ? DataKind::stress : DataKind::force, window.start,
                                        window.end));
    return sets;
  });
  const Column& exact = columns[2];
  const Column& pressure = columns[3];
  const std::string load = fmt::format("the load from {}", answers.role.partner);
  FitData data{columns[0], exact, columns[1] - exact};
  data.candidates = {
      {"interface.traction", "The load from " + answers.role.partner, "", exact},
      {"interface.traction.pressure", "The pressure's part of " + load,
       "Look for a pressure that is divided by the density, and at its sign.", pressure},
      {"interface.traction.viscous", "The viscous part of " + load,
       "Look at the viscosity with which the adapter computes it, and at its sign.",
       exact - pressure}};
  const std::array mistakes{"have the undeformed normal and area", "have the undeformed normal",
                            "take the undeformed area for the deformed one",
                            "take the deformed area for the undeformed one"};
  for (std::size_t i = 0; i < mistakes.size(); ++i)
    data.candidates.push_back(
        {"interface.traction.undeformed",
         fmt::format("The load from {} seems to {}", answers.role.partner, mistakes[i]),
         "Forces are integrals over the deformed interface, and a stress is per deformed area. If "
         "yours is meant to be per undeformed area, give --load nominal-stress.",
         columns[4 + i] - exact, true});
  // On our own vertices, whose areas differ, this mistake is no uniform factor.
  data.candidates.push_back(
      {"interface.traction",
       fmt::format("{} seems to write {} into {}", answers.role.partner,
                   is_force ? "stresses for forces" : "forces for stresses",
                   answers.role.read.data),
       "A vertex's force is the stress times its share of the area. If your name means the other, "
       "say so with --load.",
       columns.back() - exact, true});
  return data;
}

FitData data_on_motion(const Answers& answers) {
  const Role& role = answers.role;
  const bool is_total = role.read.kind == DataKind::displacement;
  const std::vector<Column> columns = answers.columns([&](const TimeWindow& window) {
    std::vector<VertexValues> sets = answer_and_earlier_data(answers, window);
    for (const DataKind kind :
         {role.read.kind, is_total ? DataKind::increment : DataKind::displacement})
      sets.push_back(answers.exact.values(kind, window.start, window.end));
    return sets;
  });
  const Column& exact = columns[2];
  return {
      columns[0],
      exact,
      columns[1] - exact,
      {{"interface.motion", "The displacement from " + role.partner,
        "Look at its units and its sign. If the load alone drives the wall, a factor on the "
        "load that it applies has the same effect.",
        exact},
       {"interface.motion.increment",
        fmt::format("{} seems to write {} into {}", role.partner,
                    is_total ? "the displacement's change in a window" : "the whole displacement",
                    role.read.data),
        "In preCICE, Displacement is the whole, and DisplacementDelta its change in a window. "
        "If your name means the other, say so with --motion.",
        columns[3] - exact, true}}};
}

/// Says which of the usual mistakes would give this factor on the whole load.
std::string advice_on_load(const Answers& answers, double factor) {
  const DataFlow& flow = answers.role.read;
  const InterfaceMesh& mesh = answers.exact.mesh;
  const Parameters& parameters = answers.exact.model.parameters;
  const bool is_force = flow.kind == DataKind::force;
  const auto is_near = [&](double value, double within) {
    return factor / value < within && factor / value > 1 / within;
  };
  if (std::abs(factor) < 1e-9) return "Look at the faces from which the adapter takes it.";
  std::vector<std::string> causes;
  if (factor < 0)
    causes.emplace_back("The load must be that on the wall; look at the normal's sign.");
  if (flow.has_wrong_constraint()) causes.push_back(flow.describe_wrong_constraint() + ".");
  constexpr double same_number = 1.02;
  if (is_near(1 / parameters.fluid.density, same_number))
    causes.emplace_back("That is one over the density, so look for kinematic stresses.");
  // The partner's vertices may be spaced somewhat differently from ours.
  constexpr double similar_mesh = 2.5;
  const double area =
      std::reduce(mesh.areas.begin(), mesh.areas.end()) / static_cast<double>(mesh.areas.size());
  if (is_near(is_force ? 1 / area : area, similar_mesh))
    causes.push_back(fmt::format("Our vertices have an area of {:.3g} each, so {} may hold {}.",
                                 area, flow.data,
                                 is_force ? "stresses for forces" : "forces for stresses"));
  if (is_force && factor > 0 && parameters.dimension == 2 && !flow.has_wrong_constraint())
    causes.push_back(fmt::format(
        "The forces would be right for a slab's depth of {:.3g}, and ours is {:.3g}; both sides "
        "must have the same, which --depth sets here.",
        factor * mesh.depth, mesh.depth));
  if (causes.empty()) causes.emplace_back("Look at its units, and at forces taken for stresses.");
  return join(causes, " ");
}

/// The least-squares coefficient of one column beside others. The error that is left may as well
/// lie along the column, which gives the uncertainty.
struct Coefficient {
  Coefficient(const Column& target, const Column& column, std::vector<Column> others) {
    const Column own = Subspace(others).remainder(column);
    others.push_back(column);
    value = inner_product(target, own) / inner_product(own, own);
    uncertainty = length_of(Subspace(others).remainder(target)) / length_of(own);
  }

  double value;
  double uncertainty;
};

struct CandidateFit {
  const Candidate* candidate;
  double factor;
  double left;  ///< The length of what it leaves of the error
};

CandidateFit fit_candidate(const FitData& data, const Candidate& candidate) {
  const Column error = data.answer - data.exact;
  const Column& part = candidate.part;
  const double lag = candidate.is_form ? Coefficient(error - part, data.lag, {}).value
                                       : Coefficient(error, data.lag, {part}).value;
  constexpr double most_steps = 1.3;  // That of a first-order scheme, with some room
  const double most = most_steps * length_of(data.answer) / length_of(data.exact);
  const Column rest = error - (std::isfinite(lag) ? std::clamp(lag, -most, most) : 0) * data.lag;
  const double size = candidate.is_form ? 1 : Coefficient(rest, part, {}).value;
  return {&candidate, 1 + size, length_of(rest - size * part)};
}

bool is_convincing(const FitData& data, const CandidateFit& fit) {
  const double error = length_of(data.answer - data.exact);
  const Candidate& candidate = *fit.candidate;
  // Solvers compute the viscous stress from a gradient, often to first order only.
  const double least = candidate.fault.ends_with("viscous") ? 5 * least_factor : least_factor;
  // Any small answer would fit a factor near 0, so the fit must also have the answer's shape.
  constexpr double most_left_of_answer = 0.35;
  constexpr double rounding = 1e-12;
  const bool is_cause = std::abs(fit.factor - 1) * length_of(candidate.part) > error / 2;
  return is_cause && std::abs(fit.factor - 1) > least && fit.left < most_left * error &&
         fit.left < most_left_of_answer * length_of(data.answer) + rounding * error;
}

Finding finding_of(const Answers& answers, const FitData& data, const CandidateFit& fit) {
  const Candidate& candidate = *fit.candidate;
  Finding finding{candidate.fault, candidate.subject, candidate.advice};
  finding.explained = 1 - fit.left / length_of(data.answer - data.exact);
  if (candidate.is_form) return finding;
  if (candidate.fault.ends_with("viscous") && std::abs(fit.factor) < least_factor) {
    finding.fault = "interface.traction.pressure-only";
    finding.sentence = fmt::format("{} seems to write the pressure alone", answers.role.partner);
    finding.advice = "The wall also carries the fluid's viscous traction.";
    return finding;
  }
  constexpr double rounding = 1e-12;
  finding.factor = std::abs(fit.factor) < rounding ? 0 : fit.factor;
  finding.sentence += fmt::format(" has the factor {:.3g}, which should be 1", *finding.factor);
  if (finding.advice.empty()) finding.advice = advice_on_load(answers, *finding.factor);
  return finding;
}

std::vector<Finding> find_wrong_answers(const Answers& answers, const FitData& data) {
  std::vector<CandidateFit> fits;
  for (const Candidate& candidate : data.candidates) {
    const CandidateFit fit = fit_candidate(data, candidate);
    if (is_convincing(data, fit)) fits.push_back(fit);
  }
  std::ranges::stable_sort(fits, {}, &CandidateFit::left);
  constexpr double as_good = 1.5;
  std::vector<Finding> findings;
  for (const CandidateFit& fit : fits) {
    if (fit.left > as_good * fits[0].left) break;
    findings.push_back(finding_of(answers, data, fit));
    if (findings.size() > 1) findings.back().alternative_to = 0;
  }
  return findings;
}

/// The pressure's and the viscous part are fitted together. A factor that is not named gets an
/// uncertainty that reaches to 1.
std::vector<Factor> measure_factors(const FitData& data, const std::vector<Finding>& findings) {
  std::vector<Factor> factors;
  for (std::size_t i = 0; i < data.candidates.size() && !data.candidates[i].is_form; ++i) {
    const Candidate& candidate = data.candidates[i];
    std::vector<Column> others{data.lag};
    if (i > 0) others.push_back(data.candidates[3 - i].part);
    const Coefficient fit(data.answer, candidate.part, others);
    const double offset = std::abs(fit.value - 1);
    const bool is_wrong = !findings.empty() && offset > least_factor + 2 * fit.uncertainty &&
                          (findings[0].factor || findings[0].fault.ends_with("pressure-only")) &&
                          (i > 0 || findings[0].fault == candidate.fault);
    constexpr double rounding = 1e-8;
    const double uncertainty =
        rounding + fit.uncertainty + (is_wrong ? least_factor / 2 * std::abs(fit.value) : offset);
    if (is_wrong || uncertainty < 0.5)
      factors.push_back({candidate.fault, fit.value, uncertainty, is_wrong});
  }
  return factors;
}

std::optional<Lag> measure_lag(const FitData& data) {
  const double factor = Coefficient(data.answer, data.exact, {data.lag}).value;
  const Coefficient fit(data.answer, data.lag, {data.exact});
  const Lag lag{fit.value / factor, fit.uncertainty / std::abs(factor)};
  return lag.uncertainty < 0.5 ? std::optional(lag) : std::nullopt;
}

std::optional<Finding> find_lag(const Role& role, const FitData& data, const Lag& lag) {
  // Less may be the error in phase of a right scheme, and more is no mistake in reading a window.
  constexpr Range steps{0.3, 2.5};
  constexpr double most_left_by_lag = 0.3;  // The partner's other boundary data do not lag.
  const Column error = data.answer - data.exact;
  const double left = length_of(error - lag.steps * data.lag) / length_of(error);
  if (std::abs(lag.steps) < steps.low || std::abs(lag.steps) > steps.high ||
      left > most_left_by_lag)
    return std::nullopt;
  return Finding{
      .fault = "interface.lag",
      .sentence =
          fmt::format("The {} from {} seems to {} by {:.1f} of a time window", role.read.data,
                      role.partner, lag.steps > 0 ? "lag" : "lead", std::abs(lag.steps)),
      .advice =
          "Look at the instant for which it reads, and at the instant of what it writes. A "
          "time scheme of first order has such a lag by itself.",
      .steps = lag.steps,
      .explained = 1 - left};
}

}  // namespace

AnswerFits fit_answers(const Answers& answers) {
  const FitData data =
      is_load(answers.role.read.kind) ? data_on_loads(answers) : data_on_motion(answers);
  if (!(length_of(data.exact) > 0)) return {};
  AnswerFits fits{.lag = measure_lag(data), .findings = find_wrong_answers(answers, data)};
  fits.factors = measure_factors(data, fits.findings);
  if (fits.findings.empty() && fits.lag) {
    if (const auto finding = find_lag(answers.role, data, *fits.lag)) fits.findings = {*finding};
  }
  return fits;
}

}  // namespace fsi_analytic
