// Finds the parts of a shell command that are read as code a second time, such as the argument of
// `sh -c`. No quoting for the first shell protects a value there.
#pragma once

#include <vector>

#include "study/shell_syntax.hpp"

namespace fsi_analytic {

/// The words that a shell or an interpreter will run. These are the code that is given to `eval`,
/// `ssh`, `sh -c`, `python -c` and the like, and any text that the command may go on to run: that
/// of here-documents, `echo` and assignments.
std::vector<ShellWord> nested_code(const ShellSyntax& syntax);

/// The arguments that hold several words, as in `launch "solver mesh.vtu"`. We cannot know every
/// program that hands such an argument to a shell.
std::vector<ShellWord> possible_code(const ShellSyntax& syntax);

}  // namespace fsi_analytic
