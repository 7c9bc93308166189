// The paper's finite-element method, from a mesh to a folder of results. docs/solver.md describes
// both.
#pragma once

#include <optional>

#include "domain/domain.hpp"
#include "formats/dataset.hpp"
#include "formats/vtk/codec.hpp"
#include "fsi_analytic/case.hpp"
#include "parallel/ranks.hpp"
#include "solver/scheme.hpp"
#include "solver/sparse_lu.hpp"
#include "solver/timings.hpp"

namespace fsi_analytic {

struct SolveOptions {
  Path folder = "solution";
  std::vector<Path> inputs;
  Encoding encoding = Encoding::zlib;
  bool last_cycle = false;          ///< Write only the last period, with its starting instant.
  bool dry_run = false;             ///< Stop after the forecast.
  double tolerance = 1e-8;          ///< Of Newton's correction, relative to the solution
  std::optional<double> gigabytes;  ///< The memory limit; by default, what is available.
  Scheme scheme = Scheme::euler;
};

struct SolveReport {
  std::size_t unknowns = 0;
  Forecast forecast;
  Timings timings;
  std::size_t instants_written = 0;
};

/// If a step fails, the folder keeps a valid series of the steps before it.
SolveReport solve(const Case& description, const Model& model, const Domain& domain,
                  const SolveOptions& options, Ranks& ranks, const Progress& progress);

}  // namespace fsi_analytic
