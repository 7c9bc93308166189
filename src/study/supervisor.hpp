// Each job has a process that watches over it, so that the job can be ended in full even after
// `study` itself was killed.
//
//   study ── supervisor ── /bin/sh -c COMMAND ── the solver, ...
//                       └─ descendants whose parents have ended
//
// The supervisor and the shell each lead a process group. The supervisor is a fork of `study`, and
// keeps its open files on purpose: a lock on the study's folder then lasts until nothing of the job
// can write there. The shell does not get files that are marked close-on-exec.
#pragma once

#include <sys/types.h>
#include <optional>

#include "study/processes.hpp"

namespace fsi_analytic {

/// What a supervisor tells `study` when nothing of its job is left.
struct JobReport {
  enum class Cause { exited, killed, timed_out, used_terminal, interrupted };

  Cause cause;
  int number = 0;              ///< The shell's exit status, or the signal that killed it
  double seconds = 0;          ///< Until the shell ended or was stopped
  bool has_survivors = false;  ///< Processes that we could not kill, such as another user's
};

/// Runs the job, and ends all its processes once the shell has ended, the timeout has passed, the
/// job has used the terminal, our parent `study` is gone, or we get a signal to end.
///
/// Call it in a new process that has all signals blocked. The job's output goes to `log`.
JobReport supervise(const ShellJob& job, int log, std::optional<double> timeout, pid_t study);

}  // namespace fsi_analytic
