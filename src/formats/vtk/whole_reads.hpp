#pragma once

#include <filesystem>

class vtkXMLDataParser;  // NOLINT(readability-identifier-naming): VTK's name

namespace fsi_analytic {

/// Has the parser, which has read the file's XML, report a binary array that ends early. By itself
/// it takes the missing values from uninitialised memory, or from whatever follows in the file.
void require_whole_reads(vtkXMLDataParser& parser, const std::filesystem::path& file);

}  // namespace fsi_analytic
