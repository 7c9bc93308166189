#include "context.hpp"

#include <unistd.h>

#include <chrono>
#include <cstdio>
#include <system_error>

namespace fsi_analytic {
namespace {

constexpr const char* clear_line = "\r\033[K";

bool on_terminal() { return isatty(STDERR_FILENO) != 0; }

}  // namespace

void Context::print(std::string_view text) const {
  if (!output_is_taken) return emit(text);
  if (leads()) std::fwrite(text.data(), 1, text.size(), stderr);
}

void Context::emit(std::string_view text) const {
  if (!leads()) return;
  if (std::fwrite(text.data(), 1, text.size(), stdout) != text.size() || std::fflush(stdout) != 0) {
    throw std::system_error(errno, std::generic_category(), "cannot write to standard output");
  }
}

void Context::inform(std::string_view text) const {
  if (!quiet) print(text);
}

void Context::to_standard_error(std::string_view prefix, std::string_view message) const {
  if (leads())
    std::fputs(fmt::format("{}{}: {}\n", on_terminal() ? clear_line : "", prefix, message).c_str(),
               stderr);
}

void Context::note(std::string_view message) const {
  if (!quiet) to_standard_error("note", message);
}

void Context::warn(const Warnings& warnings) const {
  for (const std::string& warning : warnings) to_standard_error("warning", warning);
}

void Context::complain(std::string_view message) const { to_standard_error("error", message); }

Progress Context::progress(std::string label) const {
  if (!leads() || quiet || !on_terminal())
    return [](std::size_t /*done*/, std::size_t /*total*/) {};
  using Clock = std::chrono::steady_clock;
  const auto drawn = std::make_shared<Clock::time_point>();
  return
      [label = std::move(label), drawn, start = Clock::now()](std::size_t done, std::size_t total) {
        if (done < total && Clock::now() - *drawn < std::chrono::milliseconds(100)) return;
        *drawn = Clock::now();
        constexpr std::size_t width = 30;
        const double left = std::chrono::duration<double>(*drawn - start).count() *
                            static_cast<double>(total - done) /
                            static_cast<double>(std::max<std::size_t>(done, 1));
        const std::string bar =
            fmt::format("{} [{:<{}}] {}/{}, {:.0f} s left", label,
                        std::string(width * done / total, '#'), width, done, total, left);
        std::fputs((clear_line + (done < total ? bar : "")).c_str(), stderr);
      };
}

std::optional<SharedFailure> Context::attempt(const std::function<void()>& action) {
  try {
    action();
    ranks.exchange("");
    return std::nullopt;
  } catch (const SharedFailure& failure) {
    return failure;
  } catch (const InputError& error) {
    return ranks.fail(exit_bad_input, error.what());
  } catch (const FailedCheck& error) {
    return ranks.fail(exit_check_failed, error.what());
  } catch (const std::bad_alloc&) {
    return ranks.fail(exit_trouble, "out of memory");
  } catch (const std::exception& error) {
    return ranks.fail(exit_trouble, error.what());
  }
}

}  // namespace fsi_analytic
