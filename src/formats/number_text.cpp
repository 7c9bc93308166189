#include "formats/number_text.hpp"

#include <fmt/compile.h>

#include <array>
#include <bit>
#include <cmath>
#include <cstdint>
#include <cstring>

namespace fsi_analytic {
namespace {

struct Spelling {
  double magnitude = 0;
  std::array<char, 23> text{'0'};
  std::uint8_t size = 1;
};

/// Tables repeat many of their numbers within a few rows, so the latest are remembered.
const Spelling& spell(double magnitude) {
  thread_local std::array<Spelling, 256> recent;
  Spelling& entry = recent[std::bit_cast<std::uint64_t>(magnitude) * 0x9e3779b97f4a7c15 >> 56];
  if (entry.magnitude != magnitude) {
    entry.magnitude = magnitude;
    entry.size =
        fmt::format_to(entry.text.data(), FMT_COMPILE("{}"), magnitude) - entry.text.data();
  }
  return entry;
}

}  // namespace

void append_numbers(std::string& text, std::span<const double> values, char separator) {
  constexpr std::size_t longest = 32;
  std::array<char, 16 * longest> buffer;
  char* end = buffer.data();
  for (const double value : values) {
    if (end + longest > buffer.end()) {
      text.append(buffer.data(), end - buffer.data());
      end = buffer.data();
    }
    *end++ = separator;
    if (value < 0) *end++ = '-';
    const Spelling& spelling = spell(std::abs(value));
    std::memcpy(end, spelling.text.data(), spelling.text.size());
    end += spelling.size;
  }
  text.append(buffer.data(), end - buffer.data());
}

}  // namespace fsi_analytic
