// VTK's XML parser believes what a file says of its binary arrays. Where one ends early, it takes
// the missing values from uninitialised memory, or from whatever follows in the file.
#pragma once

#include <filesystem>

class vtkXMLDataParser;  // NOLINT(readability-identifier-naming): VTK's name

namespace fsi_analytic {

/// Has the parser, which has read the file's XML, report an array that ends early or whose header
/// cannot be true. `room` bounds the number of values in an array.
void guard_binary_arrays(vtkXMLDataParser& parser, const std::filesystem::path& file, double room);

}  // namespace fsi_analytic
