// The user's command, with a level's values in it.
#pragma once

#include <filesystem>
#include <map>
#include <string>
#include <vector>

namespace fsi_analytic {

/// Such as "mesh", with its text.
using Placeholders = std::map<std::string, std::string>;

/// Replaces each {name} so that the shell takes its value as text. ${name} is the shell's own, and
/// stays.
///
/// A value without special characters is pasted. Any other is not written into the command, which
/// gets a reference to the variable FSI_NAME instead, so that must be in the command's environment.
/// Throws InputError where such a value would be read as code, as in `sh -c "solver {mesh}"`.
std::string fill_command(const std::string& command, const Placeholders& values);

/// Without any quoting, for a pattern of files. Wildcards in the values stay text.
std::string fill_pattern(const std::string& pattern, const Placeholders& values);

/// The command runs in another folder than the one where it was typed. So {here}/ is put before a
/// word that starts with ./ or ../ and names a file from `typed_in`, but none of `own_files`.
std::string anchor_paths(const std::string& command, const std::filesystem::path& typed_in,
                         const std::vector<std::string>& own_files);

}  // namespace fsi_analytic
