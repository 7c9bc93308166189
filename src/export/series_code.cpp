// The series as C and as Fortran. Both hold one table of all terms, and a routine that sums them.
#include <fmt/ranges.h>

#include "export/series_export.hpp"
#include "solution/parameters.hpp"

namespace fsi_analytic {
namespace {

constexpr std::string_view c_routine =
#include "series.c.in.inc"
    ;
constexpr std::string_view fortran_routine =
#include "series.f90.in.inc"
    ;

/// All lists of terms in a row. The two bounds of each region come first, and then the fields'
/// parts.
struct TermTable {
  explicit TermTable(const SolutionSeries& series) {
    const auto append = [&](const TermList& more) {
      terms.insert(terms.end(), more.begin(), more.end());
      starts.push_back(terms.size());
    };
    for (const auto& bounds : series.bounds) std::ranges::for_each(bounds, append);
    for (const FieldSeries& field : series.fields) {
      first_parts.push_back(starts.size() - 1);
      std::ranges::for_each(field.parts, append);
    }
    for (const SeriesTerm& term : terms)
      highest = std::max({highest, std::abs(term.along), term.harmonic, term.across});
  }

  TermList terms;
  std::vector<std::size_t> starts{0};
  std::vector<std::size_t> first_parts;  ///< For each field, the number of its first list
  int highest = 1;                       ///< The largest index in any term
};

/// How a language writes numbers and comments.
struct CodeStyle {
  [[nodiscard]] std::string number(double value) const {
    return fmt::format("{:.16e}{}", value, suffix);
  }
  [[nodiscard]] std::string numbers(std::span<const double> values) const {
    std::vector<std::string> texts(values.size());
    std::ranges::transform(values, texts.begin(), [this](double value) { return number(value); });
    return fmt::to_string(fmt::join(texts, list_separator));
  }
  [[nodiscard]] std::string comments(const std::vector<std::string>& lines) const {
    std::string text;
    for (const std::string& line : lines) text += fmt::format("{} {}\n", comment, line);
    return text + fmt::format(
                      "{} A function takes the three coordinates and the time. It gives one, three "
                      "or nine values; a tensor's go row by row.\n",
                      comment);
  }

  std::string_view suffix, list_separator, comment;
};

/// Returns a routine with the constants of a case in the places that it marks.
std::string filled_in(std::string_view routine, const SolutionSeries& series,
                      const TermTable& table, const CodeStyle& style, const std::string& terms) {
  const Placement& place = series.placement;
  Tensor projection = place.identity();
  for (std::size_t i = 0; i < projection.size(); ++i)
    projection[i] -= place.axis[i / 3] * place.axis[i % 3];
  const std::map<std::string, std::string> values{
      {"@origin@", style.numbers(place.origin)},
      {"@axis@", style.numbers(place.axis)},
      {"@projection@", style.numbers(projection)},
      {"@omega@", style.number(series.omega)},
      {"@wavenumber@", style.number(series.wavenumber.value_or(0))},
      {"@middle@", style.number(series.along.low + series.along.width() / 2)},
      {"@half_length@", style.number(series.along.width() / 2)},
      {"@highest@", std::to_string(table.highest)},
      {"@list_count@", std::to_string(table.starts.size() - 1)},
      {"@term_count@", std::to_string(table.terms.size())},
      {"@starts@", fmt::to_string(fmt::join(table.starts, style.list_separator))},
      {"@terms@", terms}};
  std::string text(routine);
  for (const auto& [mark, value] : values) {
    if (const std::size_t at = text.find(mark); at != std::string::npos)
      text.replace(at, mark.size(), value);
  }
  return text;
}

std::string function_name(const FieldSeries& field) {
  return fmt::format("exact_{}_{}", name(field.region), field_names()[slot(field.field)]);
}

}  // namespace

std::map<std::string, std::string> series_in_c(const SolutionSeries& series,
                                               const SeriesRequest& /*request*/,
                                               const std::vector<std::string>& heading) {
  const CodeStyle style{"", ",\n    ", "//"};
  const TermTable table(series);
  std::string terms;
  for (const auto& [i, n, j, c] : table.terms)
    terms += fmt::format("{{{},{},{},{},{}}},\n", i, n, j, c.real(), c.imag());
  std::string source = style.comments(heading) + filled_in(c_routine, series, table, style, terms);
  std::string declarations;
  for (std::size_t f = 0; f < series.fields.size(); ++f) {
    const FieldSeries& field = series.fields[f];
    const std::string head =
        fmt::format("void {}(const double x[3], double t, double* values)", function_name(field));
    declarations += head + ";\n";
    source += fmt::format("\n{} {{\n  evaluate({}, {}, {}, x, t, values);\n}}\n", head,
                          2 * slot(field.region), table.first_parts[f], field.parts.size());
  }
  return {
      {"exact.c", source},
      {"exact.h", fmt::format("{}#ifndef EXACT_H\n#define EXACT_H\n\n#ifdef __cplusplus\nextern "
                              "\"C\" {{\n#endif\n\n{}\n#ifdef __cplusplus\n}}\n#endif\n\n#endif\n",
                              style.comments(heading), declarations)}};
}

std::map<std::string, std::string> series_in_fortran(const SolutionSeries& series,
                                                     const SeriesRequest& /*request*/,
                                                     const std::vector<std::string>& heading) {
  constexpr std::size_t terms_in_statement = 200;  // A statement may have 255 lines.
  const CodeStyle style{"_dp", ", &\n    ", "!"};
  const TermTable table(series);
  std::string terms;
  for (std::size_t k = 0; k < table.terms.size(); ++k) {
    const std::size_t last =
        std::min((k / terms_in_statement + 1) * terms_in_statement, table.terms.size());
    if (k % terms_in_statement == 0)
      terms += fmt::format("  data terms(:, {}:{}) / &\n", k + 1, last);
    const auto& [i, n, j, c] = table.terms[k];
    terms += fmt::format("{},{},{},{},{}{}\n", i, n, j, style.number(c.real()),
                         style.number(c.imag()), k + 1 == last ? " /" : ", &");
  }
  std::string source =
      style.comments(heading) + filled_in(fortran_routine, series, table, style, terms);
  for (std::size_t f = 0; f < series.fields.size(); ++f) {
    const FieldSeries& field = series.fields[f];
    source += fmt::format(
        "\n  pure subroutine {0}(x, t, values)\n    real(dp), intent(in) :: x(3), t\n    real(dp), "
        "intent(out) :: values({1})\n"
        "    call evaluate({2}, {3}, x, t, values)\n  end subroutine {0}\n",
        function_name(field), components(field.field), 2 * slot(field.region),
        table.first_parts[f]);
  }
  return {{"exact.f90", source + "end module exact\n"}};
}

}  // namespace fsi_analytic
