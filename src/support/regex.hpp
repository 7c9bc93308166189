// Regular expressions in ECMAScript's grammar. Use these in place of <regex>, whose templates add
// several seconds to the compilation of every layer that uses them.
#pragma once

#include <cstddef>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace fsi_analytic {

struct RegexMatch {
  /// The first is the whole match. A group that took no part in it is empty.
  std::vector<std::string> groups;
  std::size_t start = 0;  ///< The position of the match in the text.
  std::size_t end = 0;    ///< The position just after it.
};

class Regex {
 public:
  enum class LetterCase { exact, any };

  explicit Regex(const std::string& pattern, LetterCase letter_case = LetterCase::exact);

  /// Matches the whole text.
  [[nodiscard]] std::optional<RegexMatch> match(std::string_view text) const;

  /// Finds the first part of the text that matches.
  [[nodiscard]] std::optional<RegexMatch> search(std::string_view text) const;

  /// Replaces every match. In the replacement, $1 stands for the first group and $& for the match.
  [[nodiscard]] std::string replace(std::string_view text, const std::string& replacement) const;

 private:
  struct Compiled;
  std::shared_ptr<const Compiled> compiled_;
};

}  // namespace fsi_analytic
