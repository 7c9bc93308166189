// The body of one array in a VTU file.
#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace fsi_analytic {

enum class Encoding {
  zlib,  ///< Inline base64 of compressed blocks, which every reader knows
  raw,   ///< Appended and uncompressed
  ascii,
};
const std::vector<std::string>& encoding_names();

enum class Scalar { float64, int64, int32, uint8 };
std::string_view vtk_name(Scalar type);

/// An array whose values are asked for a block at a time, from any thread, so that it need never
/// exist as a whole.
struct BlockSource {
  Scalar type;
  std::size_t components;
  std::size_t tuples;

  /// The bytes of `count` tuples from `first`, either in `scratch` (which has room) or elsewhere.
  std::function<const void*(std::size_t first, std::size_t count, void* scratch)> block;

  [[nodiscard]] std::size_t tuple_bytes() const;
};

/// Serves values that outlive it. Each `Value` is one tuple.
template <class Value>
BlockSource source_of(Scalar type, std::size_t components, std::span<const Value> values) {
  const auto block = [values](std::size_t first, std::size_t /*count*/,
                              void* /*scratch*/) -> const void* { return &values[first]; };
  return {type, components, values.size(), block};
}

/// Serves whole numbers, which it keeps.
template <class Whole>
BlockSource owning_source(std::size_t components, std::vector<Whole> values) {
  const auto owned = std::make_shared<const std::vector<Whole>>(std::move(values));
  const auto block = [owned, components](std::size_t first, std::size_t /*count*/,
                                         void* /*scratch*/) -> const void* {
    return &(*owned)[first * components];
  };
  return {sizeof(Whole) == 4 ? Scalar::int32 : Scalar::int64, components,
          owned->size() / components, block};
}

/// Serves arrays of one type and width, one after another.
BlockSource concatenated(std::vector<BlockSource> parts);

/// Passes the array's own bytes to `sink` in pieces, in order.
void for_each_block(const BlockSource& source, const std::function<void(std::string_view)>& sink);

/// Passes the encoded array to `sink` in pieces, in order.
void encode(const BlockSource& source, Encoding encoding,
            const std::function<void(std::string_view)>& sink);

}  // namespace fsi_analytic
