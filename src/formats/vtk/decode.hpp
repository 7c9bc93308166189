// The values of a Float32 or Float64 array in a VTU file.
#pragma once

#include <span>
#include <string_view>

namespace fsi_analytic {

struct StoredForm {
  enum class Text { none, base64, decimals };

  Text text;
  bool single_precision;
  bool wide_header;  ///< Of UInt64, not UInt32
  bool zlib;
};

/// False unless the body holds exactly as many values, in this processor's byte order.
bool decode_reals(std::string_view body, const StoredForm& form, std::span<double> values);

}  // namespace fsi_analytic
