#include "formats/checksum.hpp"

#include <libdeflate.h>

namespace fsi_analytic {

std::uint32_t checksum(std::string_view bytes, std::uint32_t so_far) {
  return bytes.empty() ? so_far : libdeflate_crc32(so_far, bytes.data(), bytes.size());
}

}  // namespace fsi_analytic
