// Which cells of a user's mesh are fluid, and which are solid.
#pragma once

#include <array>
#include <span>
#include <string>
#include <vector>

#include "domain/outline.hpp"
#include "mesh/mesh.hpp"

namespace fsi_analytic {

/// What the user says, where the guess is wrong.
struct RegionChoice {
  std::string array;  ///< The cell array whose values `members` are
  /// By region: values of `array`, or else groups, blocks or files by name or tag, or "all".
  std::array<std::vector<std::string>, 2> members;
  bool ignore_tags = false;
};

struct Regions {
  std::array<std::vector<Index>, 2> cells;
  std::string found_by;  ///< Such as "the cell array ModelRegionID"
};

/// Takes the user's choice, else groups with telling names, else a cell array that separates the
/// regions, else the mean `distance` of each cell's corners from the axis.
Regions find_regions(const Mesh& mesh, std::span<const double> distance,
                     const Parameters& parameters, const RegionChoice& choice);

/// Whether the mesh has the array or any of the groups that the choice names.
bool applies_to(const RegionChoice& choice, const Mesh& mesh);

/// The groups of this name, tag or file name.
std::vector<const Group*> groups_called(const Mesh& mesh, const std::string& word);

/// The groups and cell arrays, for a message.
std::string list_tags(const Mesh& mesh);

}  // namespace fsi_analytic
