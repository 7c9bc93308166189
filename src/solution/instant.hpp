// One region's fields at one time, evaluated on blocks of points.
#pragma once

#include <array>
#include <initializer_list>
#include <span>

#include "fsi_analytic/solution.hpp"
#include "support/names.hpp"

namespace fsi_analytic {

/// Numbers per point, by Field.
inline constexpr std::array<std::size_t, 10> field_components{3, 3, 1, 3, 9, 9, 3, 9, 9, 3};

class FieldSet {
 public:
  constexpr FieldSet(std::initializer_list<Field> fields = {}) {
    for (const Field field : fields) add(field);
  }

  constexpr void add(Field field) { bits_ |= 1U << slot(field); }
  [[nodiscard]] constexpr bool has(Field field) const { return (bits_ >> slot(field) & 1U) != 0; }
  [[nodiscard]] constexpr bool meets(FieldSet other) const { return (bits_ & other.bits_) != 0; }
  [[nodiscard]] constexpr bool is_within(FieldSet other) const {
    return (bits_ & ~other.bits_) == 0;
  }
  friend auto operator<=>(FieldSet, FieldSet) = default;

 private:
  unsigned bits_ = 0;
};

/// Some points and the fields there. Each component is a column, so that loops over the points
/// vectorise. Entries beyond `count` are scratch space.
class PointBlock {
 public:
  /// Enough to make a virtual call cheap, and few enough to stay in the processor's first cache.
  static constexpr std::size_t capacity = 128;
  using Column = std::array<double, capacity>;

  void set_points(std::span<const Vec3> points);
  [[nodiscard]] Vec3 point(std::size_t i) const {
    return {position[0][i], position[1][i], position[2][i]};
  }

  /// The first of the field's columns. Tensors go row by row.
  Column* operator[](Field field) { return &columns_[first_column[slot(field)]]; }
  const Column* operator[](Field field) const { return &columns_[first_column[slot(field)]]; }

  std::size_t count = 0;
  alignas(64) std::array<Column, 3> position;

 private:
  static constexpr auto first_column = [] {
    std::array<std::size_t, field_components.size() + 1> first{};
    for (std::size_t i = 0; i < field_components.size(); ++i)
      first[i + 1] = first[i] + field_components[i];
    return first;
  }();

  std::array<Column, first_column.back()> columns_;
};

/// Each family derives its own. Threads may share one.
class Instant {
 public:
  virtual ~Instant() = default;

  /// Fills in the wanted fields at the block's points, as Cartesian components. Gradients are by
  /// the coordinates of the instant's frame. Refuses points that are not finite or out of reach.
  virtual void fill(FieldSet wanted, PointBlock& block) const = 0;

  /// One field at any number of points, with each point's components side by side.
  void evaluate(Field field, std::span<const Vec3> points, std::span<double> values) const;
};

}  // namespace fsi_analytic
