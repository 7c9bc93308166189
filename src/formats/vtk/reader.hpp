// VTK's formats, read by VTK. Files that list other files are followed here, since VTK's own
// readers for them pass over a missing piece.
#pragma once

#include "formats/dataset.hpp"

namespace fsi_analytic {

/// The type of the VTKFile element in a file's first bytes; empty if there is none.
std::string vtk_file_type(std::string_view head);

bool is_vtk_xml(std::string_view head);
OpenedFile open_vtk_xml(const Path& file);
/// The files that hold the pieces or blocks of this one.
std::vector<Path> vtk_xml_members(const Path& file);

bool is_vtk_legacy(std::string_view head);
Dataset read_vtk_legacy(const Path& file);

}  // namespace fsi_analytic
