#pragma once

#include <span>
#include <string_view>

class vtkXMLDataParser;

namespace fsi_analytic {

/// False unless `packed` is one sound zlib stream of exactly the size of `out`.
bool inflate_block(std::string_view packed, std::span<char> out);

/// Has the parser use inflate_block(), which is several times faster than its own code.
void use_fast_inflate(vtkXMLDataParser& parser);

}  // namespace fsi_analytic
