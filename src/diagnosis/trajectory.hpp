// One quantity of a run, as a smooth function of time that follows its nodes or cells.
//
// Only the difference from the exact solution is interpolated between the instants. So they may lie
// several steps apart, and runs with different steps can be compared at one time.
#pragma once

#include "diagnosis/run_fields.hpp"

namespace fsi_analytic {

/// Says which values a trajectory gives.
enum class Version {
  found,        ///< The solver's
  interpolant,  ///< The exact solution's, at the same sites
  rough,  ///< The solver's, from one instant fewer. It shows how well the instants are joined.
};

class Trajectory {
 public:
  /// Both arguments must outlive the object.
  Trajectory(const RunFields& fields, const History& history);

  /// These return a derivative by time of this order, which is at most 2.
  [[nodiscard]] SiteValues values(Version which, double time, int order = 0) const;
  /// The sites of the wall are undeformed, and do not move.
  [[nodiscard]] SiteValues displacement_of_sites(double time, int order = 0) const;

 private:
  [[nodiscard]] SiteValues exact_at(double time, const SiteValues& positions) const;
  [[nodiscard]] SiteValues our_mesh_motion(double time) const;
  [[nodiscard]] SiteValues differentiate(const std::function<SiteValues(double)>& smooth,
                                         double time, int order) const;

  const Run* run_;
  const History* history_;
  std::vector<Vec3> undeformed_;
  std::vector<SiteValues> drifts_;  ///< At each instant, how far the sites are from our mesh's
  std::vector<SiteValues> errors_;  ///< At each instant, the values less the exact ones
};

/// Returns 2 pi over the period of the highest harmonic, or of the first if the case is steady.
double highest_frequency(const Model& model);

}  // namespace fsi_analytic
