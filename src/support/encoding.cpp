#include "support/encoding.hpp"

#include <algorithm>
#include <array>
#include <boost/locale/utf.hpp>
#include <cerrno>
#include <fstream>
#include <iterator>
#include <system_error>

#include "support/errors.hpp"

namespace fsi_analytic {
namespace {

namespace utf = boost::locale::utf;

bool is_character(utf::code_point code) { return code != utf::illegal && code != utf::incomplete; }

template <class Unit>
std::string from_wide(std::string_view bytes, bool big_endian) {
  std::basic_string<Unit> units(bytes.size() / sizeof(Unit), 0);
  for (std::size_t i = 0; i < units.size() * sizeof(Unit); ++i) {
    const std::size_t place = big_endian ? sizeof(Unit) - 1 - i % sizeof(Unit) : i % sizeof(Unit);
    units[i / sizeof(Unit)] |= static_cast<Unit>(static_cast<unsigned char>(bytes[i]))
                               << (8 * place);
  }
  std::string text;
  bool whole = bytes.size() % sizeof(Unit) == 0;
  for (auto at = units.begin(); whole && at != units.end();) {
    const auto code = utf::utf_traits<Unit>::decode(at, units.end());
    whole = is_character(code);
    if (whole) utf::utf_traits<char>::encode(code, std::back_inserter(text));
  }
  if (!whole) refuse("the file is binary, or UTF-{} text that is damaged", 8 * sizeof(Unit));
  return text;
}

std::string to_utf8(std::string_view bytes) {
  using namespace std::string_view_literals;
  // Without a mark, the zero bytes of a first character in ASCII give the encoding away.
  const auto zero = [&](std::size_t i) { return i < bytes.size() && bytes[i] == 0; };
  if (zero(2) && zero(3)) return from_wide<char32_t>(bytes, false);
  if (zero(0) && zero(1)) return from_wide<char32_t>(bytes, true);
  if (zero(0) || bytes.starts_with("\xFE\xFF"sv)) return from_wide<char16_t>(bytes, true);
  if (zero(1) || bytes.starts_with("\xFF\xFE"sv)) return from_wide<char16_t>(bytes, false);
  return valid_utf8(bytes);
}

}  // namespace

std::string read_bytes(const std::filesystem::path& file, std::size_t most) {
  std::error_code unknown;
  if (std::filesystem::is_directory(file, unknown)) refuse("this is a folder, not a file");
  std::ifstream stream(file, std::ios::binary);
  if (!stream) refuse("cannot open the file: {}", std::generic_category().message(errno));

  std::string bytes;
  const auto size = std::filesystem::file_size(file, unknown);  // A pipe has none.
  if (!unknown) {
    bytes.resize(std::min<std::size_t>(size, most));
    bytes.resize(stream.read(bytes.data(), std::ssize(bytes)).gcount());
  }
  std::array<char, 1 << 12> buffer{};
  while (stream && bytes.size() < most) {
    stream.read(buffer.data(),
                static_cast<std::streamsize>(std::min(buffer.size(), most - bytes.size())));
    bytes.append(buffer.data(), static_cast<std::size_t>(stream.gcount()));
  }
  if (stream.bad()) refuse("cannot read the file: {}", std::generic_category().message(errno));
  return bytes;
}

std::string decode_text(std::string_view bytes) {
  constexpr std::string_view mark = "\xEF\xBB\xBF";
  std::string text = to_utf8(bytes);
  while (text.starts_with(mark)) text.erase(0, mark.size());
  return text;
}

std::string valid_utf8(std::string_view bytes) {
  std::string text;
  text.reserve(bytes.size());
  for (const char *at = bytes.begin(), *end = bytes.end(); at != end;) {
    const char* next = at;
    if (is_character(utf::utf_traits<char>::decode(next, end))) {
      while (at != next) text.push_back(*at++);
    } else {
      utf::utf_traits<char>::encode(static_cast<unsigned char>(*at++), std::back_inserter(text));
    }
  }
  return text;
}

}  // namespace fsi_analytic
