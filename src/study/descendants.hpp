// Keeps track of the processes that this one has started, directly or not.
//
// Only Linux can do so. Elsewhere these functions do and find nothing, and a job is known by its
// process group alone.
#pragma once

#include <sys/types.h>
#include <vector>

namespace fsi_analytic {

/// Makes this process a subreaper: a descendant whose parent ends becomes our child, also if it has
/// a process group or a session of its own.
void adopt_orphans();

/// A child keeps its id until we wait for it, so a signal to one of these cannot reach a stranger.
std::vector<pid_t> child_processes();

/// Whether the system has stopped a descendant for using the terminal from the background.
bool has_descendant_stopped_at_terminal();

}  // namespace fsi_analytic
