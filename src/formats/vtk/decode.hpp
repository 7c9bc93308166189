// The values of one array in a VTU file.
#pragma once

#include <cstdint>
#include <span>
#include <string_view>

namespace fsi_analytic {

struct StoredForm {
  enum class Text { none, base64, decimals };

  std::string_view type;  ///< Such as Float64
  Text text;
  bool wide_header;  ///< Of UInt64, not UInt32
  bool zlib;
};

/// False unless the body holds exactly as many values, in little-endian order, and they fit.
bool decode_array(std::string_view body, const StoredForm& form, std::span<double> values);
bool decode_array(std::string_view body, const StoredForm& form, std::span<std::int32_t> values);

}  // namespace fsi_analytic
