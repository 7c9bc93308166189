#include "parallel/threads.hpp"

#include <oneapi/tbb/global_control.h>
#include <oneapi/tbb/parallel_for.h>
#include <oneapi/tbb/task_arena.h>

#include <algorithm>
#include <atomic>
#include <exception>
#include <mutex>
#include <optional>

namespace fsi_analytic {
namespace {

/// Calls `body(i)` for each i on up to `workers` threads, starting them in order, and rethrows
/// the failure with the lowest i.
void in_order(std::size_t count, std::size_t workers,
              const std::function<void(std::size_t)>& body) {
  std::atomic<std::size_t> next = 0;
  std::mutex mutex;
  std::size_t failed_at = count;
  std::exception_ptr failure;
  const auto work = [&](std::size_t /*worker*/) {
    for (std::size_t i = next++; i < count; i = next++) {
      try {
        body(i);
      } catch (...) {
        next = count;
        const std::scoped_lock lock(mutex);
        if (i < failed_at) {
          failed_at = i;
          failure = std::current_exception();
        }
      }
    }
  };
  if (std::min(count, workers) <= 1) {
    work(0);
  } else {
    // Isolated, a thread that waits here cannot take up another long task in the meantime.
    tbb::this_task_arena::isolate(
        [&] { tbb::parallel_for(std::size_t{0}, std::min(count, workers), work); });
  }
  if (failure) std::rethrow_exception(failure);
}

}  // namespace

std::size_t thread_count() {
  return tbb::global_control::active_value(tbb::global_control::max_allowed_parallelism);
}

void limit_threads(std::size_t count) {
  static std::optional<tbb::global_control> limit;
  limit.emplace(tbb::global_control::max_allowed_parallelism, count);
}

void parallel_for(std::size_t total, std::size_t grain,
                  const std::function<void(std::size_t, std::size_t)>& body) {
  in_order((total + grain - 1) / grain, thread_count(),
           [&](std::size_t i) { body(i * grain, std::min(grain, total - i * grain)); });
}

void run_tasks(std::size_t count, const std::function<void(std::size_t)>& task) {
  constexpr std::size_t most_under_way = 4;
  in_order(count, std::min(most_under_way, thread_count()), task);
}

}  // namespace fsi_analytic
