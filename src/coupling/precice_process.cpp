#include "coupling/precice_process.hpp"

#include <fcntl.h>
#include <poll.h>
#include <spawn.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>
#include <csignal>
#include <system_error>

#include "parallel/module.hpp"
#include "support/encoding.hpp"
#include "support/errors.hpp"
#include "support/regex.hpp"
#include "support/text.hpp"

extern char** environ;  // NOLINT(readability-redundant-declaration): not every system declares it.

namespace fsi_analytic {
namespace {

std::vector<std::string> libraries_to_try(const std::string& given) {
  if (!given.empty()) return {given};
  if (const char* named = std::getenv("PRECICE_LIBRARY"); named != nullptr && *named != '\0')
    return {named};
#ifdef __APPLE__
  const std::string name = "libprecice.3.dylib";
#else
  const std::string name = "libprecice.so.3";
#endif
  const char* conda = std::getenv("CONDA_PREFIX");
  if (conda == nullptr) return {name};
  return {name, fmt::format("{}/lib/{}", conda, name)};
}

PreciceCall::Name as_name(const std::string& text) {
  PreciceCall::Name name{};
  if (text.size() >= name.size()) refuse("the name {} is too long", quote(text));
  text.copy(name.data(), text.size());
  return name;
}

/// Returns preCICE's last error, or else the end of its log, on one line and without colours.
std::string last_words(std::FILE* log) {
  constexpr off_t most_bytes = 1500;
  const off_t size = lseek(fileno(log), 0, SEEK_END);
  std::string text(std::clamp<off_t>(size, 0, most_bytes), ' ');
  if (pread(fileno(log), text.data(), text.size(), size - std::ssize(text)) < 0) return "";
  text = without_colours(text);
  constexpr std::string_view label = "ERROR:";
  if (const std::size_t error = text.rfind(label); error != std::string::npos)
    text.erase(0, error + label.size());
  // A failed assertion has a stack trace before the line that states it.
  if (const std::size_t assertion = text.rfind("Assertion"); assertion != std::string::npos)
    text.erase(0, text.rfind('\n', assertion) + 1);
  std::ranges::replace_if(
      text, [](unsigned char c) { return c < ' '; }, ' ');
  return std::string(trim(text));
}

}  // namespace

std::string without_colours(const std::string& log) {
  static const Regex colour("\x1b\\[[0-9;]*m");
  return colour.replace(valid_utf8(log), "");
}

PreciceProcess::PreciceProcess(const std::string& library, double timeout, bool through_mpi)
    : timeout_(timeout) {
  std::vector<std::string> causes;
  for (const std::string& path : libraries_to_try(library)) {
    try {
      start();
      if (!through_mpi) call(PreciceFunction::keep_mpi_local);
      call(PreciceFunction::load, {path});
      return;
    } catch (const PreciceEnded& end) {
      causes.emplace_back(end.what());
    } catch (...) {
      stop();
      throw;
    }
  }
  refuse(
      "preCICE 3 cannot be loaded: {}. Install it, and give the path of its libprecice.so.3 with "
      "--library or in PRECICE_LIBRARY",
      join(causes, "; "));
}

void PreciceProcess::start() {
  std::signal(SIGCHLD, SIG_DFL);  // If it were ignored, the process's id would not stay ours.
  log_.reset(std::tmpfile());
  std::array ends{-1, -1};
  if (!log_ || socketpair(AF_UNIX, SOCK_STREAM, 0, ends.data()) != 0)
    throw std::system_error(errno, std::generic_category(), "cannot start preCICE");
  socket_ = ends[0];
  fcntl(socket_, F_SETFD, FD_CLOEXEC);
  posix_spawn_file_actions_t files;
  posix_spawn_file_actions_init(&files);
  posix_spawn_file_actions_adddup2(&files, fileno(log_.get()), STDOUT_FILENO);
  posix_spawn_file_actions_adddup2(&files, fileno(log_.get()), STDERR_FILENO);
  posix_spawn_file_actions_adddup2(&files, ends[1], precice_socket);
  std::string program = module_file("fsi-precice").string();
  const std::array<char*, 2> arguments{program.data(), nullptr};
  const int error =
      posix_spawn(&process_, program.c_str(), &files, nullptr, arguments.data(), environ);
  posix_spawn_file_actions_destroy(&files);
  close(ends[1]);
  if (error == 0) return;
  process_ = -1;
  throw std::system_error(error, std::generic_category(), "cannot start " + program);
}

void PreciceProcess::stop() {
  if (process_ > 0) {
    kill(process_, SIGKILL);
    waitpid(process_, nullptr, 0);
  }
  if (socket_ >= 0) close(socket_);
  process_ = socket_ = -1;
}

void PreciceProcess::report_end() {
  stop();
  const std::string words = last_words(log_.get());
  throw PreciceEnded(words.empty() ? "it gave no cause; its <log> may be off, or in a file"
                                   : words);
}

void PreciceProcess::send_all(std::span<const std::byte> bytes) {
  while (!bytes.empty()) {
    const ssize_t count = send(socket_, bytes.data(), bytes.size(), MSG_NOSIGNAL);
    if (count < 0 && errno != EINTR) report_end();
    bytes = bytes.subspan(std::max<ssize_t>(count, 0));
  }
}

void PreciceProcess::receive_all(std::span<std::byte> bytes) {
  constexpr double longest_poll = 2e9;  // In milliseconds; it is three weeks.
  while (!bytes.empty()) {
    pollfd answer{socket_, POLLIN, 0};
    const int ready = poll(&answer, 1, static_cast<int>(std::min(1000 * timeout_, longest_poll)));
    if (ready == 0)
      throw PreciceTimedOut(fmt::format("preCICE has not answered in {} s", timeout_));
    if (ready < 0 && errno == EINTR) continue;
    const ssize_t count = recv(socket_, bytes.data(), bytes.size(), 0);
    if (count <= 0) report_end();
    bytes = bytes.subspan(count);
  }
}

double PreciceProcess::call(PreciceFunction function, const PreciceArguments& arguments) {
  PreciceCall message{function,
                      static_cast<int>(arguments.integers.size()),
                      static_cast<int>(arguments.numbers.size()),
                      arguments.value,
                      as_name(arguments.first),
                      as_name(arguments.second)};
  const std::array<std::span<std::byte>, 3> parts{std::as_writable_bytes(std::span(&message, 1)),
                                                  std::as_writable_bytes(arguments.integers),
                                                  std::as_writable_bytes(arguments.numbers)};
  for (const std::span<std::byte> part : parts) send_all(part);
  for (const std::span<std::byte> part : parts) receive_all(part);
  return message.value;
}

}  // namespace fsi_analytic
