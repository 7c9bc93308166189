// The files of one run. run.e goes on in run.e-s002 after a restart or a change of the mesh, and
// run.e.4.0 to run.e.4.3 are those of four ranks.
#pragma once

#include "formats/dataset.hpp"

namespace fsi_analytic {

/// The name without its continuation and rank: run.e for run.e-s002.4.0.
Path exodus_base_name(const Path& file);

/// The parts of its run in order, each with the files of all ranks. Refuses if one between them is
/// missing.
std::vector<std::vector<Path>> exodus_file_set(const Path& file);

/// Whether it goes on from an earlier file.
bool is_exodus_continuation(const Path& file);

/// The files of its set in one list.
std::vector<Path> exodus_members(const Path& file);

}  // namespace fsi_analytic
