// Nothing of a job may outlive it. tests/cli/test_study_processes.py has the cases that need a
// terminal, or a signal to `study` itself.
#include "study/processes.hpp"

#include <sys/wait.h>
#include <unistd.h>
#include <csignal>

#include "helpers.hpp"

namespace fsi_analytic {
namespace {

class Jobs : public testing::Test {
 protected:
  /// Returns the failure.
  std::string run(const std::string& command, std::optional<double> timeout = std::nullopt) {
    return run_group({command}, timeout);
  }

  /// The logs are "log", "log-2" and so on.
  std::string run_group(const std::vector<std::string>& commands, std::optional<double> timeout) {
    JobGroup group;
    for (const std::string& command : commands) {
      const std::string log = group.empty() ? "log" : fmt::format("log-{}", group.size() + 1);
      group.push_back({command, folder_.path(), folder_.path() / log, {{"WORD", "a b"}}});
    }
    std::string failure = "no end was reported";
    run_jobs({group}, 1, timeout,
             {[](std::size_t /*job*/) { return true; },
              [&](std::size_t /*job*/, const JobEnd& end) { failure = end.failure; }});
    return failure;
  }

  std::string first_line_of(const std::string& name) {
    std::string line;
    std::getline(std::ifstream(folder_.path() / name), line);
    return line;
  }

  bool solver_is_alive() { return kill(std::stoi(first_line_of("pid")), 0) == 0; }

  const std::string solver_ = "sh -c 'echo $$ > pid; exec sleep 60'";
  const ScratchFolder folder_;
};

TEST_F(Jobs, TheEndOfTheShellIsReported) {
  EXPECT_EQ(run("echo \"$WORD\" >&2"), "");
  EXPECT_EQ(first_line_of("log"), "a b");
  EXPECT_EQ(run("exit 3"), "the command exited with status 3");
  EXPECT_EQ(run("kill 0"), "the command was killed by signal 15");
}

TEST_F(Jobs, ASolverMayCleanUpAfterATimeout) {
  EXPECT_THAT(run("trap 'sleep 0.1; echo clean; exit' TERM; sleep 60 & wait", 0.5),
              testing::AllOf(testing::HasSubstr("--timeout"), testing::HasSubstr("may go on")));
  EXPECT_EQ(first_line_of("log"), "clean");
}

TEST_F(Jobs, AFilterMayFinishAfterTheCommand) {
  EXPECT_EQ(run("(sleep 0.1; echo last) &"), "");
  EXPECT_EQ(first_line_of("log"), "last");
}

TEST_F(Jobs, WhatIsLeftInTheBackgroundIsEnded) {
  EXPECT_EQ(run(solver_ + " &"), "");
  EXPECT_FALSE(solver_is_alive());
  EXPECT_THAT(first_line_of("log"), testing::HasSubstr("background"));
}

#ifdef __linux__
TEST_F(Jobs, ATimeoutEndsOtherGroupsAndSessionsButNoStranger) {
  const pid_t stranger = fork();
  if (stranger == 0) _exit(static_cast<int>(sleep(60)));
  for (const std::string& command :
       {"timeout 60 " + solver_ + " | cat", "(setsid " + solver_ + " &); sleep 60",
        "trap '' TERM; setsid " + solver_ + " & wait"}) {
    EXPECT_THAT(run(command, 0.5), testing::HasSubstr("--timeout")) << command;
    EXPECT_FALSE(solver_is_alive()) << command;
  }
  ASSERT_EQ(waitpid(stranger, nullptr, WNOHANG), 0);
  kill(stranger, SIGKILL);
  waitpid(stranger, nullptr, 0);
}
#endif

TEST_F(Jobs, TheCommandsOfAGroupRunSideBySide) {
  EXPECT_EQ(run_group({"until [ -e second ]; do sleep 0.02; done; touch first; echo one",
                       "touch second; until [ -e first ]; do sleep 0.02; done; echo two"},
                      30),
            "");
  EXPECT_EQ(first_line_of("log"), "one");
  EXPECT_EQ(first_line_of("log-2"), "two");
}

TEST_F(Jobs, OneCommandThatFailsEndsItsGroup) {
  EXPECT_EQ(run_group({solver_, "until [ -s pid ]; do sleep 0.02; done; exit 4"}, 30),
            "command 2 exited with status 4, so study ended the rest");
  EXPECT_FALSE(solver_is_alive());
}

TEST_F(Jobs, ALostSupervisorIsNoSuccess) {
  EXPECT_THAT(run("kill -9 $PPID"), testing::HasSubstr("may go on"));
}

}  // namespace
}  // namespace fsi_analytic
