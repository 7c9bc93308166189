#include "report/study_report.hpp"

#include "report/chart.hpp"
#include "report/error_text.hpp"
#include "report/page.hpp"
#include "report/table.hpp"
#include "support/escape.hpp"
#include "support/names.hpp"
#include "support/text.hpp"

namespace fsi_analytic {
namespace {

std::string norm_label(Norm norm) { return std::array{"L2", "H1", "max"}[slot(norm)]; }

std::vector<Quantity> quantities_of(const Study& study) {
  std::vector<Quantity> quantities;
  for (const ErrorCurve& curve : study.curves) {
    if (curve.norm == Norm::l2) quantities.push_back(curve.quantity);
  }
  return quantities;
}

std::string headline(const Study& study) {
  const std::array kinds{"in space", "in time", "in space and time together",
                         "on a grid of h and dt"};
  return fmt::format("A study {}, with orders against {}. {}.", kinds[slot(study.kind)],
                     name(study.against), describe_window(study.runs.back()));
}

/// The pair of the sequence that ends at this run.
std::optional<std::size_t> pair_ending_at(const Study& study, std::size_t run) {
  const auto place = std::ranges::find(study.sequence, run);
  return place == study.sequence.end() || place == study.sequence.begin()
             ? std::nullopt
             : std::optional<std::size_t>(place - study.sequence.begin() - 1);
}

std::string order_cell(double order) {
  return std::isnan(order) ? "-" : fmt::format("{:.2f}", order);
}

double h_of(const Study& study, const ErrorReport& run, Quantity quantity) {
  return study.against == Abscissa::h ? study.size(run, quantity) : run.errors.at(quantity).h;
}

Table quantity_table(const Study& study, Quantity quantity) {
  Table table{{"run", "h", "dt"}, {}, "lrr"};
  for (const ErrorReport& run : study.runs)
    table.rows.push_back(
        {run.name, short_number(h_of(study, run, quantity)), short_number(run.dt)});
  table.rows.push_back({"fitted", "", ""});
  for (const Norm norm : all_norms) {
    const ErrorCurve* curve = study.find(quantity, norm);
    if (curve == nullptr) continue;
    table.header.insert(table.header.end(), {norm_label(norm), "order"});
    table.alignment += "rr";
    for (std::size_t i = 0; i < study.runs.size(); ++i) {
      const auto pair = pair_ending_at(study, i);
      table.rows[i].push_back(
          scientific(study.runs[i].errors.at(quantity).norms.absolute[slot(norm)]));
      table.rows[i].push_back(
          pair ? (curve->flat[*pair] ? "*" : "") + order_cell(curve->pairwise[*pair]) : "");
    }
    table.rows.back().insert(table.rows.back().end(),
                             {"", curve->exact ? "exact" : order_cell(curve->fitted)});
  }
  return table;
}

bool has_flat_pairs(const Study& study) {
  return std::ranges::any_of(study.curves, [](const ErrorCurve& curve) {
    return std::ranges::count(curve.flat, true) > 0;
  });
}

/// The expected order; or else the observed one, to the nearest half.
double reference_order(const Study& study, const ErrorCurve& curve) {
  const auto expected = std::ranges::find(study.expectations, curve.name(), &Expectation::curve);
  if (expected != study.expectations.end()) return expected->order;
  double order = 0;
  for (std::size_t i = 0; i < curve.pairwise.size(); ++i)
    order = curve.flat[i] || std::isnan(curve.pairwise[i]) ? order : curve.pairwise[i];
  return std::round(2 * order) / 2;
}

void add_curve(Chart& chart, const Study& study, const ErrorCurve& curve,
               const std::string& label) {
  Line line{
      fmt::format("{}, {}", label, curve.exact ? "exact" : "order " + order_cell(curve.fitted)),
      {},
      chart.lines.size(),
      false,
      true,
      {false}};
  for (std::size_t i = 0; i < curve.sizes.size(); ++i)
    line.points.push_back({curve.sizes[i], curve.errors[i]});
  line.hollow.insert(line.hollow.end(), curve.flat.begin(), curve.flat.end());
  if (const double order = reference_order(study, curve); order > 0 && !curve.exact)
    chart.slopes.emplace_back(chart.lines.size(), order);
  chart.lines.push_back(std::move(line));
}

/// One line for each value of the size that is held fixed.
void add_grid_lines(Chart& chart, const Study& study, Quantity quantity) {
  const auto held = [&](const ErrorReport& run) {
    return study.against == Abscissa::h ? run.dt : run.h;
  };
  const auto label = [&](double value) {
    return fmt::format("{} = {:.3g}", study.against == Abscissa::h ? "dt" : "h", value);
  };
  std::vector<double> levels{held(study.runs[study.sequence[0]])};
  add_curve(chart, study, *study.find(quantity, Norm::l2), label(levels[0]));
  for (const ErrorReport& run : study.runs) {
    const std::size_t line =
        std::ranges::find_if(levels, [&](double level) { return same_level(level, held(run)); }) -
        levels.begin();
    if (line == levels.size()) {
      levels.push_back(held(run));
      chart.lines.push_back({label(held(run)), {}, line, false, true});
    }
    if (line > 0)
      chart.lines[line].points.push_back(
          {study.size(run, quantity), run.errors.at(quantity).norms.absolute[slot(Norm::l2)]});
  }
}

Chart quantity_chart(const Study& study, Quantity quantity) {
  const bool grid = study.kind == StudyKind::grid;
  Chart chart{traits(quantity).name, study.against == Abscissa::h ? "Cell size h" : "Time step dt",
              grid ? "L2 error" : "Error", true};
  if (grid) add_grid_lines(chart, study, quantity);
  for (const Norm norm : {Norm::l2, Norm::h1}) {
    if (const ErrorCurve* curve = study.find(quantity, norm); curve != nullptr && !grid)
      add_curve(chart, study, *curve, norm_label(norm));
  }
  return chart;
}

/// Each check, and whether it passed.
std::vector<Expectation> checks_of(const Study& study) {
  std::vector<Expectation> checks = study.expectations;
  for (const std::string& failure : study.failures)
    checks.push_back({"finite values", 0, false, failure});
  return checks;
}

}  // namespace

std::string study_text(const Study& study) {
  std::string text = headline(study) + "\n";
  for (const Quantity quantity : quantities_of(study))
    text += fmt::format("\n{}\n{}", traits(quantity).name, quantity_table(study, quantity).text());
  text += has_flat_pairs(study) ? "* The curve flattens here.\n\n" : "\n";
  for (const std::string& note : study.notes) text += "Note: " + note + "\n";
  for (const Expectation& check : checks_of(study))
    text += fmt::format("{} {}\n", check.passed ? "PASSED" : "FAILED", check.verdict);
  return text;
}

std::string study_csv(const Study& study) {
  const auto cell = [](double value) { return std::isnan(value) ? "" : fmt::to_string(value); };
  std::string text = "quantity,norm,run,h,dt,error,relative_error,order,flat,fitted_order\n";
  for (const ErrorCurve& curve : study.curves) {
    for (std::size_t i = 0; i < study.runs.size(); ++i) {
      const ErrorReport& run = study.runs[i];
      const Norms& norms = run.errors.at(curve.quantity).norms;
      const auto pair = pair_ending_at(study, i);
      text += fmt::format(
          "{},{},{},{},{},{},{},{},{},{}\n", traits(curve.quantity).name, name(curve.norm),
          escape_csv(run.name), cell(h_of(study, run, curve.quantity)), cell(run.dt),
          cell(norms.absolute[slot(curve.norm)]), cell(norms.relative[slot(curve.norm)]),
          cell(pair ? curve.pairwise[*pair] : no_value), pair && curve.flat[*pair],
          cell(curve.fitted));
    }
  }
  return text;
}

std::string study_junit(const Study& study) {
  std::vector<Expectation> checks = checks_of(study);
  if (study.failures.empty())
    checks.push_back({"finite values", 0, true, "every result is finite"});
  std::string cases;
  for (const Expectation& check : checks) {
    const std::string verdict = escape_xml(check.verdict);
    cases +=
        fmt::format("    <testcase classname=\"convergence\" name=\"{}\">{}</testcase>\n",
                    escape_xml(check.curve),
                    check.passed ? fmt::format("<system-out>{}</system-out>", verdict)
                                 : fmt::format("<failure message=\"{0}\">{0}</failure>", verdict));
  }
  return fmt::format(
      "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites>\n  <testsuite name=\"fsi-analytic "
      "converge\" tests=\"{}\" failures=\"{}\" errors=\"0\">\n{}    <system-out>{}</system-out>\n  "
      "</testsuite>\n</testsuites>\n",
      checks.size(), std::ranges::count(checks, false, &Expectation::passed), cases,
      escape_xml(study_text(study)));
}

std::string study_latex(const Study& study) {
  std::string text = "% " + headline(study) + "\n";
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

std::string study_svg(const Study& study) {
  std::vector<Chart> charts;
  for (const Quantity quantity : quantities_of(study))
    charts.push_back(quantity_chart(study, quantity));
  return render_charts(charts, 2);
}

std::string study_html(const Study& study, const std::string& subject) {
  std::string body =
      fmt::format("<p>{}<br>{}</p>\n<ul>\n", escape_xml(subject), escape_xml(headline(study)));
  for (const Expectation& check : checks_of(study)) {
    body += fmt::format("<li><b class=\"{}\">{}</b> {}</li>\n", check.passed ? "passed" : "failed",
                        check.passed ? "Passed" : "Failed", escape_xml(check.verdict));
  }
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
      "<p>Errors are absolute, and H1 is the seminorm. Triangles show reference slopes. A hollow "
      "marker, or a star before an order, shows where a curve flattens.</p>\n";
  return html_page("Convergence report", body);
}

}  // namespace fsi_analytic
