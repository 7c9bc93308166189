// The series as plain formulas. A formula has no recurrence, so Chebyshev's polynomials become
// powers, and it has no variables of its own, so each power's base is written out.
#include <map>
#include <utility>

#include "case/json.hpp"
#include "export/series_export.hpp"
#include "support/text.hpp"

namespace fsi_analytic {
namespace {

constexpr std::size_t longest_to_paste = 20'000;

/// Returns the coefficients of the powers in Chebyshev's polynomial of some degree.
std::vector<double> chebyshev_powers(int degree) {
  std::vector<double> before{0, 1};  // The recurrence holds with T(-1) = T(1).
  std::vector<double> powers{1};
  for (int n = 0; n < degree; ++n) {
    std::vector<double> next(powers.size() + 1);
    before.resize(next.size());
    for (std::size_t k = 0; k < next.size(); ++k)
      next[k] = (k > 0 ? 2 * powers[k - 1] : 0) - before[k];
    before = std::exchange(powers, next);
  }
  return powers;
}

std::string sum_of(std::vector<std::string> terms) {
  std::erase(terms, "0");
  std::string text;
  for (const std::string& term : terms) text += (text.empty() || term[0] == '-' ? "" : "+") + term;
  return text.empty() ? "0" : text;
}

/// The factors must be products, or stand in brackets.
std::string product_of(std::vector<std::string> factors) {
  if (std::ranges::count(factors, "0") + std::ranges::count(factors, "(0)") > 0) return "0";
  std::erase(factors, "1");
  return factors.empty() ? "1" : join(factors, "*");
}

std::string bracketed(const std::string& text) {
  return text.size() == 1 ? text : "(" + text + ")";
}
std::string in_full(double value) { return fmt::to_string(value + 0.0); }

std::string power_of(const std::string& base, int exponent) {
  return exponent == 0 ? "1" : base + (exponent == 1 ? "" : fmt::format("^{}", exponent));
}

class FormulaWriter {
 public:
  explicit FormulaWriter(const SolutionSeries& series)
      : series_(series), z_(along(series.placement.axis)) {
    const Placement& place = series.placement;
    std::vector<Vec3> directions{place.transverse};
    if (place.tube) directions.push_back(place.binormal);
    for (const Vec3& direction : directions) {
      square_ = sum_of({square_, along(direction) + "^2"});
      for (std::size_t i = 0; i < 3; ++i) {
        offset_[i] = sum_of({offset_[i], product_of({in_full(direction[i]), along(direction)})});
        for (std::size_t j = 0; j < 3; ++j) projection_[3 * i + j] += direction[i] * direction[j];
      }
    }
  }

  /// Returns a formula for each Cartesian component. Rounding its numbers changes it by less than
  /// `allowed`.
  [[nodiscard]] std::vector<std::string> components_of(const FieldSeries& field,
                                                       double allowed) const {
    const auto& [low, high] = series_.bounds[slot(field.region)];
    const auto exactly = [&](const TermList& terms) { return bracketed(written(terms, "", 0)); };
    const std::string y = low.empty() ? fmt::format("(2*({})/{}-1)", square_, exactly(high))
                                      : fmt::format("(2*({0}-{1})/({2}-{1})-1)", square_,
                                                    exactly(low), exactly(high));
    const double farthest =
        2 * std::sqrt(std::abs(high[0].coefficient));  // The largest term is the mean.
    std::vector<std::string> p;
    p.reserve(field.parts.size());
    for (std::size_t k = 0; k < field.parts.size(); ++k)
      p.push_back(
          bracketed(written(field.parts[k], y, allowed / std::pow(farthest, part_powers[k]))));
    if (p.size() == 1) return p;
    const auto e = [&](std::size_t i) { return bracketed(in_full(series_.placement.axis[i])); };
    const auto r = [&](std::size_t i) { return bracketed(offset_[i]); };
    std::vector<std::string> formulas;
    for (std::size_t i = 0; i < 3; ++i) {
      if (p.size() == 2)
        formulas.push_back(sum_of({product_of({e(i), p[0]}), product_of({r(i), p[1]})}));
      for (std::size_t j = 0; j < 3 && p.size() == 5; ++j) {
        formulas.push_back(sum_of({product_of({e(i), e(j), p[0]}), product_of({e(i), r(j), p[1]}),
                                   product_of({r(i), e(j), p[2]}), product_of({r(i), r(j), p[3]}),
                                   product_of({in_full(projection_[3 * i + j]), p[4]})}));
      }
    }
    return formulas;
  }

 private:
  /// Returns the coordinate along a direction, from the origin.
  [[nodiscard]] std::string along(const Vec3& direction) const {
    return bracketed(
        sum_of({product_of({in_full(direction[0]), "x"}), product_of({in_full(direction[1]), "y"}),
                product_of({in_full(direction[2]), "z"}),
                in_full(-dot(direction, series_.placement.origin))}));
  }

  /// With nothing allowed, the numbers get all their digits.
  [[nodiscard]] std::string written(const TermList& terms, const std::string& y,
                                    double allowed) const {
    const bool is_periodic = series_.wavenumber.has_value();
    std::map<int, std::map<std::pair<int, int>, std::complex<double>>> by_power;
    double magnitude = 0;
    for (const auto& [i, n, j, coefficient] : terms) {
      const std::vector<double> across = chebyshev_powers(j);
      const std::vector<double> axial = chebyshev_powers(is_periodic ? 0 : i);
      for (int a = j % 2; a <= j; a += 2) {
        for (int b = static_cast<int>(axial.size() - 1) % 2; b < std::ssize(axial); b += 2) {
          by_power[a][{is_periodic ? i : b, n}] += across[a] * axial[b] * coefficient;
          magnitude += std::abs(across[a] * axial[b] * coefficient);
        }
      }
    }
    constexpr double most_digits = 17;
    const double digits =
        allowed > 0 ? std::max(3.0, std::ceil(std::log10(50 * magnitude / allowed))) : most_digits;
    if (digits > most_digits)
      refuse(
          "its polynomials would lose their digits as formulas; give a larger --tolerance, or take "
          "export c or export fortran");
    const auto rounded = [&](double value) {
      return fmt::format("{:.{}g}", value + 0.0, static_cast<int>(digits));
    };
    const Range& span = series_.along;
    const std::string x = fmt::format("({})", sum_of({product_of({in_full(2 / span.width()), z_}),
                                                      in_full(-1 - 2 * span.low / span.width())}));
    std::vector<std::string> sums;
    for (const auto& [power, waves] : by_power) {
      std::vector<std::string> sum;
      for (const auto& [indices, c] : waves) {
        const auto [i, n] = indices;
        const std::string angle =
            sum_of({product_of({in_full(i * series_.wavenumber.value_or(0)), z_}),
                    product_of({in_full(n * series_.omega), "t"})});
        const std::string wave = angle == "0" ? rounded(c.real())
                                              : fmt::format("{}*cos({})", rounded(std::abs(c)),
                                                            sum_of({angle, rounded(std::arg(c))}));
        sum.push_back(product_of({wave, power_of(x, is_periodic ? 0 : i)}));
      }
      sums.push_back(product_of({bracketed(sum_of(sum)), power_of(y, power)}));
    }
    return sum_of(sums);
  }

  const SolutionSeries& series_;
  std::string z_;
  std::string square_ = "0";
  std::array<std::string, 3> offset_{"0", "0", "0"};
  Tensor projection_{};
};

}  // namespace

std::map<std::string, std::string> series_as_formulas(const SolutionSeries& series,
                                                      const SeriesRequest& request,
                                                      const std::vector<std::string>& heading) {
  const FormulaWriter writer(series);
  Json json = Json::object();
  std::string text = join(heading, "\n") + "\n";
  for (const FieldSeries& field : series.fields) {
    const double allowed =
        request.tolerance * field.peak / static_cast<double>(10 * field.parts.size());
    const std::vector<std::string> formulas =
        concerning(field.name(), [&] { return writer.components_of(field, allowed); });
    for (std::size_t c = 0; c < formulas.size(); ++c) {
      if (formulas[c].size() > longest_to_paste) {
        refuse(
            "a formula for {} would have {} characters, and more than {} are too long to paste. "
            "Take export c or export fortran, a larger --tolerance, or only the other --region. Of "
            "the families that test every term, only the peristaltic family has short formulas",
            field.name(), formulas[c].size(), longest_to_paste);
      }
      const std::string_view axes = "xyz";
      const std::string label =
          formulas.size() == 1
              ? ""
              : fmt::format(" {}{}", formulas.size() == 9 ? axes.substr(c / 3, 1) : "",
                            axes[c % 3]);
      text += fmt::format("\n{}{}\n{}\n", field.name(), label, formulas[c]);
    }
    json[field.name()] = formulas;
  }
  return {{"formulas.json", json_text(json)}, {"formulas.txt", text}};
}

}  // namespace fsi_analytic
