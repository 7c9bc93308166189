#include "report/diagnosis_report.hpp"

#include "support/text.hpp"

namespace fsi_analytic {
namespace {

std::vector<Equation> checked_equations(const Diagnosis& diagnosis) {
  std::vector<Equation> equations(diagnosis.residuals.size());
  std::ranges::transform(diagnosis.residuals, equations.begin(), &EquationResidual::equation);
  return equations;
}

/// Reports of version 1 call both equations on the interface "interface", so that name is kept.
std::vector<std::string> names_in_json(const std::vector<Equation>& equations) {
  std::vector<std::string> names(equations.size());
  std::ranges::transform(equations, names.begin(),
                         [](Equation equation) { return name(equation); });
  if (std::ranges::any_of(equations, is_on_interface)) names.emplace_back("interface");
  return names;
}

/// Says how large a fault in a material constant would have to be to get its name.
std::string describe_sensitivity(const Diagnosis& diagnosis) {
  std::vector<std::string> limits;
  for (const Factor& factor : diagnosis.factors) {
    if (factor.name.ends_with("density") || factor.name == "fluid.viscosity" ||
        factor.name == "solid.modulus") {
      limits.push_back(fmt::format(
          "{}% in {}", short_number(100 * diagnosis.margin * factor.uncertainty + 0.0, 3),
          factor.name));
    }
  }
  if (limits.empty()) return "These results cannot show even a large one in a material constant.";
  return fmt::format("These results would show one from about {}.", join(limits));
}

}  // namespace

std::vector<std::string> unchecked_lines(const Diagnosis& diagnosis) {
  std::vector<std::string> lines = diagnosis.not_checked;
  for (std::string& line : lines) line.insert(0, "Not checked: ");
  return lines;
}

std::vector<std::string> diagnosis_lines(const Diagnosis& diagnosis) {
  std::vector<std::string> lines;
  const std::vector<Finding>& findings = diagnosis.findings;
  for (std::size_t i = 0; i < findings.size() && !findings[i].alternative_to; ++i) {
    const std::optional<double> explained = findings[i].explained;
    lines.push_back(fmt::format(
        "{}.{} [{}]", findings[i].sentence,
        explained ? fmt::format(" That explains {:.0f}% of the residual.", 100 * *explained) : "",
        findings[i].fault));
    lines.push_back(findings[i].advice);
    for (const Finding& other : findings) {
      if (other.alternative_to == i)
        lines.push_back(fmt::format("These results cannot tell that from this: {}. [{}]",
                                    other.sentence, other.fault));
    }
  }
  for (const auto& [equation, share] : diagnosis.unexplained)
    lines.push_back(
        fmt::format("The results do not satisfy {}, by {:.3g}% of its terms, and no fault that we "
                    "know explains that.",
                    name(equation), 100 * share));
  if (lines.empty() && diagnosis.residuals.empty()) lines.emplace_back("Nothing could be checked.");
  if (lines.empty() && !diagnosis.is_withheld)
    lines.push_back("No fault found. " + describe_sensitivity(diagnosis));
  lines.insert(lines.end(), diagnosis.remarks.begin(), diagnosis.remarks.end());
  std::ranges::move(unchecked_lines(diagnosis), std::back_inserter(lines));
  return lines;
}

std::string value_with_uncertainty(const Factor& factor, std::string_view sign) {
  // The uncertainty is rounded up to two digits, and the value is given to the same place.
  const int decimals =
      std::clamp(1 - static_cast<int>(std::floor(std::log10(factor.uncertainty))), 0, 8);
  const double unit = std::pow(10, -decimals);
  return fmt::format("{0:.{2}f} {3} {1:.{2}f}", std::round(factor.value / unit) * unit + 0.0,
                     std::ceil(factor.uncertainty / unit) * unit, decimals, sign);
}

Table residual_table(const Diagnosis& diagnosis) {
  const bool has_orders = diagnosis.residuals.at(0).relative.size() > 1;
  Table table{{"equation", "residual over its terms"}, {}, "lr"};
  if (has_orders) {
    table.header.emplace_back("order");
    table.alignment += 'r';
  }
  for (const EquationResidual& residual : diagnosis.residuals) {
    table.rows.push_back(
        {name(residual.equation), fmt::format("{:.1e}", residual.relative.back())});
    if (has_orders)
      table.rows.back().push_back(
          residual.is_at_floor ? "at floor"
                               : fmt::format("{:.1f}", std::round(10 * residual.order) / 10 + 0.0));
  }
  return table;
}

std::string measured_equations_text(const Diagnosis& diagnosis) {
  Table factors{{"term", "the solver's factor", ""}, {}, "lll"};
  for (const Factor& factor : diagnosis.factors)
    factors.rows.push_back(
        {factor.name, value_with_uncertainty(factor, "+/-"), factor.is_wrong ? "should be 1" : ""});
  return (diagnosis.residuals.empty() ? "" : residual_table(diagnosis).text() + "\n") +
         (factors.rows.empty()
              ? fmt::format("No factor is measured: {}.\n", diagnosis.why_unmeasured)
              : factors.text());
}

Json to_json(const Diagnosis& diagnosis) {
  std::vector<Equation> unexplained;
  unexplained.reserve(diagnosis.unexplained.size());
  for (const auto& [equation, share] : diagnosis.unexplained) unexplained.push_back(equation);
  Json json{{"findings", Json::array()},
            {"unexplained", names_in_json(unexplained)},
            {"not_checked", diagnosis.not_checked},
            {"checked", names_in_json(checked_equations(diagnosis))},
            {"remarks", diagnosis.remarks}};
  for (const Finding& finding : diagnosis.findings) {
    Json& entry = json["findings"].emplace_back(Json{{"fault", finding.fault}});
    if (finding.factor) entry["factor"] = *finding.factor;
    if (finding.steps) entry["steps"] = *finding.steps;
    entry.update({{"explained", finding.explained ? Json(*finding.explained) : Json()},
                  {"text", finding.sentence + ". " + finding.advice}});
    if (finding.alternative_to)
      entry["alternative_to"] = diagnosis.findings[*finding.alternative_to].fault;
    if (!json.contains("suspicion") &&
        (finding.fault == "initial" || finding.fault.starts_with("boundary.")))
      json["suspicion"] = finding.sentence + ". " + finding.advice;
  }
  return json;
}

Json measured_equations_json(const Diagnosis& diagnosis) {
  Json json{{"factors", Json::object()}, {"residuals", Json::object()}};
  for (const auto& [name, value, uncertainty, is_wrong] : diagnosis.factors)
    json["factors"][name] = {{"value", value}, {"uncertainty", uncertainty}, {"wrong", is_wrong}};
  for (const EquationResidual& residual : diagnosis.residuals) {
    json["residuals"][name(residual.equation)] = {{"relative", residual.relative},
                                                  {"order", residual.order},
                                                  {"at_floor", residual.is_at_floor}};
  }
  if (diagnosis.factors.empty()) json["why_unmeasured"] = diagnosis.why_unmeasured;
  return json;
}

}  // namespace fsi_analytic
