// A formula that a user has typed, as a list of operations. It is only ever data: evaluating it
// takes one pass over that list, and can do nothing but arithmetic.
#pragma once

#include <array>
#include <map>
#include <string>
#include <string_view>
#include <vector>

namespace fsi_analytic {

/// The names that a formula may use, besides the functions.
struct Vocabulary {
  std::vector<std::string> variables;
  std::map<std::string, double> constants{};
  std::map<std::string, std::string> abbreviations{};  ///< Each stands for a formula.
};

/// A function's value at a point, with its first and second derivatives by N variables.
template <std::size_t N>
struct Derivatives {
  double value = 0;
  std::array<double, N> gradient{};
  std::array<std::array<double, N>, N> hessian{};
};

/// One step of a formula. Its operands are the results of earlier steps.
struct Operation {
  /// The result, and its first and second derivatives by the operands a and b.
  struct Partials {
    double value, a = 0, aa = 0, b = 0, ab = 0, bb = 0;
  };
  using Rule = Partials (*)(double a, double b);

  Rule rule = nullptr;  ///< It is null for a number or a variable.
  std::size_t a = 0;
  std::size_t b = 0;
  double number = 0;
  int variable = -1;
};

struct Expression {
  /// Returns the derivatives exactly, by the chain rule. N is the number of variables, 1 or 5.
  template <std::size_t N>
  [[nodiscard]] Derivatives<N> at(const std::array<double, N>& variables, bool with_hessian) const;

  std::vector<Operation> operations;  ///< The last one gives the result.
};

constexpr std::size_t longest_formula = 2000;
constexpr int deepest_formula = 40;

/// Refuses what is no formula in these names, and points at the place. A constant that the formula
/// does not use is refused too, since it is probably misspelt.
Expression parse_expression(std::string_view text, const Vocabulary& vocabulary);

}  // namespace fsi_analytic
