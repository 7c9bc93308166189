// The equations that a solver's results are held to. terms.hpp has their terms.
#pragma once

#include <array>
#include <string>

#include "support/names.hpp"

namespace fsi_analytic {

enum class Equation {
  fluid_momentum,
  fluid_continuity,
  solid_momentum,
  solid_volume,      ///< An incompressible wall keeps its volume.
  solid_kinematics,  ///< The wall's velocity is the rate of its displacement.
  interface_motion,  ///< The fluid moves with the wall.
  interface_load,    ///< The wall carries the fluid's traction.
};

inline std::string name(Equation equation) {
  return std::array{"fluid.momentum",   "fluid.continuity", "solid.momentum", "solid.volume",
                    "solid.kinematics", "interface.motion", "interface.load"}[slot(equation)];
}

inline Equation momentum_of(Region region) {
  return region == Region::fluid ? Equation::fluid_momentum : Equation::solid_momentum;
}

inline bool is_on_interface(Equation equation) { return equation >= Equation::interface_motion; }

}  // namespace fsi_analytic
