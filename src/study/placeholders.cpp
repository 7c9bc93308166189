#include "study/placeholders.hpp"

#include <algorithm>
#include <functional>
#include <utility>

#include "support/escape.hpp"
#include "support/text.hpp"

namespace fsi_analytic {
namespace {

/// Follows the shell's quoting through a command.
struct Quoting {
  void pass(char c) {
    const bool was_escaped = std::exchange(escaped, false);
    if (was_escaped) return;
    if (c == '\\' && open != '\'') {
      escaped = true;
    } else if (c == open) {
      open = 0;
    } else if (open == 0 && (c == '\'' || c == '"')) {
      open = c;
    }
  }

  char open = 0;  ///< The quotation mark
  bool escaped = false;
};

std::string fill(const std::string& text, const Placeholders& values,
                 const std::function<std::string(const std::string&, char)>& protect) {
  std::string filled;
  Quoting quoting;
  for (std::size_t i = 0; i < text.size(); ++i) {
    const std::size_t end =
        text[i] == '{' && !filled.ends_with('$') ? text.find('}', i) : std::string::npos;
    const auto value =
        end == std::string::npos ? values.end() : values.find(text.substr(i + 1, end - i - 1));
    if (value != values.end()) {
      filled += protect(value->second, quoting.open);
      i = end;
    } else {
      quoting.pass(text[i]);
      filled += text[i];
    }
  }
  return filled;
}

}  // namespace

std::string fill_command(const std::string& command, const Placeholders& values) {
  return fill(command, values, [](const std::string& value, char open) {
    const std::string word = shell_word(value);
    return open == 0 || word == value
               ? word
               : open + word + open;  // Leaves the user's quotes, and returns to them.
  });
}

std::string fill_pattern(const std::string& pattern, const Placeholders& values) {
  return fill(pattern, values, [](const std::string& value, char /*open*/) {
    std::string plain;
    for (const char c : value)
      plain += contains("*?[\\", std::string(1, c)) ? std::string{'\\', c} : std::string{c};
    return plain;
  });
}

std::string anchor_paths(const std::string& command, const std::filesystem::path& typed_in,
                         const std::vector<std::string>& own_files) {
  std::string anchored;
  Quoting quoting;
  for (std::size_t i = 0; i < command.size(); ++i) {
    const bool starts_word = quoting.open == 0 && !quoting.escaped &&
                             (i == 0 || contains(" \t\n;&|(", command.substr(i - 1, 1)));
    const std::string word =
        starts_word ? command.substr(i, command.find_first_of(" \t\n;&|)<>", i) - i) : "";
    const bool is_relative = word.starts_with("./") || word.starts_with("../");
    const bool is_written = trim(anchored).ends_with('>');
    std::error_code ignored;
    if (is_relative && !is_written && std::ranges::count(own_files, word.substr(2)) == 0 &&
        is_regular_file(typed_in / word, ignored))
      anchored += "{here}/";
    quoting.pass(command[i]);
    anchored += command[i];
  }
  return anchored;
}

}  // namespace fsi_analytic
