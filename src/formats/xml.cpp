#include "formats/xml.hpp"

#include <algorithm>
#include "support/errors.hpp"

namespace fsi_analytic {

namespace {

/// Returns where the tag, comment or other markup that starts at this "<" has its ">".
std::size_t end_of_markup(std::string_view text, std::size_t start) {
  using Brackets = std::pair<std::string_view, std::string_view>;
  for (const auto& [opening, closing] :
       {Brackets{"<!--", "-->"}, Brackets{"<![CDATA[", "]]>"}, Brackets{"<?", "?>"}}) {
    if (text.substr(start).starts_with(opening)) return text.find(closing, start + opening.size());
  }
  std::size_t at = start;
  while ((at = text.find_first_of("<>\"'", at + 1)) != std::string_view::npos) {
    if (text[at] == '<') return at - 1;  // A document type's declarations hold others.
    if (text[at] == '>') break;
    at = text.find(text[at], at + 1);  // The end of a quoted value
    if (at == std::string_view::npos) break;
  }
  return at;
}

}  // namespace

void require_shallow_xml(std::string_view text) {
  constexpr int deepest = 64;
  int depth = 0;
  for (std::size_t start = text.find('<'), end = 0; start != std::string_view::npos;
       start = text.find('<', end + 1)) {
    end = end_of_markup(text, start);
    // What VTK appends need not be XML.
    if (end == std::string_view::npos ||
        (depth == 1 && text.substr(start).starts_with("<AppendedData")))
      return;
    if (text[start + 1] == '/') {
      depth = std::max(depth - 1, 0);
    } else if (text[start + 1] != '!' && text[start + 1] != '?' && end > start &&
               text[end - 1] != '/' && ++depth > deepest) {
      refuse("the XML is nested deeper than the limit of {} levels", deepest);
    }
  }
}

std::unique_ptr<pugi::xml_document> parse_xml(const std::string& text) {
  require_shallow_xml(text);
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
