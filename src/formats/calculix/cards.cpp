#include "formats/calculix/cards.hpp"

#include <algorithm>
#include <charconv>

#include "support/encoding.hpp"
#include "support/text.hpp"

namespace fsi_analytic {
namespace {

std::string bare_word(std::string_view text) {
  std::string word = lower_case(text);
  std::erase_if(word, [](char c) { return c == ' ' || c == '\t'; });
  return word;
}

void add_parameter(Card& card, std::string_view field) {
  const auto equals = field.find('=');
  std::string value(equals == std::string_view::npos ? "" : trim(field.substr(equals + 1)));
  std::erase(value, '"');
  card.parameters[bare_word(field.substr(0, equals))] = value;
}

Card keyword_card(const DeckLine& line) {
  const std::vector<std::string_view> fields = line.fields();
  Card card{line, bare_word(fields[0].substr(1))};
  for (std::size_t i = 1; i < fields.size(); ++i) add_parameter(card, fields[i]);
  return card;
}

}  // namespace

std::vector<std::string_view> DeckLine::fields() const {
  std::vector<std::string_view> all;
  bool quoted = false;
  for (std::size_t start = 0, i = 0; i <= text.size(); ++i) {
    if (i < text.size() && text[i] == '"') quoted = !quoted;
    if (i < text.size() && (quoted || text[i] != ',')) continue;
    all.push_back(trim(text.substr(start, i - start)));
    start = i + 1;
  }
  while (!all.empty() && all.back().empty()) all.pop_back();
  return all;
}

void DeckLine::fail(std::string_view cause) const {
  refuse("{}line {}: {}", included == nullptr ? "" : included->string() + ": ", number, cause);
}

std::int64_t DeckLine::whole_number(std::string_view field) const {
  std::int64_t value = 0;
  if (field.starts_with('+')) field.remove_prefix(1);
  const auto [stop, error] = std::from_chars(field.data(), field.data() + field.size(), value);
  if (error != std::errc() || stop != field.data() + field.size() || value <= 0 ||
      value > std::int64_t{max_count})
    fail(fmt::format("expected the number of a node or element, but found {}", quote(field)));
  return value;
}

double DeckLine::real_number(std::string_view field) const {
  std::string plain = lower_case(field);
  std::ranges::replace(plain, 'd', 'e');
  if (const std::size_t sign = plain.find_first_of("+-", 1);
      sign != std::string::npos && !contains(plain, "e"))
    plain.insert(sign, "e");
  const std::optional<double> value = plain.empty() ? 0 : parse_number(plain);
  if (!value) fail(fmt::format("expected a number, but found {}", quote(field)));
  return *value;
}

std::string Card::parameter(const std::string& name) const {
  return parameters.contains(name) ? parameters.at(name) : "";
}

Deck::Deck(std::string_view bytes, const Path& file) : file_(file) { add_lines(bytes, nullptr); }

void Deck::add_lines(std::string_view bytes, const Path* included) {
  std::string_view rest = texts_.emplace_back(decode_text(bytes));
  bool keyword_goes_on = false;
  for (std::size_t number = 1; !rest.empty(); ++number) {
    const std::size_t length = std::min(rest.find_first_of("\r\n"), rest.size());
    const DeckLine line{trim(rest.substr(0, length)), number, included};
    rest.remove_prefix(
        std::min(rest.size(), length + (rest.substr(length).starts_with("\r\n") ? 2 : 1)));
    if (line.text.empty() || line.text.starts_with("**")) continue;

    const bool is_keyword = line.text.starts_with('*');
    const bool holds_parameters = is_keyword || (keyword_goes_on && contains(line.text, "="));
    if (is_keyword) {
      cards.push_back(keyword_card(line));
    } else if (cards.empty()) {
      continue;  // Abaqus ignores what stands before the first keyword.
    } else if (holds_parameters) {
      for (const std::string_view field : line.fields()) add_parameter(cards.back(), field);
    } else {
      cards.back().lines.push_back(line);
    }
    keyword_goes_on = holds_parameters && line.text.ends_with(',');
    if (!holds_parameters || !cards.back().parameters.contains("input")) continue;
    const std::string name = cards.back().parameters.extract("input").mapped();
    const std::string keyword = cards.back().keyword;
    if (keyword == "include") cards.pop_back();  // Its lines may go on with the card before it.
    if (keyword == "include" || keyword == "node" || keyword == "element") include(name, line);
    keyword_goes_on = false;
  }
}

void Deck::include(const std::string& name, const DeckLine& line) {
  constexpr std::size_t most_includes = 10'000;
  std::error_code ignored;
  Path file = (line.included == nullptr ? file_ : *line.included).parent_path() / name;
  if (!is_regular_file(file, ignored)) file = file_.parent_path() / name;
  if (!is_regular_file(file, ignored))
    line.fail(fmt::format("it includes {}, but there is no such file", quote(name)));
  if (std::ranges::any_of(open_,
                          [&](const Path& other) { return equivalent(file, other, ignored); }))
    line.fail(fmt::format("{} includes itself", quote(name)));
  if (includes.size() == most_includes)
    line.fail(fmt::format("the deck has more than {} includes", most_includes));
  open_.push_back(file);
  add_lines(concerning(file.string(), [&] { return read_bytes(file); }),
            &includes.emplace_back(file));
  open_.pop_back();
}

}  // namespace fsi_analytic
