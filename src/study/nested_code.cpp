#include "study/nested_code.hpp"

#include <algorithm>
#include <span>
#include <string_view>

#include "support/text.hpp"

namespace fsi_analytic {
namespace {

using ShellWords = std::span<const ShellWord>;

constexpr std::string_view shell_programs =
    "sh ash bash csh dash fish ksh tcsh zsh $SHELL ${SHELL}";
constexpr std::string_view interpreter_programs = "python pvpython perl ruby julia node Rscript";

/// Whether the word is one of these programs, in any folder and of any version, as /bin/python3.11.
bool names_one_of(const ShellWord& word, std::string_view programs) {
  std::string name = word.text.substr(word.text.rfind('/') + 1);
  if (name != ".") name.erase(name.find_last_not_of("0123456789.") + 1);
  return std::ranges::count(split(programs, ' '), name) > 0;
}

bool is_option(const ShellWord& word) { return word.text.starts_with('-'); }

/// Whether the word is a group of short options with this letter, as -ec is for c.
bool has_short_option(const ShellWord& word, char letter) {
  return is_option(word) && !word.text.starts_with("--") &&
         word.text.find(letter) != std::string::npos;
}

bool is_assignment(const ShellWord& word) {
  const std::size_t end = word.text.find_first_of("=-/ ");
  return end != std::string::npos && word.text[end] == '=';
}

/// The program and its arguments.
ShellWords without_assignments(ShellWords command) {
  return {std::ranges::find_if_not(command, is_assignment), command.end()};
}

bool only_prints(ShellWords command) {
  return !command.empty() && names_one_of(command[0], "echo printf");
}

/// The operand of the option that gives code, among the options at the start of `arguments`.
ShellWords code_after_option(ShellWords arguments, char letter) {
  bool is_code = false;
  for (std::size_t i = 0; i < arguments.size(); ++i) {
    const bool is_setting = i > 0 && has_short_option(arguments[i - 1], 'o');  // -o pipefail
    if (!is_option(arguments[i]) && !is_setting) return arguments.subspan(i, is_code ? 1 : 0);
    is_code = is_code || has_short_option(arguments[i], letter);
  }
  return {};
}

/// Any word may be the program, since launchers such as `timeout 60` or `srun` can precede it. But
/// a builtin must come first: `fsi-analytic eval` runs no code.
ShellWords code_arguments(ShellWords command) {
  if (!command.empty() && names_one_of(command[0], "eval trap alias")) return command.subspan(1);
  for (std::size_t i = 0; i < command.size(); ++i) {
    const ShellWord& word = command[i];
    const ShellWords rest = command.subspan(i + 1);
    if (names_one_of(word, "ssh rsh su") || (i == 0 && names_one_of(word, "watch parallel")))
      return rest;
    if (word.text.starts_with("--wrap=")) return command.subspan(i, 1);  // Of sbatch
    if (word.text == "--wrap") return rest;
    ShellWords code;
    if (names_one_of(word, shell_programs) || names_one_of(word, "python pvpython")) {
      code = code_after_option(rest, 'c');
    } else if (names_one_of(word, interpreter_programs)) {
      code = code_after_option(rest, 'e');
    }
    if (!code.empty()) return code;
  }
  return {};
}

/// Whether the command may run its standard input, or a script that was written just before.
bool may_run_text(ShellWords command) {
  for (std::size_t i = 0; i < command.size(); ++i) {
    const ShellWord& word = command[i];
    const ShellWords rest = command.subspan(i + 1);
    const auto script = std::ranges::find_if_not(rest, is_option);
    const bool reads_input = script == rest.end() || rest[0].text == "-" || rest[0].text == "-s";
    if (names_one_of(word, interpreter_programs) && reads_input) return true;
    const bool runs_scripts = names_one_of(word, shell_programs) ||
                              names_one_of(word, "ssh sbatch qsub bsub chmod") ||
                              (i == 0 && names_one_of(word, ". source"));
    // A script outside the level's folder is the user's own, and was there before.
    if (runs_scripts && code_after_option(rest, 'c').empty() &&
        (reads_input || !(script->text.starts_with("{here}") || script->text.starts_with('/'))))
      return true;
  }
  return false;
}

}  // namespace

std::vector<ShellWord> nested_code(const ShellSyntax& syntax) {
  std::vector<ShellWord> code;
  const auto add = [&](ShellWords words) { code.insert(code.end(), words.begin(), words.end()); };
  for (const ShellWords command : syntax.commands)
    add(code_arguments(without_assignments(command)));

  const bool runs_variables = std::ranges::any_of(code, &ShellWord::is_expanded);  // eval "$x"
  const bool runs_text = runs_variables || std::ranges::any_of(syntax.commands, may_run_text);
  if (runs_text) add(syntax.here_documents);
  for (const ShellWords command : syntax.commands) {
    const ShellWords call = without_assignments(command);
    if (runs_text && only_prints(call)) add(call);
    if (runs_variables || (runs_text && call.empty()))
      add(command.first(command.size() - call.size()));
  }
  return code;
}

std::vector<ShellWord> possible_code(const ShellSyntax& syntax) {
  std::vector<ShellWord> phrases;
  for (const ShellWords command : syntax.commands) {
    if (only_prints(command)) continue;
    for (const ShellWord& word : command) {
      if (word.text.find_first_of(" \t\n") != std::string::npos) phrases.push_back(word);
    }
  }
  return phrases;
}

}  // namespace fsi_analytic
