// A file that appears under its name only once it is whole.
#pragma once

#include <filesystem>
#include <string>
#include <string_view>
#include <vector>
#include "formats/sink.hpp"

namespace fsi_analytic {

/// Writes beside the target under a hidden name, and renames on commit(). A target that is a device
/// or a pipe, such as /dev/stdout, is written directly. Failures throw std::system_error.
class AtomicFile final : public Sink {
 public:
  static constexpr std::string_view partial_suffix = ".fsi-analytic-part";

  explicit AtomicFile(const std::filesystem::path& target);
  AtomicFile(const AtomicFile&) = delete;
  AtomicFile& operator=(const AtomicFile&) = delete;
  ~AtomicFile() override;

  /// Ends the writing, and returns where the bytes are until commit().
  const std::filesystem::path& close();
  void commit();

 private:
  void put(std::string_view bytes) override;
  [[noreturn]] void fail() const;

  std::filesystem::path target_;
  std::filesystem::path partial_;
  int descriptor_ = -1;
};

bool is_one_of(const std::filesystem::path& file, const std::vector<std::filesystem::path>& others);

/// Refuses a file to write that is one of the inputs, or a folder; makes the folders above it.
void prepare_target(const std::filesystem::path& file,
                    const std::vector<std::filesystem::path>& inputs);

void write_file(const std::filesystem::path& file, std::string_view bytes,
                const std::vector<std::filesystem::path>& inputs);

/// Whether it is a regular file, and not one that stands for a standard stream.
bool is_plain_file(const std::filesystem::path& file);

/// Removes a report that has this text near its start. If it cannot be removed, it is emptied.
void remove_if_marked(const std::filesystem::path& file, std::string_view mark);

}  // namespace fsi_analytic
