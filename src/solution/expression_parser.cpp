// Reads a formula by recursive descent, with the grammar
//
//   sum     = product {("+" | "-") product}
//   product = signed {("*" | "/") signed}
//   signed  = ("+" | "-") signed | operand [("^" | "**") signed]
//   operand = number | name | function "(" sum ["," sum] ")" | "(" sum ")"
#include <cmath>
#include <set>
#include <tuple>
#include <utility>

#include "solution/expression.hpp"
#include "support/errors.hpp"
#include "support/text.hpp"

namespace fsi_analytic {
namespace {

using Partials = Operation::Partials;

Partials plus(double a, double b) { return {.value = a + b, .a = 1, .b = 1}; }
Partials minus(double a, double b) { return {.value = a - b, .a = 1, .b = -1}; }
Partials multiplied(double a, double b) { return {.value = a * b, .a = b, .b = a, .ab = 1}; }
Partials divided(double a, double b) {
  return {
      .value = a / b, .a = 1 / b, .b = -a / (b * b), .ab = -1 / (b * b), .bb = 2 * a / (b * b * b)};
}

/// With a constant exponent the base may be zero or negative, as in (I4 - 1)^2.
Partials to_constant_power(double a, double n) {
  const auto term = [&](double factor, double exponent) {
    return factor == 0 ? 0 : factor * std::pow(a, exponent);
  };
  return {std::pow(a, n), term(n, n - 1), term(n * (n - 1), n - 2)};
}

Partials to_any_power(double a, double b) {
  Partials f = to_constant_power(a, b);
  f.b = f.value * std::log(a);
  f.ab = f.a * std::log(a) + f.value / a;
  f.bb = f.b * std::log(a);
  return f;
}

Partials logarithm(double x, double /*unused*/) { return {std::log(x), 1 / x, -1 / (x * x)}; }

const std::map<std::string, Operation::Rule>& formula_functions() {
  using P = Partials;
  static const std::map<std::string, Operation::Rule> functions{
      {"exp",
       [](double x, double) {
         return P{std::exp(x), std::exp(x), std::exp(x)};
       }},
      {"log", logarithm},
      {"ln", logarithm},
      {"sqrt", [](double x, double) { return to_constant_power(x, 0.5); }},
      {"sin",
       [](double x, double) {
         return P{std::sin(x), std::cos(x), -std::sin(x)};
       }},
      {"cos",
       [](double x, double) {
         return P{std::cos(x), -std::sin(x), -std::cos(x)};
       }},
      {"sinh",
       [](double x, double) {
         return P{std::sinh(x), std::cosh(x), std::sinh(x)};
       }},
      {"cosh",
       [](double x, double) {
         return P{std::cosh(x), std::sinh(x), std::cosh(x)};
       }},
      {"tanh",
       [](double x, double) {
         const double t = std::tanh(x);
         return P{t, 1 - t * t, -2 * t * (1 - t * t)};
       }},
      {"atan",
       [](double x, double) {
         return P{std::atan(x), 1 / (1 + x * x), -2 * x / std::pow(1 + x * x, 2)};
       }},
      {"abs",
       [](double x, double) {
         return P{std::abs(x), x < 0 ? -1.0 : 1.0};
       }},
      {"max",
       [](double a, double b) { return a > b ? P{.value = a, .a = 1} : P{.value = b, .b = 1}; }},
      {"min",
       [](double a, double b) { return a < b ? P{.value = a, .a = 1} : P{.value = b, .b = 1}; }}};
  return functions;
}

bool starts_name(char c) { return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || c == '_'; }
bool is_decimal_digit(char c) { return c >= '0' && c <= '9'; }
bool continues_name(char c) { return starts_name(c) || is_decimal_digit(c); }

/// Each function of the grammar appends its operations, and returns the place of its result.
// NOLINTBEGIN(misc-no-recursion): the depth is limited.
class ExpressionParser {
 public:
  ExpressionParser(std::string_view text, const Vocabulary& vocabulary, Expression& expression)
      : text_(text), vocabulary_(vocabulary), operations_(expression.operations) {}

  std::size_t whole() {
    const std::size_t result = sum();
    if (peek() == ')') fail("this bracket was never opened");
    if (at_ < text_.size()) fail("an operator such as * is missing");
    return result;
  }

  std::set<std::string> names_used;

 private:
  std::size_t sum() {
    std::size_t result = product();
    while (peek() == '+' || peek() == '-') {
      const Operation::Rule rule = text_[at_++] == '+' ? plus : minus;
      result = apply(rule, result, product());
    }
    return result;
  }

  std::size_t product() {
    std::size_t result = signed_power();
    while (peek() == '*' || peek() == '/') {
      const Operation::Rule rule = text_[at_++] == '*' ? multiplied : divided;
      result = apply(rule, result, signed_power());
    }
    return result;
  }

  std::size_t signed_power() {
    if (++depth_ > deepest_formula)
      fail(fmt::format("it is nested more than {} deep", deepest_formula));
    std::size_t result = 0;
    if (peek() == '+' || peek() == '-') {
      const std::size_t sign = append({.number = text_[at_++] == '-' ? -1.0 : 1.0});
      result = apply(multiplied, sign, signed_power());
    } else {
      result = operand();
      if (take("^") || take("**")) {
        const std::size_t exponent = signed_power();
        result = apply(is_number(exponent) ? to_constant_power : to_any_power, result, exponent);
      }
    }
    --depth_;
    return result;
  }

  std::size_t operand() {
    if (take("(")) return closed(sum());
    if (starts_name(peek())) return named();
    const std::size_t start = at_;
    skip([](char c) { return is_decimal_digit(c) || c == '.'; });
    if (at_ > start && at_ < text_.size() && (text_[at_] == 'e' || text_[at_] == 'E')) {
      ++at_;
      if (at_ < text_.size() && (text_[at_] == '+' || text_[at_] == '-')) ++at_;
      skip(is_decimal_digit);
    }
    const std::optional<double> number = parse_number(text_.substr(start, at_ - start));
    if (number && std::isfinite(*number)) return append({.number = *number});
    at_ = start;
    fail("a number, a name or a bracket must stand here");
  }

  std::size_t named() {
    const std::size_t start = at_;
    skip(continues_name);
    const std::string name(text_.substr(start, at_ - start));
    names_used.insert(name);
    const auto& [variables, constants, abbreviations] = vocabulary_;
    if (const auto found = std::ranges::find(variables, name); found != variables.end())
      return append({.variable = static_cast<int>(found - variables.begin())});
    if (constants.contains(name)) return append({.number = constants.at(name)});
    if (abbreviations.contains(name)) {
      const auto resume =
          std::pair(std::exchange(text_, abbreviations.at(name)), std::exchange(at_, 0));
      const std::size_t result = sum();
      std::tie(text_, at_) = resume;
      return result;
    }
    if (formula_functions().contains(name)) return call(name);
    const bool is_call = peek() == '(';
    at_ = start;
    std::vector<std::string> known = is_call ? std::vector<std::string>{} : variables;
    const auto list = [&](const auto& map) {
      for (const auto& entry : map) known.push_back(entry.first);
    };
    is_call ? list(formula_functions()) : (list(abbreviations), list(constants));
    fail(fmt::format("{} is unknown; the {} are {}", quote(name),
                     is_call ? "functions" : "variables and constants", join(known)));
  }

  std::size_t call(const std::string& name) {
    if (!take("(")) fail(name + " needs its argument in brackets");
    const std::size_t a = sum();
    const bool takes_two = name == "max" || name == "min";
    if (takes_two && !take(",")) fail(name + " takes two arguments");
    return closed(apply(formula_functions().at(name), a, takes_two ? sum() : a));
  }

  std::size_t closed(std::size_t result) {
    if (!take(")"))
      fail(at_ < text_.size() ? "an operator or a closing bracket is missing"
                              : "a closing bracket is missing");
    return result;
  }

  /// An operation on numbers is done at once. So no derivative of it is taken, which may not exist.
  std::size_t apply(Operation::Rule rule, std::size_t a, std::size_t b) {
    if (!is_number(a) || !is_number(b)) return append({rule, a, b});
    const double number = rule(operations_[a].number, operations_[b].number).value;
    operations_.resize(std::min(a, b));
    return append({.number = number});
  }

  std::size_t append(const Operation& operation) {
    operations_.push_back(operation);
    return operations_.size() - 1;
  }

  [[nodiscard]] bool is_number(std::size_t place) const {
    return operations_[place].rule == nullptr && operations_[place].variable < 0;
  }

  void skip(bool (*belongs)(char)) {
    while (at_ < text_.size() && belongs(text_[at_])) ++at_;
  }

  /// Returns the next character that is no space, or 0 at the end.
  char peek() {
    skip([](char c) { return c == ' ' || c == '\t' || c == '\n' || c == '\r'; });
    return at_ < text_.size() ? text_[at_] : '\0';
  }

  bool take(std::string_view symbol) {
    if (peek() == '\0' || !text_.substr(at_).starts_with(symbol)) return false;
    at_ += symbol.size();
    return true;
  }

  [[noreturn]] void fail(const std::string& reason) const {
    constexpr std::size_t shown = 20;
    constexpr unsigned char last_ascii = 127;
    if (at_ == text_.size()) refuse("at its end, {}", reason);
    refuse("at character {}, {}, {}", at_ + 1, quote(text_.substr(at_, shown)),
           static_cast<unsigned char>(text_[at_]) > last_ascii
               ? "only ASCII letters and signs may stand in a formula"
               : reason);
  }

  std::string_view text_;
  const Vocabulary& vocabulary_;
  std::vector<Operation>& operations_;
  std::size_t at_ = 0;
  int depth_ = 0;
};
// NOLINTEND(misc-no-recursion)

}  // namespace

Expression parse_expression(std::string_view text, const Vocabulary& vocabulary) {
  if (text.size() > longest_formula)
    refuse("it has {} characters, and the limit is {}", text.size(), longest_formula);
  for (const auto& [name, value] : vocabulary.constants) {
    if (std::ranges::count(vocabulary.variables, name) > 0 ||
        vocabulary.abbreviations.contains(name) || formula_functions().contains(name))
      refuse("{} already has a meaning in a formula; give the constant another name", quote(name));
    if (!std::isfinite(value)) refuse("its constant {} is {}", quote(name), value);
  }
  Expression expression;
  ExpressionParser parser(text, vocabulary, expression);
  parser.whole();
  for (const auto& [name, value] : vocabulary.constants) {
    if (!parser.names_used.contains(name))
      refuse("it does not use the constant {}; remove that, or correct its spelling", quote(name));
  }
  return expression;
}

}  // namespace fsi_analytic
