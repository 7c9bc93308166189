// What every command shares: the terminal, the MPI ranks and the exit status.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "parallel/ranks.hpp"
#include "study/listener.hpp"

namespace fsi_analytic {

enum ExitStatus { exit_done = 0, exit_check_failed = 1, exit_bad_input = 2, exit_trouble = 3 };

/// Where ranks work together, only the first speaks.
class Context final : public Listener {
 public:
  /// A result for people: to standard output, unless a file has taken that.
  void print(std::string_view text) const;
  /// The content of a file that the user has named -.
  void emit(std::string_view text) const;
  /// Like print(), but silenced by --quiet.
  void inform(std::string_view text) const override;
  /// To standard error, unless --quiet.
  void note(std::string_view message) const;
  void warn(const Warnings& warnings) const override;
  void complain(std::string_view message) const override;
  /// Draws a bar on standard error, if that is a terminal.
  [[nodiscard]] Progress progress(std::string label) const override;

  /// Runs `action`. If it throws on any rank, returns on all ranks what went wrong.
  std::optional<SharedFailure> attempt(const std::function<void()>& action);

  [[nodiscard]] bool leads() const { return ranks.rank() == 0; }

  Ranks ranks;
  bool quiet = false;
  bool output_is_taken = false;
  int status = exit_done;

 private:
  void to_standard_error(std::string_view prefix, std::string_view message) const;
};

}  // namespace fsi_analytic
