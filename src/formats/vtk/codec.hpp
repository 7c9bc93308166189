// The body of one array in a VTU file.
#pragma once

#include <functional>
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

/// Passes the encoded array to `sink` in pieces, in order.
void encode(const BlockSource& source, Encoding encoding,
            const std::function<void(std::string_view)>& sink);

}  // namespace fsi_analytic
