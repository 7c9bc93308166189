// Boundary and initial conditions: all that the solver takes from the exact solution.
#pragma once

#include <cstdint>
#include <vector>

#include "solver/spaces.hpp"

namespace fsi_analytic {

/// Which equation an unknown has.
enum class Role : std::uint8_t {
  free,   ///< That of its test function
  zero,   ///< A velocity that a boundary holds
  given,  ///< A multiplier where the velocity is held, so that it has nothing to enforce
  tied,   ///< A mesh velocity on the interface, which is the fluid's
};

class Conditions {
 public:
  /// The spaces must outlive the object.
  Conditions(const Spaces& spaces, const Parameters& parameters);

  [[nodiscard]] Role role(Index unknown) const { return roles_[unknown]; }

  /// The right-hand side: the axial traction on the ends, and the multipliers that are given.
  [[nodiscard]] Eigen::VectorXd load(double time) const;

  /// Its pressures and multipliers serve only as output and as a first guess.
  [[nodiscard]] State initial_state(double time) const;

 private:
  /// A part of the load that is linear in one region's exact traction at some points.
  struct Tractions {
    struct Term {
      Index unknown;
      std::size_t point;
      int direction;
      double factor;
    };

    void add_to(Eigen::VectorXd& vector, const RegionSolution& exact, double time) const;

    std::vector<Vec3> points;
    std::vector<Vec3> normals;
    std::vector<Term> terms;
  };

  void hold(Region region, const Facet& facet, int direction);
  void hold_boundaries(const RegionGrid& grid);
  void tie_interface();
  void load_end(const RegionGrid& grid, const Facet& facet, double outwards);
  void add_multipliers(Tractions& tractions, Index node, bool only_given) const;

  const Spaces* spaces_;
  Solution exact_;  ///< In local coordinates
  std::vector<Role> roles_;
  std::array<Tractions, 2> loads_;  ///< By region
};

}  // namespace fsi_analytic
