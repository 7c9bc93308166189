// Which of a solver's arrays holds which quantity.
#pragma once

#include <map>

#include "results/result_mesh.hpp"

namespace fsi_analytic {

/// An array of one series, on one support.
struct Source {
  /// Such as: "U" (cell data) in run.pvd.
  [[nodiscard]] std::string describe() const;
  /// Null if this subdomain does not have it.
  [[nodiscard]] const DataArray* find(const Subdomain& subdomain,
                                      const std::vector<Mesh>& blocks) const;

  auto operator<=>(const Source&) const = default;

  std::size_t series;
  std::string series_name;
  Support support;
  std::string array;
  bool on_cells;
  std::size_t components;
};

/// Everything in one step of a series that could be a field.
std::vector<Source> list_sources(std::size_t series, const std::string& series_name,
                                 const ResultMesh& result_mesh, const std::vector<Mesh>& blocks);

using Matches = std::map<Quantity, Source>;

/// Goes by the usual names, but each of `choices`, "QUANTITY=ARRAY", overrides that. An array may
/// be "none", or start with "point:", "cell:" or "FILE:". Refuses to guess between equal
/// candidates.
Matches match_fields(const std::vector<Source>& sources, const std::vector<std::string>& choices,
                     Warnings& warnings);

}  // namespace fsi_analytic
