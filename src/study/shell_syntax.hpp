// Reads a command as /bin/sh does, far enough to tell its words and how each character is quoted.
// The rules are those of POSIX, "Shell Command Language", sections 2.2, 2.3, 2.6 and 2.7.4.
#pragma once

#include <string>
#include <vector>

namespace fsi_analytic {

enum class Quoting {
  none,  ///< This holds afresh within $( ) and backticks, wherever those stand.
  single_quotes,
  double_quotes,
  here_document,
  quoted_here_document,  ///< As after <<'END', where the shell expands nothing
  comment,
  unclear  ///< After a backslash, in arithmetic, or in backticks that hold a backslash
};

/// A word, or the body of a here-document.
struct ShellWord {
  std::size_t begin = 0;  ///< The position of its first character in the command
  std::size_t end = 0;
  std::string text;                    ///< Without its quotes and its command substitutions
  std::vector<std::size_t> positions;  ///< Where each character of `text` is in the command
  bool is_expanded = false;            ///< The shell puts a variable or an output into it.
};

struct ShellSyntax {
  std::vector<Quoting> quoting;  ///< For each character of the command
  /// The words of each simple command, without redirections and leading words such as `then`.
  std::vector<std::vector<ShellWord>> commands;
  std::vector<ShellWord> here_documents;
};

/// Takes any text. It is left to the shell to report errors of syntax.
ShellSyntax read_shell_syntax(const std::string& command);

}  // namespace fsi_analytic
