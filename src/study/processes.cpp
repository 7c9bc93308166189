#include "study/processes.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/wait.h>
#include <unistd.h>
#include <array>
#include <chrono>
#include <csignal>
#include <list>
#include <system_error>
#include <thread>

namespace fsi_analytic {
namespace {

using Clock = std::chrono::steady_clock;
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

/// Its destructor ends the job, if that still runs.
class Process {
 public:
  Process(const ShellJob& job, std::size_t number) : index(number) {
    // `env` sets the variables, since a child of several threads may do next to nothing itself.
    std::vector<std::string> words{"env"};
    for (const auto& [name, value] : job.environment)
      words.push_back(fmt::format("{}={}", name, value));
    words.insert(words.end(), {"/bin/sh", "-c", job.command});
    std::vector<char*> arguments(words.size() + 1);
    for (std::size_t i = 0; i < words.size(); ++i) arguments[i] = words[i].data();

    const int log = open(job.log.c_str(), O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, 0666);
    if (log < 0)
      throw std::system_error(errno, std::generic_category(), "cannot write " + job.log.string());
    id_ = fork();
    if (id_ == 0) {
      setpgid(0, 0);
      const bool ready = chdir(job.folder.c_str()) == 0 &&
                         dup2(open("/dev/null", O_RDONLY | O_CLOEXEC), STDIN_FILENO) >= 0 &&
                         dup2(log, STDOUT_FILENO) >= 0 && dup2(log, STDERR_FILENO) >= 0;
      if (ready) execv("/usr/bin/env", arguments.data());
      _exit(127);
    }
    const int cause = errno;
    close(log);
    if (id_ < 0)
      throw std::system_error(cause, std::generic_category(), "cannot start the command");
    setpgid(id_, id_);
  }
  Process(const Process&) = delete;
  Process& operator=(const Process&) = delete;
  ~Process() {
    if (!status_) stop();
  }

  [[nodiscard]] double seconds() const {
    return std::chrono::duration<double>(Clock::now() - start_).count();
  }

  /// None while it runs.
  std::optional<JobEnd> poll(std::optional<double> timeout) {
    if (!has_ended() && timeout && seconds() > *timeout) {
      stop();
      return JobEnd{fmt::format("was stopped after the --timeout of {} s", *timeout), seconds()};
    }
    if (!status_) return std::nullopt;
    if (WIFSIGNALED(*status_))
      return JobEnd{fmt::format("was killed by signal {}", WTERMSIG(*status_)), seconds()};
    return JobEnd{WEXITSTATUS(*status_) == 0
                      ? ""
                      : fmt::format("exited with status {}", WEXITSTATUS(*status_)),
                  seconds()};
  }

  const std::size_t index;

 private:
  bool has_ended() {
    int status = 0;
    if (!status_ && waitpid(id_, &status, WNOHANG) == id_) status_ = status;
    return status_.has_value();
  }

  /// Launchers such as mpirun get a moment to end their own processes.
  void stop() {
    const auto deadline = Clock::now() + std::chrono::seconds(3);
    kill(-id_, SIGTERM);
    while ((!has_ended() || kill(-id_, 0) == 0) && Clock::now() < deadline)
      std::this_thread::sleep_for(poll_interval);
    kill(-id_, SIGKILL);
    while (!has_ended()) std::this_thread::sleep_for(poll_interval);
  }

  pid_t id_;
  Clock::time_point start_ = Clock::now();
  std::optional<int> status_;
};

}  // namespace

void run_jobs(const std::vector<ShellJob>& jobs, std::size_t side_by_side,
              std::optional<double> timeout, const JobEvents& events) {
  std::signal(SIGCHLD,
              SIG_DFL);  // A parent may have left it ignored, and no status could then be had.
  const SignalWatch watch;
  std::list<Process> running;
  for (std::size_t next = 0; received_signal == 0 && (next < jobs.size() || !running.empty());) {
    for (; next < jobs.size() && running.size() < side_by_side; ++next) {
      if (events.starting(next)) running.emplace_back(jobs[next], next);
    }
    std::this_thread::sleep_for(poll_interval);
    running.remove_if([&](Process& process) {
      const std::optional<JobEnd> end = process.poll(timeout);
      if (end) events.ended(process.index, *end);
      return end.has_value();
    });
  }
}

}  // namespace fsi_analytic
