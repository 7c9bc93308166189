#include "study/placeholders.hpp"

#include <algorithm>
#include <cctype>
#include <functional>

#include "study/nested_code.hpp"
#include "study/shell_syntax.hpp"
#include "support/errors.hpp"
#include "support/text.hpp"

namespace fsi_analytic {
namespace {

/// One {name} in a text.
struct PlaceholderUse {
  std::string name;
  std::string value;
  std::size_t position;
};

std::string replace_placeholders(const std::string& text, const Placeholders& values,
                                 const std::function<std::string(const PlaceholderUse&)>& replace) {
  std::string filled;
  for (std::size_t i = 0; i < text.size(); ++i) {
    const bool opens = text[i] == '{' && (i == 0 || text[i - 1] != '$');
    const std::size_t end = opens ? text.find('}', i) : std::string::npos;
    const auto found =
        end == std::string::npos ? values.end() : values.find(text.substr(i + 1, end - i - 1));
    if (found != values.end()) {
      filled += replace({found->first, found->second, i});
      i = end;
    } else {
      filled += text[i];
    }
  }
  return filled;
}

/// No shell gives a meaning to these characters, or to any beyond ASCII, however often it reads
/// them.
bool needs_no_quoting(const std::string& value) {
  return !value.empty() && std::ranges::all_of(value, [](unsigned char c) {
    return c >= 0x80 || std::isalnum(c) != 0 || contains("_-+=.,:/@%", std::string(1, c));
  });
}

bool can_start_a_command(const std::string& value) {
  return value.find_first_of("$`;&|<>\n") != std::string::npos;
}

bool can_end_quotes(const std::string& value) {
  return value.find_first_of("'\"\\") != std::string::npos;
}

/// Whether the value is still text for every program that reads it after the shell. Nested code
/// must have its own quotes around it, as in `sh -c "solver '{mesh}'"`, and those must be able to
/// hold it.
bool stays_text(const ShellSyntax& syntax, std::size_t position, const std::string& value) {
  const auto holds_it = [&](const ShellWord& word) {
    return word.begin <= position && position < word.end;
  };
  if (can_start_a_command(value) && std::ranges::any_of(possible_code(syntax), holds_it))
    return false;
  return std::ranges::all_of(nested_code(syntax), [&](const ShellWord& code) {
    if (!holds_it(code)) return true;
    const std::size_t place = std::ranges::find(code.positions, position) - code.positions.begin();
    const bool is_in_substitution = place == code.positions.size();
    if (is_in_substitution || can_start_a_command(value) || can_end_quotes(value)) return false;
    const ShellSyntax inner = read_shell_syntax(code.text);
    const Quoting quoting = inner.quoting[place];
    return (quoting == Quoting::single_quotes || quoting == Quoting::double_quotes) &&
           stays_text(inner, place, value);
  });
}

std::string variable_for(const PlaceholderUse& use) {
  std::string variable = "FSI_" + use.name;
  for (char& c : variable) c = static_cast<char>(std::toupper(static_cast<unsigned char>(c)));
  return variable;
}

[[noreturn]] void refuse_placeholder(const PlaceholderUse& use, std::string_view place) {
  refuse(
      "the path for {{{0}}} holds a space or another special character, and would not stay text "
      "{1}. Write \"${2}\" for it, in a script of your own or within single quotes, as in "
      "sh -c 'solver \"${2}\"'. Or use a folder with a plain path, as you must where variables do "
      "not reach, such as over ssh",
      use.name, place, variable_for(use));
}

/// The shell does not look for code in what a variable expands to.
std::string as_shell_text(const PlaceholderUse& use, Quoting quoting) {
  std::string reference = "${" + variable_for(use) + "}";
  switch (quoting) {
    case Quoting::none: return '"' + reference + '"';
    case Quoting::single_quotes: return "'\"" + reference + "\"'";  // Leaves them, and returns.
    case Quoting::double_quotes:
    case Quoting::here_document:
    case Quoting::comment: return reference;
    case Quoting::quoted_here_document:
      if (!contains(use.value, "\n")) return use.value;  // Only a new line could end the document.
      refuse_placeholder(use, "in a quoted here-document");
    case Quoting::unclear: break;
  }
  refuse_placeholder(use, "after a backslash, in $(( )) or in these backticks");
}

/// Relative paths count in here-documents too, since those are often a solver's input.
bool starts_unquoted_word(const std::string& command, const ShellSyntax& syntax, std::size_t i) {
  const auto is_unquoted = [&](std::size_t position) {
    const Quoting quoting = syntax.quoting[position];
    return quoting == Quoting::none || quoting == Quoting::here_document ||
           quoting == Quoting::quoted_here_document;
  };
  return is_unquoted(i) &&
         (i == 0 || (is_unquoted(i - 1) && contains(" \t\n;&|(`", command.substr(i - 1, 1))));
}

}  // namespace

std::string fill_command(const std::string& command, const Placeholders& values) {
  const ShellSyntax syntax = read_shell_syntax(command);
  return replace_placeholders(command, values, [&](const PlaceholderUse& use) {
    if (needs_no_quoting(use.value)) return use.value;
    if (!stays_text(syntax, use.position, use.value))
      refuse_placeholder(use, "where --run may hand it on as code, as to sh -c, eval or ssh");
    return as_shell_text(use, syntax.quoting[use.position]);
  });
}

std::string fill_pattern(const std::string& pattern, const Placeholders& values) {
  return replace_placeholders(pattern, values, [](const PlaceholderUse& use) {
    std::string plain;
    for (const char c : use.value)
      plain += contains("*?[\\", std::string(1, c)) ? std::string{'\\', c} : std::string{c};
    return plain;
  });
}

std::string anchor_paths(const std::string& command, const std::filesystem::path& typed_in,
                         const std::vector<std::string>& own_files) {
  const ShellSyntax syntax = read_shell_syntax(command);
  std::string anchored;
  for (std::size_t i = 0; i < command.size(); ++i) {
    const std::string word = starts_unquoted_word(command, syntax, i)
                                 ? command.substr(i, command.find_first_of(" \t\n;&|)<>`", i) - i)
                                 : "";
    const bool is_relative = word.starts_with("./") || word.starts_with("../");
    const bool is_written = trim(anchored).ends_with('>');
    std::error_code ignored;
    if (is_relative && !is_written && std::ranges::count(own_files, word.substr(2)) == 0 &&
        is_regular_file(typed_in / word, ignored))
      anchored += "{here}/";
    anchored += command[i];
  }
  return anchored;
}

}  // namespace fsi_analytic
