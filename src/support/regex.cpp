#include "support/regex.hpp"

#include <iterator>
#include <regex>

namespace fsi_analytic {
namespace {

RegexMatch copy_of(const std::cmatch& found) {
  const auto start = static_cast<std::size_t>(found.position());
  return {{found.begin(), found.end()}, start, start + static_cast<std::size_t>(found.length())};
}

}  // namespace

struct Regex::Compiled : std::regex {
  using std::regex::basic_regex;
};

Regex::Regex(const std::string& pattern, LetterCase letter_case)
    : compiled_(std::make_shared<Compiled>(
          pattern, letter_case == LetterCase::any ? std::regex::icase : std::regex::ECMAScript)) {}

std::optional<RegexMatch> Regex::match(std::string_view text) const {
  std::cmatch found;
  if (!std::regex_match(text.data(), text.data() + text.size(), found, *compiled_)) return {};
  return copy_of(found);
}

std::optional<RegexMatch> Regex::search(std::string_view text) const {
  std::cmatch found;
  if (!std::regex_search(text.data(), text.data() + text.size(), found, *compiled_)) return {};
  return copy_of(found);
}

std::string Regex::replace(std::string_view text, const std::string& replacement) const {
  std::string result;
  std::regex_replace(std::back_inserter(result), text.data(), text.data() + text.size(), *compiled_,
                     replacement);
  return result;
}

}  // namespace fsi_analytic
