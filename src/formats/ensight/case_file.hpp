// The index of an EnSight Gold data set, which names the files of each step.
#pragma once

#include "formats/dataset.hpp"

namespace fsi_analytic {

/// The geometry or one variable: one file, or a file for each time of a time set.
struct EnsightFiles {
  std::vector<Path> files;
  std::vector<double> times;  ///< It is empty if the one file holds at all times.
};

struct EnsightVariable : EnsightFiles {
  std::string name;
  std::size_t components;
  bool on_cells;
};

struct EnsightCase {
  EnsightFiles geometry;
  std::vector<EnsightVariable> variables;
};

/// Variables that are no scalar, vector or symmetric tensor on nodes or elements are left out.
EnsightCase parse_ensight_case(std::string_view bytes, const Path& file);

}  // namespace fsi_analytic
