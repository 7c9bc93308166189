// Where the values of a field stand among the arrays of a mesh.
#pragma once

#include <compare>

#include "run/discrete_fields.hpp"
#include "run/tensor_layout.hpp"
#include "support/names.hpp"

namespace fsi_analytic {

/// An array of one series on one support, or several scalar arrays that make a vector or tensor.
struct Source {
  struct Part {
    auto operator<=>(const Part&) const = default;

    std::string array;  ///< It is empty for a component that is zero.
    double factor = 1;
    std::optional<std::size_t> component;  ///< It is set if only this component is taken.
  };

  /// For people, such as: "U" (cell data) in run.pvd.
  [[nodiscard]] std::string describe() const;
  /// The value of --field that chooses this source, times a further factor.
  [[nodiscard]] std::string spelling(double factor = 1) const;
  /// The source that has this one's components in another order.
  [[nodiscard]] Source reordered(std::span<const std::size_t> order) const;
  /// Whether all of its arrays are among these.
  [[nodiscard]] bool is_within(const std::vector<Source>& arrays) const;
  /// Whether a block has all of its arrays.
  [[nodiscard]] bool is_in(const Mesh& block) const;
  /// Whether it has values on a subdomain of this block.
  [[nodiscard]] bool is_on(const Subdomain& subdomain, const Mesh& block) const;
  /// Copies those values. Components that the arrays lack are zero.
  [[nodiscard]] FieldValues gather(Quantity quantity, const Subdomain& subdomain,
                                   const Mesh& block) const;
  auto operator<=>(const Source&) const = default;

  std::size_t series;
  std::string series_name;
  Support support;
  std::string name;  ///< The array's name, or what the names of the components share.
  bool on_cells;
  std::size_t components;
  std::vector<Part> parts;
  bool on_sides = false;  ///< It belongs to a volume's cells, whose sides make the support.
  TensorLayout
      layout{};  ///< Of a tensor; until that is settled, the components stay in their order.
};

}  // namespace fsi_analytic
