// Where in a solver's files a field stands.
#pragma once

#include <compare>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "results/discrete_fields.hpp"

namespace fsi_analytic {

/// An array of one series on one support, or several scalar arrays that make a vector.
struct Source {
  struct Part {
    auto operator<=>(const Part&) const = default;

    std::string array;  ///< Empty for a component that is zero
    int sign = 1;
    std::optional<std::size_t> component;  ///< If it is only this one of the array's
  };

  /// Such as: "U" (cell data) in run.pvd.
  [[nodiscard]] std::string describe() const;
  /// As --field takes it, with every sign multiplied by `sign`.
  [[nodiscard]] std::string spelling(int sign = 1) const;
  /// With these of its components.
  [[nodiscard]] Source reordered(std::span<const std::size_t> order) const;
  /// Whether its arrays are among these.
  [[nodiscard]] bool is_within(const std::vector<Source>& arrays) const;
  [[nodiscard]] bool is_in(const Mesh& block) const;
  [[nodiscard]] bool is_on(const Subdomain& subdomain, const std::vector<Mesh>& blocks) const;
  /// Its values on a subdomain of a block that has it. Missing components are zero.
  [[nodiscard]] FieldValues gather(Quantity quantity, const Subdomain& subdomain,
                                   const Mesh& block) const;
  auto operator<=>(const Source&) const = default;

  std::size_t series;
  std::string series_name;
  Support support;
  std::string name;  ///< The array's, or what the components' names share
  bool on_cells;
  std::size_t components;
  std::vector<Part> parts;
  bool on_sides = false;  ///< It belongs to a volume's cells, whose sides make the support.
};

/// Every array in one step of a series that could be a field.
std::vector<Source> list_sources(std::size_t series, const std::string& series_name,
                                 const ResultMesh& result_mesh, const std::vector<Mesh>& blocks);

/// The vectors and tensors that these scalars make by their names, as vel_x and vel_y do.
std::vector<Source> join_components(const std::vector<Source>& arrays);

}  // namespace fsi_analytic
