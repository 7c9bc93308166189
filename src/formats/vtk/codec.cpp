#include "formats/vtk/codec.hpp"

#include <fmt/format.h>
#include <libdeflate.h>

#include <array>
#include <cstring>
#include <memory>
#include <utility>

#include <fmt/ranges.h>
#include "formats/checksum.hpp"
#include "formats/number_text.hpp"
#include "parallel/threads.hpp"
#include "support/names.hpp"

namespace fsi_analytic {
namespace {

using Consumer = std::function<void(std::string_view)>;

/// A block fits the processor's second cache.
std::size_t tuples_per_block(const BlockSource& source) {
  return (std::size_t{192} << 10) / source.tuple_bytes();
}

std::string_view fetch(const BlockSource& source, std::size_t first, std::size_t count) {
  thread_local std::vector<double> scratch;
  const std::size_t bytes = count * source.tuple_bytes();
  scratch.resize(std::max(scratch.size(), bytes / sizeof(double) + 1));
  return {static_cast<const char*>(source.block(first, count, scratch.data())), bytes};
}

/// Base64 of a stream that arrives in pieces of any length.
class Base64Stream {
 public:
  explicit Base64Stream(const Consumer& sink) : sink_(sink) {}

  void add(std::string_view bytes) {
    while (!pending_.empty() && pending_.size() < 3 && !bytes.empty()) {
      pending_ += bytes.front();
      bytes.remove_prefix(1);
    }
    if (pending_.size() == 3) emit(std::exchange(pending_, ""), 0);
    emit(bytes.substr(0, bytes.size() / 3 * 3), 0);
    pending_ += bytes.substr(bytes.size() / 3 * 3);
  }

  void finish() {
    const std::size_t padding = 3 - pending_.size();
    if (padding < 3) emit(std::exchange(pending_, "") + std::string(padding, '\0'), padding);
  }

 private:
  void emit(std::string_view triples, std::size_t padding) {
    static const auto pairs = [] {
      constexpr std::string_view digits =
          "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
      std::array<std::array<char, 2>, 4096> table{};
      for (std::size_t i = 0; i < table.size(); ++i) table[i] = {digits[i / 64], digits[i % 64]};
      return table;
    }();
    text_.resize(triples.size() / 3 * 4);
    const auto* in = reinterpret_cast<const unsigned char*>(triples.data());
    for (char *out = text_.data(), *end = out + text_.size(); out != end; in += 3, out += 4) {
      const unsigned bits = in[0] * 65536U + in[1] * 256U + in[2];
      std::memcpy(out, pairs[bits / 4096].data(), 2);
      std::memcpy(out + 2, pairs[bits % 4096].data(), 2);
    }
    text_.replace(text_.size() - padding, padding, padding, '=');
    sink_(text_);
  }

  const Consumer& sink_;
  std::string pending_;
  std::string text_;
};

std::string deflate_block(std::string_view bytes) {
  thread_local const std::unique_ptr<libdeflate_compressor, decltype(&libdeflate_free_compressor)>
      compressor(libdeflate_alloc_compressor(1), libdeflate_free_compressor);
  thread_local std::string packed;
  if (!compressor) throw std::bad_alloc();
  packed.resize(
      std::max(packed.size(), libdeflate_zlib_compress_bound(compressor.get(), bytes.size())));
  return packed.substr(0, libdeflate_zlib_compress(compressor.get(), bytes.data(), bytes.size(),
                                                   packed.data(), packed.size()));
}

void encode_zlib(const BlockSource& source, const Consumer& sink) {
  const std::size_t grain = tuples_per_block(source);
  std::vector<std::string> blocks((source.tuples + grain - 1) / grain);
  parallel_for(source.tuples, grain, [&](std::size_t first, std::size_t count) {
    blocks[first / grain] = deflate_block(fetch(source, first, count));
  });
  // The number of blocks, the size of a full one and of the last, then each one's packed size.
  const std::size_t last = blocks.empty() ? 0 : source.tuples - (blocks.size() - 1) * grain;
  std::vector<std::uint64_t> header{blocks.size(), grain * source.tuple_bytes(),
                                    last * source.tuple_bytes()};
  for (const std::string& block : blocks) header.push_back(block.size());
  Base64Stream stream(sink);
  stream.add(bytes_of(header));
  stream.finish();
  for (const std::string& block : blocks) stream.add(block);
  stream.finish();
}

template <class Value>
void append_tuples(std::string& text, std::string_view bytes, std::size_t components) {
  const std::span values(reinterpret_cast<const Value*>(bytes.data()),
                         bytes.size() / sizeof(Value));
  for (std::size_t i = 0; i < values.size(); i += components) {
    if constexpr (std::is_same_v<Value, double>) {
      append_numbers(text, values.subspan(i, components), ' ');
    } else {
      text += fmt::format(" {}", fmt::join(values.subspan(i, components), " "));
    }
    text += '\n';
  }
}

std::string as_text(const BlockSource& source, std::string_view bytes) {
  constexpr std::array by_type{append_tuples<double>, append_tuples<std::int64_t>,
                               append_tuples<std::int32_t>, append_tuples<std::uint8_t>};
  std::string text;
  by_type[slot(source.type)](text, bytes, source.components);
  return text;
}

}  // namespace

const std::vector<std::string>& encoding_names() {
  static const std::vector<std::string> names{"zlib", "raw", "ascii"};
  return names;
}

std::string_view vtk_name(Scalar type) {
  return std::array{"Float64", "Int64", "Int32", "UInt8"}[slot(type)];
}

std::size_t BlockSource::tuple_bytes() const {
  return components * std::array<std::size_t, 4>{8, 8, 4, 1}[slot(type)];
}

BlockSource concatenated(std::vector<BlockSource> parts) {
  BlockSource whole{parts[0].type, parts[0].components, 0};
  for (const BlockSource& part : parts) whole.tuples += part.tuples;
  whole.block = [parts = std::move(parts)](std::size_t first, std::size_t count,
                                           void* scratch) -> const void* {
    char* out = static_cast<char*>(scratch);
    for (const BlockSource& part : parts) {
      const std::size_t skipped = std::min(first, part.tuples);
      const std::size_t taken = std::min(count, part.tuples - skipped);
      const void* const bytes = taken == 0 ? out : part.block(first, taken, out);
      if (bytes != out) std::memcpy(out, bytes, taken * part.tuple_bytes());
      out += taken * part.tuple_bytes();
      first -= skipped;
      count -= taken;
    }
    return scratch;
  };
  return whole;
}

void for_each_block(const BlockSource& source, const Consumer& sink) {
  const std::size_t grain = tuples_per_block(source);
  for (std::size_t first = 0; first < source.tuples; first += grain)
    sink(fetch(source, first, std::min(grain, source.tuples - first)));
}

void encode(const BlockSource& source, Encoding encoding, const Consumer& sink) {
  if (encoding == Encoding::zlib) return encode_zlib(source, sink);
  if (encoding == Encoding::ascii)
    return for_each_block(source, [&](std::string_view bytes) { sink(as_text(source, bytes)); });
  sink(bytes_of(std::array<std::uint64_t, 1>{source.tuples * source.tuple_bytes()}));
  for_each_block(source, sink);
}

}  // namespace fsi_analytic
