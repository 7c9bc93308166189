// The peristaltic fields at any point, from tables of the solved problem.
#pragma once

#include "solution/meridian_block.hpp"
#include "solution/peristaltic/patch_table.hpp"
#include "solution/peristaltic/refinement.hpp"
#include "support/memo.hpp"

namespace fsi_analytic {

/// A solved problem. A table is made when it is first asked for.
class PeristalticTables {
 public:
  explicit PeristalticTables(const Parameters& parameters)
      : solution(solve_peristaltic(parameters)), interface(solution.fields) {}

  /// Returns the table of these fields, in their order.
  [[nodiscard]] const PatchTable& of(Region region, FieldSet fields,
                                     Conventions conventions = {}) const;

  RefinedSolution solution;
  InterfaceTable interface;

 private:
  mutable Memo<std::tuple<Region, FieldSet, Frame, StressForm>, PatchTable> tables_;
};

class PeristalticInstant final : public Instant {
 public:
  /// The first two must outlive the object. `phase` is that of the inlet, and `reach` is in S.
  PeristalticInstant(const Parameters& parameters, const PeristalticTables& tables, Region region,
                     const Range& reach, double phase, Conventions conventions);

  void fill(FieldSet wanted, PointBlock& block) const override;

 private:
  /// Replaces the deformed phases and distances of some points by the undeformed ones.
  void undeform_wall(MeridianBlock& points) const;

  const Parameters& parameters_;
  const PeristalticTables& tables_;
  Placement placement_;
  Region region_;
  Range reach_;
  double k_;
  double phase_;
  Conventions conventions_;
};

}  // namespace fsi_analytic
