#include "output/atomic_file.hpp"

#include <fcntl.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <system_error>
#include <utility>

#include "parallel/ranks.hpp"
#include "support/encoding.hpp"
#include "support/errors.hpp"
#include "support/text.hpp"

namespace fsi_analytic {

namespace fs = std::filesystem;

AtomicFile::AtomicFile(const fs::path& target) : target_(target), partial_(target) {
  std::error_code ignored;
  const bool direct = fs::is_other(target, ignored) || target.string().starts_with("/dev/std");
  if (!direct) {
    if (fs::is_symlink(target, ignored)) target_ = fs::weakly_canonical(target);
    // A command that is not parallel may still be started once for each rank.
    partial_ = target_.parent_path() / fmt::format(".{}.{}{}", target_.filename().string(),
                                                   Ranks::launched_rank(), partial_suffix);
  }
  descriptor_ =
      open(partial_.c_str(),
           O_WRONLY | O_CLOEXEC | (direct ? O_APPEND : O_CREAT | O_TRUNC | O_NOFOLLOW), 0666);
  if (descriptor_ < 0) fail();
}

AtomicFile::~AtomicFile() {
  if (descriptor_ >= 0) ::close(descriptor_);
  if (partial_ != target_) unlink(partial_.c_str());
}

void AtomicFile::put(std::string_view bytes) {
  while (!bytes.empty()) {
    const ssize_t written = ::write(descriptor_, bytes.data(), bytes.size());
    if (written < 0 && errno != EINTR) fail();
    bytes.remove_prefix(static_cast<std::size_t>(std::max<ssize_t>(written, 0)));
  }
}

const fs::path& AtomicFile::close() {
  if (descriptor_ >= 0) {
    flush();
    if (::close(std::exchange(descriptor_, -1)) != 0) fail();
  }
  return partial_;
}

void AtomicFile::commit() {
  if (close() != target_ && rename(partial_.c_str(), target_.c_str()) != 0) fail();
  partial_ = target_;
}

void AtomicFile::fail() const {
  const int cause = errno;
  throw std::system_error(cause, std::generic_category(), "cannot write " + target_.string());
}

bool is_one_of(const fs::path& file, const std::vector<fs::path>& others) {
  std::error_code ignored;
  return fs::exists(file, ignored) && std::ranges::any_of(others, [&](const fs::path& other) {
           return fs::equivalent(file, other, ignored);
         });
}

void prepare_target(const fs::path& file, const std::vector<fs::path>& inputs) {
  if (is_one_of(file, inputs))
    refuse("{} is an input of this run; write to another file", file.string());
  if (fs::is_directory(file) || !file.has_filename())
    refuse("{} is a folder; give a file's name", file.string());
  if (file.has_parent_path()) fs::create_directories(file.parent_path());
}

void write_file(const fs::path& file, std::string_view bytes, const std::vector<fs::path>& inputs) {
  prepare_target(file, inputs);
  AtomicFile out(file);
  out.write(bytes);
  out.commit();
}

bool is_plain_file(const std::filesystem::path& file) {
  std::error_code ignored;
  return std::filesystem::is_regular_file(file, ignored) && !file.string().starts_with("/dev/std");
}

void remove_if_marked(const std::filesystem::path& file, std::string_view mark) {
  constexpr std::size_t head_size = 4096;
  std::error_code ignored;
  try {
    if (!is_plain_file(file) || !contains(read_bytes(file, head_size), mark)) return;
  } catch (const InputError&) {
    return;  // It cannot be read, or another process has just removed it.
  }
  if (is_symlink(file, ignored) || !remove(file, ignored)) resize_file(file, 0, ignored);
}

}  // namespace fsi_analytic
