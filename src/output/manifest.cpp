#include "output/manifest.hpp"

#include <cerrno>
#include <fstream>
#include <system_error>

#include "formats/checksum.hpp"
#include "output/atomic_file.hpp"
#include "support/encoding.hpp"
#include "support/text.hpp"

namespace fsi_analytic {
namespace {

constexpr std::string_view manifest_name = ".fsi-analytic-files";

std::string manifest_line(const std::string& name, const ManifestEntry& entry) {
  return fmt::format("{}\t{}\t{}\t{}\n", entry.writer, entry.run, entry.stamp, name);
}

std::vector<std::filesystem::path> record_files(const std::filesystem::path& folder) {
  std::vector<std::filesystem::path> files;
  for (const auto& entry : std::filesystem::directory_iterator(folder)) {
    if (entry.path().filename().string().starts_with(manifest_name)) files.push_back(entry.path());
  }
  return files;
}

}  // namespace

std::string stamp_of(const std::filesystem::path& file) {
  constexpr std::uintmax_t end_bytes = 1 << 15;
  std::error_code ignored;
  if (!std::filesystem::is_regular_file(std::filesystem::symlink_status(file, ignored))) return "";
  const std::uintmax_t size = std::filesystem::file_size(file);
  std::ifstream stream(file, std::ios::binary);
  std::string bytes(std::min(size, end_bytes), '\0');
  std::uint32_t sum = 0;
  for (const std::uintmax_t start : {std::uintmax_t{0}, size - bytes.size()}) {
    stream.seekg(static_cast<std::streamoff>(start)).read(bytes.data(), std::ssize(bytes));
    sum = checksum(bytes, sum);
  }
  return fmt::format("{}-{:08x}", size, sum);
}

bool has_manifest(const std::filesystem::path& folder) { return exists(folder / manifest_name); }

Manifest read_manifest(const std::filesystem::path& folder) {
  Manifest manifest;
  for (const auto& file : record_files(folder)) {
    for (const std::string& line : split(read_bytes(file), '\n')) {
      const auto cells = split(line, '\t');
      if (cells.size() != 4 || cells[2].empty()) continue;
      const std::string& name = cells[3];
      const bool inside = !name.starts_with('/') && !contains('/' + name, "/../");
      if (inside && stamp_of(folder / name) == cells[2])
        manifest[name] = {cells[0], cells[1], cells[2]};
    }
  }
  return manifest;
}

void write_manifest(const std::filesystem::path& folder, const Manifest& manifest) {
  AtomicFile file(folder / manifest_name);
  for (const auto& [name, entry] : manifest) file.write(manifest_line(name, entry));
  file.commit();
  for (const auto& record : record_files(folder)) {
    if (record.filename() != manifest_name) std::filesystem::remove(record);
  }
}

void add_to_journal(const std::filesystem::path& folder, std::size_t rank, const std::string& name,
                    const ManifestEntry& entry) {
  const auto file = folder / fmt::format("{}.{}", manifest_name, rank);
  std::ofstream journal(file, std::ios::app | std::ios::binary);
  if (!(journal << manifest_line(name, entry) << std::flush)) {
    const int cause = errno;
    throw std::system_error(cause, std::generic_category(), "cannot write " + file.string());
  }
}

}  // namespace fsi_analytic
