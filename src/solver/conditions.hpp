// Boundary and initial conditions: all that the solver takes from the exact solution.
#pragma once

#include <cstdint>
#include <set>
#include <vector>

#include "solution/parameters.hpp"
#include "solver/spaces.hpp"

namespace fsi_analytic {

/// Which equation an unknown has.
enum class Role : std::uint8_t {
  free,   ///< That of its test function
  zero,   ///< A velocity that a boundary holds
  given,  ///< A multiplier where the velocity is held, so that it has nothing to enforce
  tied,   ///< A mesh velocity on the interface, which is the fluid's
  led,    ///< A velocity that must bring its node to the exact place
};

class Conditions {
 public:
  /// The spaces must outlive the object.
  Conditions(const Spaces& spaces, const Parameters& parameters);

  [[nodiscard]] Role role(Index unknown) const { return roles_[unknown]; }

  [[nodiscard]] bool has_forcing() const { return has_body_force(exact_.parameters()); }
  /// The body force is taken at deformed positions in the fluid, and undeformed ones in the solid.
  [[nodiscard]] const RegionSolution& forcing(Region region) const {
    return forcing_[slot(region)];
  }
  /// The right-hand side: the traction on the ends, and the multipliers that are given. For an
  /// unknown that is led it has the displacement, which the time scheme must turn into a velocity.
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
  void lead(Region region, const Facet& facet);
  void hold_boundaries(const RegionGrid& grid);
  void tie_interface();
  void load_end(const RegionGrid& grid, const Facet& facet, double outwards);
  void add_multipliers(Tractions& tractions, Index node, bool only_given) const;

  const Spaces* spaces_;
  Solution exact_;  ///< In local coordinates
  std::array<RegionSolution, 2> forcing_;
  std::vector<Role> roles_;
  std::array<std::set<Index>, 2> led_nodes_;  ///< By region
  std::array<Tractions, 2> loads_;            ///< By region
};

}  // namespace fsi_analytic
