// Formulas are read as a mathematician reads them, and differentiated exactly.
#include "solution/expression.hpp"

#include "helpers.hpp"

namespace fsi_analytic {
namespace {

Derivatives<1> formula_at(const std::string& text, double x) {
  return parse_expression(text, {{"x"}}).at<1>({x}, true);
}

TEST(Expression, HasTheUsualPrecedence) {
  for (const auto& [text, value] :
       std::vector<std::pair<std::string, double>>{{"-x^2", -9},
                                                   {"2^x^2", 512},
                                                   {"2**-x", 0.125},
                                                   {"12/x/2", 2},
                                                   {"10 - x - 2", 5},
                                                   {"2*x**2", 18},
                                                   {"(1 - x)^3", -8},
                                                   {"1e1 + .5E+1*x", 25},
                                                   {"\t+x\r\n* -2 ", -6},
                                                   {"max(x, 2*2) - min(1, x)", 3},
                                                   {"(2 + 3)*(4 - 1) + x", 18}})
    EXPECT_DOUBLE_EQ(formula_at(text, 3).value, value) << text;
}

TEST(Expression, DerivativesAgreeWithDifferences) {
  constexpr double x = 0.7;
  constexpr double h = 1e-4;
  for (const std::string text :
       {"exp(x^2)", "log(1 + x)/x", "sqrt(x)*sin(x)", "cos(2*x)", "sinh(x) - cosh(x^2)", "tanh(x)",
        "atan(x)", "abs(-x^3)", "x^(x + 1)", "2^x", "max(x^2, 0)*min(x, 1)"}) {
    const Derivatives<1> f = formula_at(text, x);
    const auto [before, after] =
        std::pair(formula_at(text, x - h).value, formula_at(text, x + h).value);
    EXPECT_NEAR(f.gradient[0], (after - before) / (2 * h), 1e-7) << text;
    EXPECT_NEAR(f.hessian[0][0], (after - 2 * f.value + before) / (h * h), 1e-6) << text;
  }
  EXPECT_EQ(formula_at("x^1 + x^2 + sqrt(0)", 0).hessian[0][0], 2);
}

TEST(Expression, AnErrorPointsAtItsPlace) {
  for (const auto& [text, place, reason] : std::vector<std::array<std::string, 3>>{
           {"2 x", "character 3", "operator"},
           {"(x + 1", "its end", "closing bracket"},
           {"x + 1)", "character 6", "never opened"},
           {"x + * 2", "character 5", "a number"},
           {"", "its end", "a number"},
           {"1 + y", "character 5", "unknown"},
           {"system(x)", "character 1", "functions are"},
           {"x \u2212 1", "character 3", "ASCII"},
           {"1.2.3", "character 1", "a number"},
           {"max(x)", "character 6", "two arguments"},
           {std::string(50, '(') + "x", "character 41", "nested"},
           {std::string(2001, 'x'), "2001 characters", "limit"}}) {
    EXPECT_THAT([&formula = text] { formula_at(formula, 1); }, refuses_with(place, reason)) << text;
  }
}

}  // namespace
}  // namespace fsi_analytic
