// Work on all cores. Callers cut work into pieces that do not depend on the number of threads, so
// neither do results.
#pragma once

#include <cstddef>
#include <functional>
#include <vector>

namespace fsi_analytic {

/// Call once, before any work. By default all cores that the process may use are used.
void limit_threads(std::size_t count);
std::size_t thread_count();

/// Calls `body(first, count)` for consecutive pieces of [0, total), each of `grain` items but the
/// last.
void parallel_for(std::size_t total, std::size_t grain,
                  const std::function<void(std::size_t, std::size_t)>& body);

/// Runs `task(0)`, `task(1)`, ... with at most a few under way, which bounds their memory. Tasks
/// may use parallel_for. If several throw, the exception is that of the first in order.
void run_tasks(std::size_t count, const std::function<void(std::size_t)>& task);

/// The same for a few tasks that differ.
inline void run_together(const std::vector<std::function<void()>>& tasks) {
  run_tasks(tasks.size(), [&](std::size_t i) { tasks[i](); });
}

/// Called with the work done and the whole; never by two threads at once.
using Progress = std::function<void(std::size_t, std::size_t)>;

}  // namespace fsi_analytic
