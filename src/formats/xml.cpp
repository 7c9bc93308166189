#include "formats/xml.hpp"

#include <algorithm>
#include "support/errors.hpp"

namespace fsi_analytic {

std::unique_ptr<pugi::xml_document> parse_xml(const std::string& text) {
  auto document = std::make_unique<pugi::xml_document>();
  const pugi::xml_parse_result parsed =
      document->load_buffer(text.data(), text.size(), pugi::parse_default, pugi::encoding_utf8);
  if (!parsed) {
    const std::string_view before = std::string_view(text).substr(0, parsed.offset);
    refuse("line {}: the file is truncated or damaged: its XML has this fault: {}",
           std::ranges::count(before, '\n') + 1, parsed.description());
  }
  return document;
}

std::filesystem::path listed_file(const std::filesystem::path& index, std::string name) {
  std::error_code ignored;
  if (!std::filesystem::exists(index.parent_path() / name, ignored))
    std::ranges::replace(name, '\\', '/');
  return index.parent_path() / name;
}

}  // namespace fsi_analytic
