// XML files that name other files.
#pragma once

#include <filesystem>
#include <memory>
#include <pugixml.hpp>
#include <string>

namespace fsi_analytic {

/// Refuses elements that are nested so deep that a reader which recurses could run out of stack.
void require_shallow_xml(std::string_view text);

/// From UTF-8. A refusal gives the line but not the file's name.
std::unique_ptr<pugi::xml_document> parse_xml(const std::string& text);

/// A file that `index` names: relative to it, and perhaps with Windows's separators.
std::filesystem::path listed_file(const std::filesystem::path& index, std::string name);

}  // namespace fsi_analytic
