// The folder that `eval` writes. docs/output.md describes it.
#pragma once

#include <set>

#include "domain/domain.hpp"
#include "formats/dataset.hpp"
#include "formats/vtk/codec.hpp"
#include "fsi_analytic/case.hpp"
#include "output/output_folder.hpp"

namespace fsi_analytic {

enum class OutputKind { vtu, traction, initial };

enum class SeriesFormat { vtu, xdmf };

/// The file to open in ParaView.
inline std::string index_name(SeriesFormat format) {
  return format == SeriesFormat::vtu ? "solution.pvd" : "solution.xdmf";
}

struct EvalOptions {
  Path folder;
  std::vector<Path> inputs;
  std::vector<Field> fields{Field::velocity, Field::pressure, Field::displacement};
  Conventions conventions;
  Encoding encoding = Encoding::zlib;
  std::set<OutputKind> kinds{OutputKind::vtu, OutputKind::traction, OutputKind::initial};
  bool resume = false;
  SeriesFormat format = SeriesFormat::vtu;
};

struct FileCounts {
  std::size_t written = 0;
  std::size_t kept = 0;  ///< From the run that was resumed
};

/// Adds the body force to the fields if the case has one, since no solver can do without it.
void add_body_force(std::vector<Field>& fields, const Parameters& parameters);

FileCounts write_evaluation(const Case& description, const Solution& solution, const Domain& domain,
                            const EvalOptions& options, Ranks& ranks, const Progress& progress);

}  // namespace fsi_analytic
