// The one place where files become bytes, and bytes become UTF-8.
#pragma once

#include <cstddef>
#include <filesystem>
#include <limits>
#include <string>
#include <string_view>

namespace fsi_analytic {

/// The file's bytes, or the first `most` of them. A refusal gives the cause but not the file's
/// name.
std::string read_bytes(const std::filesystem::path& file,
                       std::size_t most = std::numeric_limits<std::size_t>::max());

/// UTF-8 without a byte-order mark, from UTF-8, UTF-16 or UTF-32 with or without one, or Latin-1.
std::string decode_text(std::string_view bytes);

/// Takes each byte that is not part of a valid UTF-8 sequence as Latin-1.
std::string valid_utf8(std::string_view bytes);

}  // namespace fsi_analytic
