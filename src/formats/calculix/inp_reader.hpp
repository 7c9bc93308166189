// The mesh of an input deck of CalculiX or Abaqus.
#pragma once

#include <string_view>

#include "formats/dataset.hpp"

namespace fsi_analytic {

bool is_inp(std::string_view head);

/// Element sets, node sets and surfaces become groups. Abaqus's parts stand where their instances
/// put them. `file` is where the bytes came from.
Dataset parse_inp(std::string_view bytes, const Path& file);

Dataset read_inp(const Path& file);

}  // namespace fsi_analytic
