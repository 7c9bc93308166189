// An input deck of CalculiX or Abaqus as a list of cards, with its includes in their places.
#pragma once

#include <deque>
#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "formats/dataset.hpp"

namespace fsi_analytic {

struct DeckLine {
  /// Between the commas, trimmed, and without empty ones at the end.
  [[nodiscard]] std::vector<std::string_view> fields() const;
  /// Refuses, and says where.
  [[noreturn]] void fail(std::string_view cause) const;
  [[nodiscard]] std::int64_t whole_number(std::string_view field) const;
  /// As Fortran reads it: an empty field is zero, and the exponent's letter may be D, or be left
  /// out before its sign.
  [[nodiscard]] double real_number(std::string_view field) const;

  std::string_view text;
  std::size_t number;
  const Path* included;  ///< Null in the deck's own file
};

/// A keyword with its data.
struct Card {
  /// Empty if it is not given.
  [[nodiscard]] std::string parameter(const std::string& name) const;

  DeckLine start;
  std::string keyword;  ///< In lower case and without blanks, as are the parameters' names
  std::map<std::string, std::string> parameters;
  std::vector<DeckLine> lines;
};

/// The cards point into it, so it stays where it is.
class Deck {
 public:
  /// `file` is where the bytes came from. An include is looked for beside the file that names it,
  /// and then beside the deck.
  Deck(std::string_view bytes, const Path& file);
  Deck(const Deck&) = delete;
  Deck& operator=(const Deck&) = delete;

  std::vector<Card> cards;
  std::deque<Path> includes;

 private:
  void add_lines(std::string_view bytes, const Path* included);
  void include(const std::string& name, const DeckLine& line);

  Path file_;
  std::deque<std::string> texts_;
  std::vector<Path> open_;  ///< The chain of includes that is being read
};

}  // namespace fsi_analytic
