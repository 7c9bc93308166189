#include "coupling/coupling_report.hpp"

#include "norms/error_json.hpp"
#include "report/diagnosis_report.hpp"
#include "report/error_text.hpp"
#include "support/text.hpp"

namespace fsi_analytic {
namespace {

constexpr std::size_t longest_list = 100;

Finding read_finding(const JsonItem& item) {
  const std::string text = item["text"].text();
  const std::size_t stop = std::min(text.find(". "), text.size());
  Finding finding{item["fault"].text(), text.substr(0, stop),
                  text.substr(std::min(stop + 2, text.size()))};
  for (const auto& [key, member] : {std::pair("factor", &Finding::factor),
                                    {"steps", &Finding::steps},
                                    {"explained", &Finding::explained}}) {
    if (const auto number = item.find(key); number && !number->json().is_null())
      finding.*member = number->number();
  }
  if (item.find("alternative_to")) finding.alternative_to = 0;
  return finding;
}

Diagnosis read_diagnosis(const JsonItem& root, Equation equation, double error) {
  Diagnosis diagnosis;
  for (const JsonItem& finding : root["findings"].list(longest_list))
    diagnosis.findings.push_back(read_finding(finding));
  for (const JsonItem& remark : root["remarks"].list(longest_list))
    diagnosis.remarks.push_back(remark.text());
  for (const std::string& term : root["factors"].keys()) {
    const JsonItem factor = root["factors"][term];
    if (!(factor["uncertainty"].number() > 0)) factor["uncertainty"].reject("it must be positive");
    diagnosis.factors.push_back({term, factor["value"].number(), factor["uncertainty"].number(),
                                 factor["wrong"].boolean()});
  }
  if (const auto reason = root.find("why_unmeasured")) diagnosis.why_unmeasured = reason->text();
  if (!root["unexplained"].list(longest_list).empty()) diagnosis.unexplained[equation] = error;
  diagnosis.residuals = {{equation, {error}, no_value, false}};
  return diagnosis;
}

}  // namespace

std::string assessment_text(const Assessment& assessment) {
  const auto& [quantity, errors] = *assessment.errors.errors.begin();
  std::string text = error_text(assessment.errors);
  if (quantity == Quantity::interface_traction)
    text += fmt::format(
        "L2 is that of the load's moments. Vertex by vertex, its relative error is {}\n",
        scientific(errors.at_nodes));
  Diagnosis without_residual = assessment.diagnosis;  // That is the error again.
  without_residual.residuals.clear();
  text += "\n" + measured_equations_text(without_residual);
  if (const auto& lag = assessment.lag)
    text += fmt::format("The lag is {:.2f} +/- {:.2f} of a time window.\n",
                        std::round(100 * lag->steps) / 100 + 0.0,
                        std::ceil(100 * lag->uncertainty) / 100);
  if (assessment.repetition)
    text += fmt::format("Repeated answers differ by {:.2g} of their change in a window.\n",
                        *assessment.repetition);
  if (assessment.diagnosis.finds_fault() || !assessment.errors.failures.empty())
    return text + "\n" + join(diagnosis_lines(assessment.diagnosis), "\n") + "\n";
  text += "\nNo fault is named. Only a study can pass a solver.\n";
  for (const std::string& remark : assessment.diagnosis.remarks) text += remark + "\n";
  return text;
}

Json to_json(const Assessment& assessment, const Role& role) {
  Json json = to_json(assessment.errors);
  const Json steps = json["steps"];
  json.erase("steps");  // The longest list goes last.
  json["coupling"] = {
      {"played", role.name}, {"region", name(role.region)}, {"partner", role.partner}};
  json.update(to_json(assessment.diagnosis));
  json.update(measured_equations_json(assessment.diagnosis));
  const auto& lag = assessment.lag;
  json["lag"] = lag ? Json{{"steps", lag->steps}, {"uncertainty", lag->uncertainty}} : Json();
  json["repetition"] = assessment.repetition ? Json(*assessment.repetition) : Json();
  json["steps"] = steps;
  return json;
}

std::optional<CouplingReport> read_coupling_report(const Json& json, const std::string& name) {
  if (!json.is_object() || !json.contains("coupling") || !json.contains("errors"))
    return std::nullopt;
  CouplingReport report{read_error_report(json, name)};
  const auto& errors = report.errors.errors;
  if (errors.size() != 1 || traits(errors.begin()->first).support != Support::interface)
    refuse("a report of couple has the errors of one quantity on the interface");
  report.diagnosis =
      read_diagnosis(JsonItem(json),
                     report.tested_region() == Region::fluid ? Equation::interface_load
                                                             : Equation::interface_motion,
                     errors.begin()->second.scaled);
  return report;
}

}  // namespace fsi_analytic
