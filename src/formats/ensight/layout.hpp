// VTK's EnSight readers trust their files. On one that is cut short they crash, or give zeros with
// no message. So each file's structure is followed to its end here, before VTK sees it.
#pragma once

#include <cstdint>
#include <map>
#include <string>
#include <string_view>

namespace fsi_analytic {

/// What a geometry file tells about the files of its variables.
struct EnsightLayout {
  bool is_binary = false;
  /// For each part's number, the size of each section: "coordinates", or a type of element.
  std::map<std::int64_t, std::map<std::string, std::size_t>> parts;
};

EnsightLayout check_ensight_geometry(std::string_view bytes);

void check_ensight_variable(std::string_view bytes, const EnsightLayout& layout,
                            std::size_t components, bool on_cells);

}  // namespace fsi_analytic
