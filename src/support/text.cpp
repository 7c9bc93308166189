#include "support/text.hpp"

#include <algorithm>
#include <charconv>
#include <numeric>

#include "support/encoding.hpp"
#include "support/errors.hpp"

namespace fsi_analytic {
namespace {

std::size_t edit_distance(std::string_view a, std::string_view b) {
  std::vector<std::size_t> row(b.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  for (const char letter : a) {
    std::size_t diagonal = row[0]++;
    for (std::size_t j = 1; j < row.size(); ++j) {
      const std::size_t replace = diagonal + (letter == b[j - 1] ? 0 : 1);
      diagonal = row[j];
      row[j] = std::min({replace, row[j] + 1, row[j - 1] + 1});
    }
  }
  return row.back();
}

}  // namespace

std::string_view trim(std::string_view text) {
  constexpr std::string_view blanks = " \t\r\n";
  const auto first = text.find_first_not_of(blanks);
  if (first == std::string_view::npos) return {};
  return text.substr(first, text.find_last_not_of(blanks) - first + 1);
}

std::string lower_case(std::string_view text) {
  std::string result(text);
  for (char& c : result) {
    if (c >= 'A' && c <= 'Z') c = static_cast<char>(c - 'A' + 'a');
  }
  return result;
}

std::vector<std::string> split(std::string_view text, char separator) {
  std::vector<std::string> parts;
  for (auto end = text.find(separator); end != std::string_view::npos; end = text.find(separator)) {
    parts.emplace_back(text.substr(0, end));
    text.remove_prefix(end + 1);
  }
  parts.emplace_back(text);
  return parts;
}

std::string join(const std::vector<std::string>& words, std::string_view separator) {
  std::string result;
  for (std::size_t i = 0; i < words.size(); ++i) {
    if (i > 0) result += separator;
    result += words[i];
  }
  return result;
}

bool contains(std::string_view text, std::string_view part) {
  return text.find(part) != std::string_view::npos;
}

std::string simplified(std::string_view text) {
  std::string result = lower_case(text);
  std::erase_if(result, [](char c) { return (c < 'a' || c > 'z') && (c < '0' || c > '9'); });
  return result;
}

std::optional<double> parse_number(std::string_view text) {
  text = trim(text);
  if (text.starts_with('+') && !text.starts_with("+-")) text.remove_prefix(1);
  if (text.empty()) return std::nullopt;
  double value = 0;
  const char* const end = text.data() + text.size();
  const auto [stop, error] = std::from_chars(text.data(), end, value);
  if (error != std::errc() || stop != end) return std::nullopt;
  return value;
}

std::string quote(std::string_view text) {
  constexpr std::size_t longest = 60;
  std::string shown = valid_utf8(text.substr(0, longest));
  std::ranges::replace_if(
      shown, [](unsigned char c) { return c < ' ' || c == 0x7f; }, '?');
  return fmt::format("\"{}{}\"", shown, text.size() > longest ? "..." : "");
}

std::string counted(std::size_t count, std::string_view noun) {
  return fmt::format("{} {}{}", count, noun, count == 1 ? "" : "s");
}

std::string suggestion(std::string_view word, const std::vector<std::string>& known) {
  const std::string typed = simplified(word.substr(0, 100));
  const auto distance = [&](const std::string& candidate) -> std::size_t {
    const std::string target = simplified(candidate);
    if (typed == target) return 0;
    const bool nested = std::min(typed.size(), target.size()) > 3 &&
                        (contains(target, typed) || contains(typed, target));
    return nested ? 1 : edit_distance(typed, target);
  };
  if (known.empty()) return "there are none";
  const auto nearest = std::ranges::min_element(known, {}, distance);
  if (distance(*nearest) <= (typed.size() + 2) / 3 && distance(*nearest) < typed.size()) {
    return fmt::format("did you mean {}?", quote(*nearest));
  }
  return "the choices are " + join(known);
}

std::size_t choose(std::string_view what, std::string_view word,
                   const std::vector<std::string>& known) {
  const auto found = std::ranges::find(known, word);
  if (found == known.end()) refuse("unknown {} {}; {}", what, quote(word), suggestion(word, known));
  return static_cast<std::size_t>(found - known.begin());
}

}  // namespace fsi_analytic
