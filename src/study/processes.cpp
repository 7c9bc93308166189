#include "study/processes.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/wait.h>
#include <unistd.h>
#include <array>
#include <chrono>
#include <csignal>
#include <deque>
#include <list>
#include <system_error>
#include <thread>

#include "study/supervisor.hpp"
#include "support/text.hpp"

namespace fsi_analytic {
namespace {

constexpr auto poll_interval = std::chrono::milliseconds(10);

volatile std::sig_atomic_t received_signal = 0;

/// While it lives, the signals that would end us are only noted.
class SignalWatch {
 public:
  SignalWatch() {
    for (std::size_t i = 0; i < signals.size(); ++i) {
      before_[i] = std::signal(signals[i], [](int number) { received_signal = number; });
      if (before_[i] == SIG_IGN && signals[i] == SIGHUP)
        std::signal(SIGHUP, SIG_IGN);  // As under nohup
    }
  }
  SignalWatch(const SignalWatch&) = delete;
  SignalWatch& operator=(const SignalWatch&) = delete;
  ~SignalWatch() {
    for (std::size_t i = 0; i < signals.size(); ++i) std::signal(signals[i], before_[i]);
    if (received_signal == 0) return;
    std::signal(received_signal, SIG_DFL);
    std::raise(received_signal);
  }

 private:
  static constexpr std::array signals{SIGINT, SIGTERM, SIGHUP, SIGQUIT};
  std::array<void (*)(int), signals.size()> before_{};
};

/// Completes the sentence "the command ...". It is empty after success.
std::string failure_in(const JobReport& report, std::optional<double> timeout) {
  if (report.has_survivors) return "left processes that could not be ended, and that may go on";
  switch (report.cause) {
    case JobReport::Cause::exited:
      return report.number == 0 ? "" : fmt::format("exited with status {}", report.number);
    case JobReport::Cause::killed: return fmt::format("was killed by signal {}", report.number);
    case JobReport::Cause::timed_out:
      return fmt::format(
          "was stopped after the --timeout of {} s (work that it handed to a queue, a container or "
          "another machine may go on)",
          timeout.value_or(0));
    case JobReport::Cause::used_terminal:
      return "was stopped because it asked for input at the terminal; let it run without asking, "
             "as ssh does with a key and an agent";
    case JobReport::Cause::interrupted: break;
  }
  return "was stopped by a signal to its supervising process";
}

/// A running job, as `study` sees it. The destructor ends the job, and waits until it is gone.
class SupervisedJob {
 public:
  SupervisedJob(const ShellJob& job, std::optional<double> timeout) : timeout_(timeout) {
    const int log = open(job.log.c_str(), O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, 0666);
    if (log < 0)
      throw std::system_error(errno, std::generic_category(), "cannot write " + job.log.string());
    std::array ends{-1, -1};
    if (pipe(ends.data()) == 0) {
      for (const int end : ends) fcntl(end, F_SETFD, FD_CLOEXEC);
      supervisor_ = fork_supervisor(job, log, ends[1]);
    }
    const int cause = errno;
    close(log);
    close(ends[1]);
    reports_ = ends[0];
    if (supervisor_ > 0) return;
    close(reports_);
    throw std::system_error(cause, std::generic_category(), "cannot start the command");
  }
  SupervisedJob(const SupervisedJob&) = delete;
  SupervisedJob& operator=(const SupervisedJob&) = delete;
  ~SupervisedJob() {
    ask_to_end();
    while (!has_ended()) std::this_thread::sleep_for(poll_interval);
    close(reports_);
  }

  void ask_to_end() const {
    if (supervisor_ > 0) kill(supervisor_, SIGTERM);
  }

  /// None while any process of the job runs. Its failure completes the sentence "the command ...".
  const std::optional<JobEnd>& poll() {
    if (end_ || !has_ended()) return end_;
    JobReport report{};
    if (read(reports_, &report, sizeof report) != sizeof report)
      return end_ = JobEnd{"lost its supervising process, and may go on", 0};
    return end_ = JobEnd{failure_in(report, timeout_), report.seconds};
  }

 private:
  /// Signals are blocked before the fork, so that the supervisor cannot miss an early one.
  [[nodiscard]] pid_t fork_supervisor(const ShellJob& job, int log, int reports) const {
    sigset_t all;
    sigset_t before;
    sigfillset(&all);
    pthread_sigmask(SIG_SETMASK, &all, &before);
    const pid_t study = getpid();
    const pid_t id = fork();
    if (id == 0) {
      [&]() noexcept {  // No exception may unwind into this copy of `study`.
        const JobReport report = supervise(job, log, timeout_, study);
        _exit(write(reports, &report, sizeof report) == sizeof report ? 0 : 1);
      }();
    }
    pthread_sigmask(SIG_SETMASK, &before, nullptr);
    return id;
  }

  bool has_ended() {
    if (supervisor_ > 0 && waitpid(supervisor_, nullptr, WNOHANG) != 0) supervisor_ = -1;
    return supervisor_ < 0;
  }

  std::optional<double> timeout_;
  std::optional<JobEnd> end_;
  pid_t supervisor_ = -1;
  int reports_ = -1;  ///< The pipe on which the supervisor sends its JobReport
};

/// The running jobs of one group.
class SupervisedGroup {
 public:
  SupervisedGroup(const JobGroup& group, std::size_t number, std::optional<double> timeout)
      : index(number) {
    for (const ShellJob& job : group) jobs_.emplace_back(job, timeout);
  }

  void ask_to_end() const {
    for (const SupervisedJob& job : jobs_) job.ask_to_end();
  }

  /// None while any job runs.
  std::optional<JobEnd> poll() {
    // When one participant dies, the others usually notice, and should have time to say so.
    constexpr auto time_to_notice = std::chrono::seconds(1);
    JobEnd whole{"", 0};
    std::vector<std::string> failures;
    bool has_ended = true;
    for (std::size_t i = 0; i < jobs_.size(); ++i) {
      const std::optional<JobEnd>& end = jobs_[i].poll();
      has_ended &= end.has_value();
      if (end) whole.seconds = std::max(whole.seconds, end->seconds);
      if (end && !end->failure.empty())
        failures.push_back(jobs_.size() == 1 ? "the command " + end->failure
                                             : fmt::format("command {} {}", i + 1, end->failure));
    }
    if (failures.empty() || !cause_.empty()) failures = {cause_};
    whole.failure = join(failures, ", and ");
    if (has_ended) return whole;
    if (whole.failure.empty() || !cause_.empty()) return std::nullopt;
    first_failure_ = first_failure_.value_or(Clock::now());
    if (Clock::now() - *first_failure_ > time_to_notice) {
      cause_ = whole.failure + ", so study ended the rest";
      ask_to_end();
    }
    return std::nullopt;
  }

  const std::size_t index;

 private:
  using Clock = std::chrono::steady_clock;

  std::deque<SupervisedJob> jobs_;
  std::optional<Clock::time_point> first_failure_;
  std::string cause_;  ///< Why we have ended the jobs that were still running
};

}  // namespace

void run_jobs(const std::vector<JobGroup>& groups, std::size_t side_by_side,
              std::optional<double> timeout, const JobEvents& events) {
  // A parent may have left SIGCHLD ignored, and no status could then be had.
  std::signal(SIGCHLD, SIG_DFL);
  const SignalWatch watch;
  std::list<SupervisedGroup> running;
  for (std::size_t next = 0; received_signal == 0 && (next < groups.size() || !running.empty());) {
    for (; next < groups.size() && running.size() < side_by_side; ++next) {
      if (events.starting(next)) running.emplace_back(groups[next], next, timeout);
    }
    std::this_thread::sleep_for(poll_interval);
    running.remove_if([&](SupervisedGroup& group) {
      const std::optional<JobEnd> end = group.poll();
      if (end) events.ended(group.index, *end);
      return end.has_value();
    });
  }
  for (const SupervisedGroup& group : running) group.ask_to_end();  // They clean up side by side.
}

}  // namespace fsi_analytic
