#include "io/numbers.hpp"

#include <fmt/compile.h>

#include <array>

namespace fsi_analytic {

void append_numbers(std::string& text, std::span<const double> values, char separator) {
  constexpr std::size_t longest = 32;
  std::array<char, 16 * longest> buffer;
  char* end = buffer.data();
  for (const double value : values) {
    if (end + longest > buffer.end()) {
      text.append(buffer.data(), end);
      end = buffer.data();
    }
    *end++ = separator;
    if (value == 0) {
      *end++ = '0';
    } else {
      end = fmt::format_to(end, FMT_COMPILE("{}"), value);
    }
  }
  text.append(buffer.data(), end);
}

}  // namespace fsi_analytic
