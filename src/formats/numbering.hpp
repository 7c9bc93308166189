// The positions of the nodes or cells that a file calls by its own numbers.
#pragma once

#include <cstdint>
#include <unordered_map>
#include <vector>

#include "mesh/mesh.hpp"

namespace fsi_analytic {

class Numbering {
 public:
  /// Returns the position that the number has already, or else gives it this one.
  Index add(std::int64_t number, Index position) {
    const bool is_near = number >= 0 && number <= 2 * static_cast<std::int64_t>(count_++) + 1000;
    if (const Index known = find(number); known >= 0) return known;
    if (!is_near) return scattered_[number] = position;
    if (number >= std::ssize(dense_)) dense_.resize(2 * number + 1, -1);
    return dense_[number] = position;
  }

  /// -1 for a number that was not added.
  [[nodiscard]] Index find(std::int64_t number) const {
    if (number >= 0 && number < std::ssize(dense_) && dense_[number] >= 0) return dense_[number];
    const auto found = scattered_.find(number);
    return found == scattered_.end() ? -1 : found->second;
  }

  /// The numbers from `first` to `last` that were added, with their positions, in no order.
  [[nodiscard]] std::vector<std::pair<std::int64_t, Index>> between(std::int64_t first,
                                                                    std::int64_t last) const {
    std::vector<std::pair<std::int64_t, Index>> found;
    for (std::int64_t number = first; number <= last && number < std::ssize(dense_); ++number) {
      if (dense_[number] >= 0) found.emplace_back(number, dense_[number]);
    }
    for (const auto& entry : scattered_) {
      if (first <= entry.first && entry.first <= last) found.emplace_back(entry);
    }
    return found;
  }

  /// Says that about this many numbers will come, perhaps in no order.
  void expect(std::size_t count) { count_ += count; }

 private:
  std::size_t count_ = 0;
  std::vector<Index> dense_;  ///< By number, for those that leave few gaps
  std::unordered_map<std::int64_t, Index> scattered_;
};

}  // namespace fsi_analytic
