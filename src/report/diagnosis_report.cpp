#include "report/diagnosis_report.hpp"

#include "support/text.hpp"

namespace fsi_analytic {

std::vector<std::string> diagnosis_lines(const Diagnosis& diagnosis) {
  std::vector<std::string> lines;
  const std::vector<Finding>& findings = diagnosis.findings;
  for (std::size_t i = 0; i < findings.size() && !findings[i].alternative_to; ++i) {
    lines.push_back(fmt::format("{}. That explains {:.0f}% of the residual. [{}]",
                                findings[i].sentence, 100 * findings[i].explained,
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
                    equation, 100 * share));
  if (!diagnosis.suspicion.empty()) lines.push_back(diagnosis.suspicion);
  if (lines.empty() && !diagnosis.checked.empty())
    lines.push_back(fmt::format(
        "No fault found: as far as this mesh and step can show, the results satisfy {}.",
        join(diagnosis.checked)));
  if (diagnosis.checked.empty()) lines.emplace_back("Nothing could be checked.");
  for (const std::string& gap : diagnosis.not_checked) lines.push_back("Not checked: " + gap);
  return lines;
}

Json to_json(const Diagnosis& diagnosis) {
  Json json{{"findings", Json::array()},
            {"unexplained", Json::array()},
            {"not_checked", diagnosis.not_checked},
            {"checked", diagnosis.checked}};
  for (const Finding& finding : diagnosis.findings) {
    Json& entry = json["findings"].emplace_back(Json{{"fault", finding.fault}});
    if (finding.factor) entry["factor"] = *finding.factor;
    entry.update(
        {{"explained", finding.explained}, {"text", finding.sentence + ". " + finding.advice}});
    if (finding.alternative_to)
      entry["alternative_to"] = diagnosis.findings[*finding.alternative_to].fault;
  }
  for (const auto& [equation, share] : diagnosis.unexplained)
    json["unexplained"].push_back(equation);
  if (!diagnosis.suspicion.empty()) json["suspicion"] = diagnosis.suspicion;
  return json;
}

}  // namespace fsi_analytic
