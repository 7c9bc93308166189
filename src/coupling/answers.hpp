// The partner's answers beside the exact data, and their errors. docs/couple.md defines the norms.
#pragma once

#include "coupling/moments.hpp"
#include "coupling/play.hpp"
#include "norms/error_report.hpp"

namespace fsi_analytic {

/// All that is given must outlive the object.
class Answers {
 public:
  Answers(const Role& played, const ExactInterface& solution, const Transcript& recorded)
      : role(played), exact(solution), transcript(recorded), moments_(exact.model, exact.mesh) {}

  [[nodiscard]] Quantity quantity() const {
    return is_load(role.read.kind) ? Quantity::interface_traction
                                   : Quantity::interface_displacement;
  }
  /// The report has that one quantity. A load's L2 norm is that of its moments, and `at_nodes` is
  /// its relative error vertex by vertex.
  [[nodiscard]] ErrorReport measure() const;

  /// Takes a function that gives several sets of data for a window. Returns a column for each set,
  /// with its moments in all windows but the first few. A column's length is its norm in space and
  /// time.
  [[nodiscard]] std::vector<Column> columns(
      const std::function<std::vector<VertexValues>(const TimeWindow&)>& data_in) const;

  /// Divides forces by their vertices' areas, and returns other data as they are.
  [[nodiscard]] VertexValues per_area(VertexValues values) const;
  /// The exact values of what we read.
  [[nodiscard]] VertexValues expected(double start, double end) const {
    return exact.values(role.read.kind, start, end);
  }

  const Role& role;
  const ExactInterface& exact;
  const Transcript& transcript;

 private:
  Moments moments_;
};

}  // namespace fsi_analytic
