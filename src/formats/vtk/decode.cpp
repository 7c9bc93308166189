#include "formats/vtk/decode.hpp"

#include <algorithm>
#include <array>
#include <atomic>
#include <charconv>
#include <cmath>
#include <cstdint>
#include <cstring>
#include <map>
#include <string>
#include <utility>
#include <vector>
#include "formats/vtk/inflate.hpp"
#include "parallel/threads.hpp"

namespace fsi_analytic {
namespace {

/// For each of a group's four places, a digit's bits where they stand among its three bytes in
/// memory. Any other character sets the fourth byte.
const std::array<std::array<std::uint32_t, 256>, 4>& base64_bits() {
  static const auto tables = [] {
    constexpr std::string_view digits =
        "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    std::array<std::array<std::uint32_t, 256>, 4> made{};
    for (std::size_t place = 0; place < 4; ++place) {
      made[place].fill(~0U);
      for (std::uint32_t digit = 0; digit < digits.size(); ++digit)
        made[place][digits[digit]] = __builtin_bswap32(digit << (26 - 6 * place));
    }
    return made;
  }();
  return tables;
}

/// Up to the first character that is no digit. The header and the data may each end in padding.
std::string_view from_base64(std::string_view text, std::string& storage) {
  const auto& bits = base64_bits();
  storage.resize(text.size() / 4 * 3 + 1);
  char* out = storage.data();
  const auto* in = reinterpret_cast<const unsigned char*>(text.data());
  for (const auto* const end = in + text.size() / 4 * 4; in != end; in += 4) {
    std::uint32_t group = bits[0][in[0]] | bits[1][in[1]] | bits[2][in[2]] | bits[3][in[3]];
    std::size_t bytes = 3;
    if (group >> 24U != 0) [[unlikely]] {
      bytes = in[2] == '=' ? 1 : 2;
      group = bits[0][in[0]] | bits[1][in[1]] | (bytes == 2 ? bits[2][in[2]] : 0);
      if (in[3] != '=' || group >> 24U != 0) break;
    }
    std::memcpy(out, &group, sizeof group);
    out += bytes;
  }
  return {storage.data(), out};
}

/// The next number of a header; the largest there is, if the bytes end.
std::uint64_t take_size(std::string_view& bytes, const StoredForm& form) {
  const std::size_t width = form.wide_header ? 8 : 4;
  if (bytes.size() < width) return ~std::uint64_t{0};
  std::uint64_t size = 0;
  std::memcpy(&size, bytes.data(), width);
  bytes.remove_prefix(width);
  return size;
}

/// See encode_zlib() in codec.cpp for the header.
bool inflate_blocks(std::string_view bytes, const StoredForm& form, std::span<char> out) {
  const std::uint64_t count = take_size(bytes, form);
  const std::uint64_t full = take_size(bytes, form);
  const std::uint64_t last = take_size(bytes, form);
  if (count > bytes.size() / 4 || (count > 0 && full == 0)) return false;
  std::vector<std::uint64_t> packed_sizes(count);
  for (std::uint64_t& size : packed_sizes) size = take_size(bytes, form);
  std::vector<std::pair<std::string_view, std::span<char>>> blocks;
  for (std::size_t i = 0; i < count; ++i) {
    const std::uint64_t size = i + 1 == count && last != 0 ? last : full;
    if (packed_sizes[i] > bytes.size() || size > out.size()) return false;
    blocks.emplace_back(bytes.substr(0, packed_sizes[i]), out.first(size));
    bytes.remove_prefix(packed_sizes[i]);
    out = out.subspan(size);
  }
  std::atomic<bool> is_sound = out.empty();
  parallel_for(blocks.size(), 16, [&](std::size_t first, std::size_t some) {
    for (const auto& [packed, place] : std::span(blocks).subspan(first, some)) {
      if (!inflate_block(packed, place)) is_sound = false;
    }
  });
  return is_sound;
}

template <class Number>
bool parse_decimals(std::string_view text, std::span<Number> values) {
  const char* next = text.data();
  const char* const end = next + text.size();
  const auto is_blank = [](char c) { return c == ' ' || c == '\n' || c == '\r' || c == '\t'; };
  for (Number& value : values) {
    const auto [stop, failure] = std::from_chars(std::find_if_not(next, end, is_blank), end, value);
    if (failure != std::errc() || !std::isfinite(value) || (stop != end && !is_blank(*stop)))
      return false;
    next = stop;
  }
  return next == end;
}

template <class Number>
bool decode_into(std::string_view body, const StoredForm& form, std::span<Number> values) {
  if (form.text == StoredForm::Text::decimals) return parse_decimals(body, values);
  std::string storage;
  std::string_view bytes =
      form.text == StoredForm::Text::base64 ? from_base64(body, storage) : body;
  const std::span out(reinterpret_cast<char*>(values.data()), values.size_bytes());
  if (form.zlib) return inflate_blocks(bytes, form, out);
  if (take_size(bytes, form) != out.size() || bytes.size() < out.size()) return false;
  std::copy_n(bytes.begin(), out.size(), out.begin());
  return true;
}

template <class Stored, class Value>
bool decode_and_convert(std::string_view body, const StoredForm& form, std::span<Value> values) {
  if constexpr (std::is_same_v<Stored, Value>) {
    return decode_into(body, form, values);
  } else {
    std::vector<Stored> stored(values.size());
    if (!decode_into(body, form, std::span(stored))) return false;
    std::ranges::transform(stored, values.begin(),
                           [](Stored value) { return static_cast<Value>(value); });
    if constexpr (std::is_integral_v<Value>)
      return std::ranges::all_of(stored, [](Stored value) { return std::in_range<Value>(value); });
    return true;
  }
}

template <class Value>
bool decode_whole_numbers(std::string_view body, const StoredForm& form, std::span<Value> values) {
  static const std::map<std::string_view,
                        bool (*)(std::string_view, const StoredForm&, std::span<Value>)>
      by_type{{"Int8", decode_and_convert<std::int8_t>},
              {"UInt8", decode_and_convert<std::uint8_t>},
              {"Int32", decode_and_convert<std::int32_t>},
              {"UInt32", decode_and_convert<std::uint32_t>},
              {"Int64", decode_and_convert<std::int64_t>},
              {"UInt64", decode_and_convert<std::uint64_t>}};
  return by_type.contains(form.type) && by_type.at(form.type)(body, form, values);
}

}  // namespace

bool decode_array(std::string_view body, const StoredForm& form, std::span<double> values) {
  if (form.type == "Float64") return decode_and_convert<double>(body, form, values);
  if (form.type == "Float32") return decode_and_convert<float>(body, form, values);
  return decode_whole_numbers(body, form, values);
}

bool decode_array(std::string_view body, const StoredForm& form, std::span<std::int32_t> values) {
  return decode_whole_numbers(body, form, values);
}

}  // namespace fsi_analytic
