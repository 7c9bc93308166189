// Reads numbers from a file that mixes text and binary, and refuses to run past its end.
#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <charconv>
#include <cstdint>
#include <cstring>
#include <string>
#include <string_view>

namespace fsi_analytic {

class Scanner {
 public:
  explicit Scanner(std::string_view bytes) : all_(bytes), rest_(bytes) {}

  /// A number written as text, or stored as `Stored` if `binary` is set.
  template <class Stored>
  auto number() {
    using Value = std::conditional_t<std::is_integral_v<Stored>, std::int64_t, double>;
    return binary ? static_cast<Value>(stored<Stored>()) : written<Value>();
  }

  template <class Value>
  Value written() {
    skip_blanks();
    if (rest_.starts_with('+')) rest_.remove_prefix(1);
    Value value{};
    const char* const end = rest_.data() + rest_.size();
    const auto [stop, error] = std::from_chars(rest_.data(), end, value);
    if (error != std::errc() || (stop != end && !is_blank(*stop) && *stop != '(' && *stop != ')' &&
                                 *stop != '{' && *stop != '}')) {
      expected(std::is_integral_v<Value> ? "a whole number" : "a number");
    }
    rest_.remove_prefix(static_cast<std::size_t>(stop - rest_.data()));
    return value;
  }

  template <class Stored>
  Stored stored() {
    if (rest_.size() < sizeof(Stored)) fail("the file is truncated");
    std::array<char, sizeof(Stored)> bytes{};
    std::memcpy(bytes.data(), rest_.data(), bytes.size());
    rest_.remove_prefix(bytes.size());
    if (swapped) std::ranges::reverse(bytes);
    return std::bit_cast<Stored>(bytes);
  }

  /// Refuses a count of items, each of at least `item_bytes`, that the rest of the file cannot
  /// hold.
  [[nodiscard]] std::size_t count(std::int64_t claimed, std::size_t item_bytes,
                                  std::string_view items) const;

  /// The rest of the current line, trimmed; moves to the next.
  std::string_view line();

  /// Moves past `text` if that comes next, after any blanks.
  bool accept(std::string_view text);
  void expect(std::string_view text);

  /// Moves past the next occurrence of `text`.
  void skip_past(std::string_view text);

  void skip_blanks() {
    while (!rest_.empty() && is_blank(rest_.front())) rest_.remove_prefix(1);
  }
  [[nodiscard]] std::string_view rest() const { return rest_; }

  /// Refuses, and says where.
  [[noreturn]] void fail(std::string_view cause) const;
  [[noreturn]] void expected(std::string_view what) const;

  bool binary = false;
  bool swapped = false;  ///< Binary numbers have the other byte order.

 private:
  static bool is_blank(char c) { return c == ' ' || c == '\n' || c == '\r' || c == '\t'; }

  std::string_view all_;
  std::string_view rest_;
};

}  // namespace fsi_analytic
