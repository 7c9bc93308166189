#include "support/escape.hpp"

#include <algorithm>
#include <cctype>
#include <map>

#include "support/encoding.hpp"
#include "support/text.hpp"

namespace fsi_analytic {
namespace {

std::string with_replacements(std::string_view text,
                              const std::map<char, std::string_view>& table) {
  std::string result;
  for (const char c : valid_utf8(text)) {
    if (const auto found = table.find(c); found != table.end()) {
      result += found->second;
    } else {
      result += static_cast<unsigned char>(c) < ' ' ? ' ' : c;
    }
  }
  return result;
}

}  // namespace

std::string shell_word(std::string_view text) {
  const auto is_plain = [](unsigned char c) {
    return std::isalnum(c) != 0 || contains("_-+=.,:/@%", std::string(1, static_cast<char>(c)));
  };
  if (!text.empty() && std::ranges::all_of(text, is_plain)) return std::string(text);
  return "'" + join(split(text, '\''), R"('\'')") + "'";
}

std::string escape_xml(std::string_view text) {
  return with_replacements(
      text, {{'&', "&amp;"}, {'<', "&lt;"}, {'>', "&gt;"}, {'"', "&quot;"}, {'\'', "&#39;"}});
}

std::string escape_xml_lines(std::string_view text) {
  std::vector<std::string> lines = split(text, '\n');
  std::ranges::transform(lines, lines.begin(), escape_xml);
  return join(lines, "\n");
}

std::string escape_csv(std::string_view text) {
  const bool formula = text.find_first_of("=+-@\t\r") == 0 && !parse_number(text);
  if (!formula && text.find_first_of(",;\"\r\n") == std::string_view::npos) return valid_utf8(text);
  return (formula ? "\"'" : "\"") + with_replacements(text, {{'"', "\"\""}, {'\n', "\n"}}) + '"';
}

std::string escape_latex(std::string_view text) {
  return with_replacements(text, {{'\\', "\\textbackslash{}"},
                                  {'~', "\\textasciitilde{}"},
                                  {'^', "\\textasciicircum{}"},
                                  {'<', "\\textless{}"},
                                  {'>', "\\textgreater{}"},
                                  {'|', "\\textbar{}"},
                                  {'[', "{[}"},
                                  {'*', "{*}"},
                                  {'&', "\\&"},
                                  {'%', "\\%"},
                                  {'$', "\\$"},
                                  {'#', "\\#"},
                                  {'_', "\\_"},
                                  {'{', "\\{"},
                                  {'}', "\\}"}});
}

}  // namespace fsi_analytic
