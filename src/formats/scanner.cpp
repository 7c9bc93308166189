#include "formats/scanner.hpp"

#include "mesh/mesh.hpp"
#include "support/errors.hpp"
#include "support/text.hpp"

namespace fsi_analytic {

std::size_t Scanner::count(std::int64_t claimed, std::size_t item_bytes,
                           std::string_view items) const {
  const auto size = static_cast<std::size_t>(claimed);
  if (claimed < 0 || size > rest_.size() / item_bytes) {
    fail(fmt::format("the file claims {} {}, but only {} bytes follow; it is truncated or damaged",
                     claimed, items, rest_.size()));
  }
  if (size > max_count)
    fail(fmt::format("{} {} are more than the limit of {}", claimed, items, max_count));
  return size;
}

std::string_view Scanner::line() {
  const std::string_view text = rest_.substr(0, rest_.find('\n'));
  rest_.remove_prefix(std::min(rest_.size(), text.size() + 1));
  return trim(text);
}

bool Scanner::accept(std::string_view text) {
  skip_blanks();
  const bool found = rest_.starts_with(text);
  if (found) rest_.remove_prefix(text.size());
  return found;
}

void Scanner::expect(std::string_view text) {
  if (!accept(text)) expected(text);
}

void Scanner::skip_past(std::string_view text) {
  const auto found = rest_.find(text);
  if (found == std::string_view::npos)
    fail(fmt::format("the file is truncated: it ends before {}", quote(text)));
  rest_.remove_prefix(found + text.size());
}

void Scanner::fail(std::string_view cause) const {
  const std::string_view before = all_.substr(0, all_.size() - rest_.size());
  if (binary) refuse("at byte {}: {}", before.size(), cause);
  refuse("line {}: {}", std::ranges::count(before, '\n') + 1, cause);
}

void Scanner::expected(std::string_view what) const {
  const auto end = rest_.find_first_of(" \t\r\n");
  if (end == std::string_view::npos)
    fail(fmt::format("the file is truncated: it ends where {} should follow", what));
  fail(fmt::format("expected {}, but found {}", what, quote(rest_.substr(0, end))));
}

}  // namespace fsi_analytic
