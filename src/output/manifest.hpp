// The record, kept in an output folder, of which files there are ours.
#pragma once

#include <filesystem>
#include <map>
#include <string>

namespace fsi_analytic {

struct ManifestEntry {
  std::string writer;  ///< The command
  std::string run;     ///< The fingerprint of the inputs and options that gave the file
  std::string stamp;   ///< See stamp_of().
};

/// By the file's path within the folder.
using Manifest = std::map<std::string, ManifestEntry>;

/// The size of a file and a checksum of both its ends, which tell our file from an edit or a
/// replacement without reading gigabytes. Empty for anything but a plain file.
std::string stamp_of(const std::filesystem::path& file);

bool has_manifest(const std::filesystem::path& folder);

/// The entries of the manifest and of all journals whose files are still as they were written.
Manifest read_manifest(const std::filesystem::path& folder);

/// Replaces the manifest, and removes the journals.
void write_manifest(const std::filesystem::path& folder, const Manifest& manifest);

/// Notes a file before it gets its name, so that even a killed run leaves none unaccounted for.
/// Each rank has a journal of its own, since appending to one file is not safe across machines.
void add_to_journal(const std::filesystem::path& folder, std::size_t rank, const std::string& name,
                    const ManifestEntry& entry);

}  // namespace fsi_analytic
