#include "study/supervisor.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/wait.h>
#include <unistd.h>
#include <chrono>
#include <csignal>
#include <set>
#include <thread>

#include "study/descendants.hpp"

namespace fsi_analytic {
namespace {

// All in seconds.
constexpr double time_to_drain = 1;     // A filter such as `tee` writes its last lines.
constexpr double time_to_clean_up = 3;  // A launcher such as mpirun ends its remote processes.
constexpr double time_to_die = 10;      // The system frees a large solver's memory.
constexpr double between_searches = 1;  // To read the status of every process takes milliseconds.

constexpr int cannot_run = 127;  // The status with which a shell says so

double steady_seconds() {
  return std::chrono::duration<double>(std::chrono::steady_clock::now().time_since_epoch()).count();
}

void pause_briefly() { std::this_thread::sleep_for(std::chrono::milliseconds(10)); }

/// Returns the id of the shell, which is also that of its process group, or -1.
pid_t start_shell(const ShellJob& job) {
  // `env` sets the variables, since another thread of `study` may have held the lock on ours.
  std::vector<std::string> words{"env"};
  for (const auto& [name, value] : job.environment)
    words.push_back(fmt::format("{}={}", name, value));
  words.insert(words.end(), {"/bin/sh", "-c", job.command});
  std::vector<char*> arguments(words.size() + 1);
  for (std::size_t i = 0; i < words.size(); ++i) arguments[i] = words[i].data();

  const pid_t shell = fork();
  if (shell == 0) {
    setpgid(0, 0);
    sigset_t none;
    sigemptyset(&none);
    sigprocmask(SIG_SETMASK, &none, nullptr);
    if (chdir(job.folder.c_str()) == 0) execv("/usr/bin/env", arguments.data());
    _exit(cannot_run);
  }
  if (shell > 0) setpgid(shell, shell);  // Either process may be the first to get here.
  return shell;
}

bool is_asked_to_end() {
  sigset_t pending;
  sigpending(&pending);
  return sigismember(&pending, SIGTERM) == 1 || sigismember(&pending, SIGINT) == 1;
}

/// Waits for a reason to end the job. The shell is not reaped, so its id stays taken.
JobReport watch_shell(pid_t shell, std::optional<double> timeout, pid_t study) {
  using Cause = JobReport::Cause;
  const bool has_terminal = open("/dev/tty", O_RDONLY | O_NONBLOCK | O_CLOEXEC) >= 0;
  const double start = steady_seconds();
  for (double next_search = between_searches;; pause_briefly()) {
    const double seconds = steady_seconds() - start;
    siginfo_t event{};
    waitid(P_PID, shell, &event, WEXITED | WSTOPPED | WNOHANG | WNOWAIT);
    if (event.si_code == CLD_EXITED) return {Cause::exited, event.si_status, seconds};
    if (event.si_code == CLD_KILLED || event.si_code == CLD_DUMPED)
      return {Cause::killed, event.si_status, seconds};
    if (event.si_code == CLD_STOPPED && (event.si_status == SIGTTIN || event.si_status == SIGTTOU))
      return {Cause::used_terminal, 0, seconds};
    if (timeout && seconds > *timeout) return {Cause::timed_out, 0, seconds};
    if (is_asked_to_end() || getppid() != study) return {Cause::interrupted, 0, seconds};
    if (seconds < next_search) continue;
    next_search = seconds + between_searches;
    for (const pid_t child : child_processes()) {  // Adopted ones would pile up as zombies.
      if (child != shell) waitpid(child, nullptr, WNOHANG);
    }
    // The system stops only the group that used the terminal, which need not be the shell's.
    if (has_terminal && has_descendant_stopped_at_terminal())
      return {Cause::used_terminal, 0, seconds};
  }
}

/// What is left of a job: the shell's process group, and our children. Each process that ends hands
/// its own children to us, so that every descendant is reached in turn.
class JobRemains {
 public:
  explicit JobRemains(pid_t group) : group_(group) {}

  /// Sends the signal to each process once, and returns whether all have ended within the time.
  /// Signal 0 only waits.
  bool end_with(int signal, double seconds) {
    const double deadline = steady_seconds() + seconds;
    std::set<pid_t> signalled;
    const auto send = [&](pid_t target) {
      if (signal == 0 || !signalled.insert(target).second) return;
      kill(target, signal);
      kill(target, SIGCONT);  // A stopped process cannot clean up.
    };
    for (; !are_gone(); pause_briefly()) {
      if (steady_seconds() > deadline) return false;
      if (has_group_) send(-group_);
      // A second SIGTERM would make mpirun give up its cleaning, so the group's members get none.
      for (const pid_t child : child_processes()) {
        if (signal == SIGKILL || getpgid(child) != group_) send(child);
      }
    }
    return true;
  }

 private:
  bool are_gone() {
    pid_t reaped = 1;
    while (reaped > 0) reaped = waitpid(-1, nullptr, WNOHANG);
    // Once the group is empty its id is free for a stranger, and we must not use it again.
    has_group_ = has_group_ && kill(-group_, 0) == 0;
    return reaped < 0 && !has_group_;
  }

  pid_t group_;
  bool has_group_ = true;
};

void note_in_log(std::string_view text) {
  [[maybe_unused]] const auto written = write(STDERR_FILENO, text.data(), text.size());
}

}  // namespace

JobReport supervise(const ShellJob& job, int log, std::optional<double> timeout, pid_t study) {
  setpgid(0, 0);  // A SIGKILL for the group of `study` must not reach us.
  adopt_orphans();
  const bool is_ready = dup2(open("/dev/null", O_RDONLY | O_CLOEXEC), STDIN_FILENO) >= 0 &&
                        dup2(log, STDOUT_FILENO) >= 0 && dup2(log, STDERR_FILENO) >= 0;
  const pid_t shell = is_ready ? start_shell(job) : -1;
  if (shell < 0) {
    note_in_log("fsi-analytic: the system could not start the command\n");
    return {JobReport::Cause::exited, cannot_run};
  }

  JobReport report = watch_shell(shell, timeout, study);
  JobRemains remains(shell);
  if (report.cause == JobReport::Cause::exited && !remains.end_with(0, time_to_drain))
    note_in_log(
        "fsi-analytic: ending what the command left in the background; it must wait for "
        "all that writes results\n");
  report.has_survivors =
      !remains.end_with(SIGTERM, time_to_clean_up) && !remains.end_with(SIGKILL, time_to_die);
  return report;
}

}  // namespace fsi_analytic
