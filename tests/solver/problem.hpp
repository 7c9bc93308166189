// Small discrete problems for the solver's tests.
#pragma once

#include "domain/case_mesh.hpp"
#include "helpers.hpp"
#include "mesh/generate/generator.hpp"
#include "solver/equations.hpp"

namespace fsi_analytic {

enum class CellMix { bricks, simplices, crossed };

inline MeshSpec small_plan(const Parameters& parameters, CellMix mix) {
  MeshSpec plan = default_mesh_spec(parameters);
  plan.part = parameters.dimension == 3 ? Part::quarter : Part::half;
  plan.simplices = mix == CellMix::simplices;
  plan.crossed = mix == CellMix::crossed;
  plan.order = plan.axial_cells = plan.solid_cells = plan.around_cells = 2;
  plan.fluid_cells = 1;
  return plan;
}

struct Problem {
  Problem(const std::string& name, CellMix mix)
      : solution(test_case(name).parameters),
        spaces(make_domain(generate(small_plan(solution.parameters(), mix)), solution.model()),
               solution.model()),
        equations(spaces, solution.parameters()) {}

  Solution solution;
  Spaces spaces;
  Equations equations;
};

}  // namespace fsi_analytic
