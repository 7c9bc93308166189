// VTK allocates whatever a file claims to hold. These checks refuse one that is too small for it.
#pragma once

#include <string_view>

class vtkXMLDataElement;  // NOLINT(readability-identifier-naming): VTK's name

namespace fsi_analytic {

/// `room` bounds the number of values in an array.
void check_claims(vtkXMLDataElement& element, double room);

void check_legacy_claims(std::string_view bytes);

}  // namespace fsi_analytic
