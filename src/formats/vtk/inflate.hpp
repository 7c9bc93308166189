#pragma once

class vtkXMLDataParser;

namespace fsi_analytic {

/// Has the parser unpack zlib data with libdeflate, which is several times faster.
void use_fast_inflate(vtkXMLDataParser& parser);

}  // namespace fsi_analytic
