#include "report/study_report.hpp"

#include <iterator>

#include "diagnosis/reach.hpp"
#include "norms/error_json.hpp"
#include "report/diagnosis_page.hpp"
#include "report/diagnosis_report.hpp"
#include "report/error_text.hpp"
#include "report/page.hpp"
#include "report/study_chart.hpp"
#include "report/table.hpp"
#include "support/escape.hpp"
#include "support/names.hpp"
#include "support/text.hpp"

namespace fsi_analytic {
namespace {

/// The quantities that have an order, and so get a table and a plot.
std::vector<Quantity> quantities_of(const Verification& study) {
  std::vector<Quantity> quantities;
  for (const ErrorCurve& curve : study.curves) {
    if (curve.norm == Norm::l2 && !curve.is_at_floor()) quantities.push_back(curve.quantity);
  }
  return quantities;
}

/// A line for each quantity that is right in every run.
std::vector<std::string> floor_lines(const Verification& study) {
  std::vector<std::string> lines;
  for (const ErrorCurve& curve : study.curves) {
    if (curve.norm == Norm::l2 && curve.is_at_floor())
      lines.push_back(fmt::format(
          "{} is {} in every run, so it has no order{}", curve.name(), curve.describe_floor(),
          curve.is_of_changes() ? "" : ": the elements can hold it exactly"));
  }
  return lines;
}

std::string headline(const Verification& study) {
  const std::array kinds{"in space", "in time", "in space and time together",
                         "on a grid of h and dt"};
  const double exponent =
      study.step_exponent(study.curves[0].quantity, 0, study.sequence.size() - 1);
  const bool both = study.kind == StudyKind::both && std::isfinite(exponent);
  return fmt::format("A study {}{}, with orders against {}. {}.", kinds[slot(study.kind)],
                     both ? fmt::format(" (dt ~ h^{:.2g})", exponent) : "", name(study.against),
                     describe_window(study.runs.back()));
}

std::vector<std::string> diagnosis_of(const Verification& study) {
  if (!study.is_diagnosed()) return {};
  std::vector<std::string> lines = diagnosis_lines(study.diagnosis);
  lines.insert(lines.begin(), fmt::format("Diagnosis of {}:", study.finest().name));
  return lines;
}

/// Returns what the runs leave open. The diagnosis has the unchecked equations, if it is printed.
std::vector<std::string> reach_of(const Verification& study) {
  std::vector<std::string> lines;
  if (!study.is_diagnosed() && !study.diagnosis.residuals.empty())
    lines = unchecked_lines(study.diagnosis);
  if (!study.untested.empty() && !study.diagnosis.covered.empty() && !study.diagnosis.finds_fault())
    lines.push_back(
        fmt::format("These runs cannot show {}.",
                    describe_untested(study.untested, study.loaded.description.parameters)));
  return lines;
}

/// Each expected order, and then all else that has not passed.
std::vector<Check> checks_of(const Verification& study) {
  std::vector<Check> checks = study.orders;
  checks.insert(checks.end(), study.objections.begin(), study.objections.end());
  return checks;
}

template <class Item>
std::vector<std::string> texts_of(const std::vector<Item>& items) {
  std::vector<std::string> texts(items.size());
  std::ranges::transform(items, texts.begin(), &Item::text);
  return texts;
}

/// The verdict and its reasons, for the forms that hold no other text.
std::vector<std::string> summary_lines(const Verification& study) {
  std::vector<std::string> lines{overall_verdict(study)};
  for (const Doubt& doubt : study.doubts) lines.push_back("Doubt: " + doubt.text);
  std::ranges::copy(floor_lines(study), std::back_inserter(lines));
  for (std::string& line : lines) line += ".";
  std::ranges::copy(diagnosis_of(study), std::back_inserter(lines));
  return lines;
}

/// The place on a curve of one of the study's runs, if it has one.
std::optional<std::size_t> place_on(const ErrorCurve& curve, const Verification& study,
                                    std::size_t run) {
  const std::size_t level = std::ranges::find(study.sequence, run) - study.sequence.begin();
  if (level == study.sequence.size() || level < curve.first) return std::nullopt;
  return level - curve.first;
}

/// The pair of a curve that ends at this run.
std::optional<std::size_t> pair_ending_at(const ErrorCurve& curve, const Verification& study,
                                          std::size_t run) {
  const std::size_t place = place_on(curve, study, run).value_or(0);
  return place > 0 ? std::optional(place - 1) : std::nullopt;
}

/// Whether `study` gave a time step that the files do not show, since their instants are further
/// apart.
bool hides_its_step(const Verification& study) {
  return study.options.assignment && std::ranges::any_of(study.runs, [](const ErrorReport& run) {
           return !same_level(run.dt, run.spacing);
         });
}

double h_of(const Verification& study, const ErrorReport& run, Quantity quantity) {
  return study.against == Abscissa::h ? study.size(run, quantity) : run.errors.at(quantity).h;
}

std::string pair_text(const Verification& study, const ErrorCurve& curve, std::size_t run) {
  const auto pair = pair_ending_at(curve, study, run);
  if (!pair) return "";
  return (curve.flat[*pair] ? "*" : "") + order_text(curve.pairwise[*pair]);
}

Table quantity_table(const Verification& study, Quantity quantity) {
  Table table{{"run"}, {}, "l"};
  for (const ErrorReport& run : study.runs) table.rows.push_back({run.name});
  table.rows.push_back({"fitted"});
  const auto add_column = [&](const std::string& heading, const auto& cell,
                              const std::string& last = "") {
    table.header.push_back(heading);
    table.alignment += 'r';
    for (std::size_t run = 0; run < study.runs.size(); ++run) table.rows[run].push_back(cell(run));
    table.rows.back().push_back(last);
  };
  const auto norms = [&](std::size_t run) { return study.runs[run].errors.at(quantity).norms; };

  add_column("h",
             [&](std::size_t run) { return short_number(h_of(study, study.runs[run], quantity)); });
  const auto step = hides_its_step(study) ? &ErrorReport::spacing : &ErrorReport::dt;
  add_column(hides_its_step(study) ? "written every" : "dt",
             [&](std::size_t run) { return short_number(study.runs[run].*step); });
  for (const Norm norm : all_norms) {
    const ErrorCurve* curve = study.find(quantity, norm);
    if (curve == nullptr) continue;
    add_column(norm_label(norm),
               [&](std::size_t run) { return scientific(norms(run).absolute[slot(norm)]); });
    if (norm == Norm::l2)
      add_column("relative",
                 [&](std::size_t run) { return scientific(norms(run).relative[slot(norm)]); });
    if (curve->is_of_changes())
      add_column("change", [&](std::size_t run) {
        const auto place = place_on(*curve, study, run);
        return place ? scientific(curve->errors[*place]) : "";
      });
    add_column(
        "order", [&](std::size_t run) { return pair_text(study, *curve, run); },
        curve->exact ? "exact" : order_text(curve->fitted));
  }
  return table;
}

bool has_flat_pairs(const Verification& study) {
  return std::ranges::any_of(study.curves, [](const ErrorCurve& curve) {
    return !curve.is_at_floor() && std::ranges::count(curve.flat, true) > 0;
  });
}

std::string diagnosis_box(const Verification& study) {
  if (!study.is_diagnosed()) return "";
  std::vector<std::string> lines = diagnosis_of(study);
  std::ranges::transform(lines, lines.begin(), escape_xml);
  lines[0] = "<b>" + lines[0] + "</b>";
  return "<p class=\"diagnosis\">" + join(lines, "<br>\n") + "</p>\n";
}

/// CI systems have no third outcome, so what is inconclusive is a failure that says so.
TestResult test_of(const Check& check) {
  return {check.subject,
          check.outcome == Verdict::passed ? TestOutcome::passed : TestOutcome::failure,
          (check.outcome == Verdict::inconclusive ? "INCONCLUSIVE: " : "") + check.text};
}

Json curve_json(const ErrorCurve& curve) {
  return {{"pairwise", curve.pairwise},
          {"fitted", curve.fitted},
          {"flat", curve.flat},
          {"exact", curve.exact},
          {"sizes", curve.sizes},
          {"errors", curve.errors},
          {"at_floor", curve.is_at_floor()},
          {"of_changes", curve.is_of_changes()}};
}

}  // namespace

std::string in_capitals(Verdict verdict) {
  std::string word(name(verdict));
  for (char& letter : word) letter = static_cast<char>(std::toupper(letter));
  return word;
}

std::string overall_verdict(const Verification& study) {
  std::vector<std::string> parts{
      fmt::format("Verdict: {}, with {} of {} met", in_capitals(study.verdict),
                  std::ranges::count(study.orders, Verdict::passed, &Check::outcome),
                  counted(study.orders.size(), "expectation"))};
  if (study.verdict == Verdict::nothing_judged)
    parts = {
        "Verdict: nothing was judged, since no order is expected; add --expect QUANTITY=ORDER"};
  std::vector<std::string> unmet;
  for (const Check& check : study.objections) add_to(unmet, {check.subject});
  if (std::erase(unmet, "finite values") > 0) parts.emplace_back("a run is not finite");
  for (const Finding& finding : study.diagnosis.findings) {
    if (std::erase(unmet, finding.fault) > 0) parts.push_back(finding.fault + " is wrong");
  }
  if (!unmet.empty()) parts.push_back("not shown: " + join(unmet));
  if (!study.doubts.empty())
    parts.push_back(fmt::format("{}, which --strict {}", counted(study.doubts.size(), "doubt"),
                                study.options.strict ? "does not allow" : "would not allow"));
  for (const Remark& remark : study.remarks) parts.push_back(remark.brief);
  return join(parts, "; ");
}

std::string study_text(const Verification& study) {
  std::string text = headline(study) + "\n";
  for (const Quantity quantity : quantities_of(study))
    text += fmt::format("\n{}\n{}", traits(quantity).name, quantity_table(study, quantity).text());
  text += has_flat_pairs(study) ? "* The curve flattens here.\n\n" : "\n";
  text += measured_equations_text(study.diagnosis) + "\n";
  for (const std::string& line : floor_lines(study)) text += line + "\n";
  for (const std::string& note : study.notes) text += "Note: " + note + "\n";
  for (const std::string& line : reach_of(study)) text += line + "\n";
  for (const Remark& remark : study.remarks) text += "Remark: " + remark.text + "\n";
  for (const Check& check : checks_of(study))
    text += fmt::format("{} {}\n", in_capitals(check.outcome), check.text);
  for (const Doubt& doubt : study.doubts) text += "Doubt: " + doubt.text + "\n";
  if (study.is_diagnosed()) text += "\n" + join(diagnosis_of(study), "\n  ") + "\n\n";
  return text + overall_verdict(study) + "\n";
}

Json study_json(const Verification& study) {
  Json json{{"format_version", 1},
            {"passed", !has_objection(study.verdict)},
            {"study", name(study.kind)},
            {"against", name(study.against)},
            {"tolerance", study.options.tolerance},
            {"verdict", name(study.verdict)},
            {"strict", study.options.strict},
            {"doubts", texts_of(study.doubts)}};
  for (const ErrorCurve& curve : study.curves) {
    Json& entry = json["orders"][traits(curve.quantity).name];
    (curve.norm == Norm::l2 ? entry : entry[std::string(name(curve.norm))]) = curve_json(curve);
  }
  json.update({{"expectations", Json::array()},
               {"failures", Json::array()},
               {"notes", study.notes},
               {"untested", study.untested},
               {"diagnosis", study.is_diagnosed() ? to_json(study.diagnosis) : Json()},
               {"ladder", study.sequence},
               {"remarks", texts_of(study.remarks)},
               {"objections", Json::array()}});
  json.update(measured_equations_json(study.diagnosis));
  for (std::size_t i = 0; i < study.orders.size(); ++i) {
    const auto& [subject, outcome, text] = study.orders[i];
    json["expectations"].push_back({{"quantity", subject},
                                    {"order", study.options.expectations[i].order},
                                    {"passed", outcome == Verdict::passed},
                                    {"verdict", text},
                                    {"outcome", name(outcome)}});
  }
  for (const auto& [subject, outcome, text] : study.objections) {
    json["objections"].push_back(
        {{"subject", subject}, {"outcome", name(outcome)}, {"text", text}});
    if (outcome == Verdict::failed) json["failures"].push_back(text);
  }
  for (const ErrorReport& run : study.runs) {
    Json& entry = json["runs"].emplace_back(to_json(run));
    for (const char* key : {"format_version", "case", "steps"}) entry.erase(key);
  }
  return json;
}

std::string study_csv(const Verification& study) {
  const auto cell = [](double value) { return std::isnan(value) ? "" : fmt::to_string(value); };
  std::string text =
      "quantity,norm,run,h,dt,error,relative_error,order,flat,fitted_order,verdict,doubts\n";
  for (const ErrorCurve& curve : study.curves) {
    for (std::size_t i = 0; i < study.runs.size(); ++i) {
      const ErrorReport& run = study.runs[i];
      const Norms& norms = run.errors.at(curve.quantity).norms;
      const auto pair = pair_ending_at(curve, study, i);
      text += fmt::format(
          "{},{},{},{},{},{},{},{},{},{},{},{}\n", traits(curve.quantity).name, name(curve.norm),
          escape_csv(run.name), cell(h_of(study, run, curve.quantity)), cell(run.dt),
          cell(norms.absolute[slot(curve.norm)]), cell(norms.relative[slot(curve.norm)]),
          cell(pair ? curve.pairwise[*pair] : no_value), pair && curve.flat[*pair],
          cell(curve.fitted), name(study.verdict), escape_csv(join(texts_of(study.doubts), ". ")));
    }
  }
  return text;
}

TestSuite study_suite(const Verification& study) {
  TestSuite suite{"fsi-analytic converge", {}, study_text(study)};
  for (const Check& check : checks_of(study)) suite.tests.push_back(test_of(check));
  if (std::ranges::count(study.objections, "finite values", &Check::subject) == 0)
    suite.tests.push_back({"finite values", TestOutcome::passed, "every result is finite"});
  for (std::size_t i = 0; i < study.doubts.size(); ++i) {
    const Doubt& doubt = study.doubts[i];
    const std::string subject = fmt::format("doubt {}", i + 1);
    suite.tests.push_back(study.options.strict
                              ? test_of({subject, doubt.outcome, doubt.text})
                              : TestResult{subject, TestOutcome::skipped, doubt.text});
  }
  if (study.verdict == Verdict::nothing_judged)
    suite.tests.push_back({"orders", TestOutcome::skipped, overall_verdict(study)});
  const auto failed = std::ranges::find(suite.tests, TestOutcome::failure, &TestResult::outcome);
  if (failed != suite.tests.end() && study.is_diagnosed())
    failed->message += ". " + join(diagnosis_of(study), " ");
  return suite;
}

std::string study_junit(const Verification& study) { return junit_xml({study_suite(study)}); }

std::string study_latex(const Verification& study) {
  std::string text = "% " + headline(study) + "\n";
  for (const std::string& line : summary_lines(study)) text += escape_latex(line) + "\n\n";
  for (const Quantity quantity : quantities_of(study)) {
    std::string words = traits(quantity).name;
    std::ranges::replace(words, '.', ' ');
    text += fmt::format(
        "\\begin{{table}}[htbp]\n\\centering\\small\n\\caption{{Errors of the {}, with orders "
        "against ${}$.{}}}\n{}\\end{{table}}\n",
        words, study.against == Abscissa::h ? "h" : "\\Delta t",
        has_flat_pairs(study) ? " A star marks where the curve flattens." : "",
        quantity_table(study, quantity).latex());
  }
  return text;
}

std::string study_svg(const Verification& study) {
  std::vector<Chart> charts;
  for (const Quantity quantity : quantities_of(study))
    charts.push_back(quantity_chart(study, quantity));
  return render_charts(charts, 2, summary_lines(study));
}

std::string study_section(const Verification& study, const std::string& subject) {
  std::string body =
      fmt::format("<p class=\"verdict {}\">{}</p>\n{}<p>{}<br>{}</p>\n", name(study.verdict),
                  escape_xml(overall_verdict(study)), diagnosis_box(study), escape_xml(subject),
                  escape_xml(headline(study)));
  body += factors_section(study.diagnosis);
  if (study.is_diagnosed()) body += error_section(study.diagnosis);
  body += "<h2>What was checked</h2>\n<ul>\n";
  for (const Check& check : checks_of(study)) {
    const std::string word(name(check.outcome));
    body += fmt::format("<li><b class=\"{}\">{}{}</b> {}</li>\n", word,
                        in_capitals(check.outcome)[0], word.substr(1), escape_xml(check.text));
  }
  for (const Doubt& doubt : study.doubts)
    body += fmt::format("<li><b class=\"doubt\">Doubt:</b> {}</li>\n", escape_xml(doubt.text));
  for (const Remark& remark : study.remarks)
    body += fmt::format("<li><b class=\"doubt\">Remark:</b> {}</li>\n", escape_xml(remark.text));
  for (const std::string& line : floor_lines(study)) body += "<li>" + escape_xml(line) + "</li>\n";
  for (const std::string& line : reach_of(study)) body += "<li>" + escape_xml(line) + "</li>\n";
  for (const std::string& note : study.notes)
    body += fmt::format("<li><b>Note:</b> {}</li>\n", escape_xml(note));
  for (const ErrorReport& run : study.runs) {
    for (const std::string& warning : run.warnings)
      body += fmt::format("<li><b>Warning</b> for {}: {}</li>\n", escape_xml(run.name),
                          escape_xml(warning));
  }
  body += "</ul>\n";
  for (const Quantity quantity : quantities_of(study)) {
    body += fmt::format("<h2>{}</h2>\n<section>\n{}{}</section>\n", traits(quantity).name,
                        render_charts({quantity_chart(study, quantity)}, 1),
                        quantity_table(study, quantity).html());
  }
  body +=
      "<p>Errors are absolute unless marked, and H1 is the seminorm. Triangles show reference "
      "slopes. A hollow "
      "marker, or a star before an order, shows where a curve flattens.</p>\n";
  return body;
}

std::string study_html(const Verification& study, const std::string& subject) {
  return html_page("Convergence report", study_section(study, subject));
}

}  // namespace fsi_analytic
