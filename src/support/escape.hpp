// Keeps users' text as text in the formats that we write.
#pragma once

#include <string>
#include <string_view>

namespace fsi_analytic {

/// For element text and attribute values in XML, SVG and HTML.
std::string escape_xml(std::string_view text);
/// Likewise, but it keeps the line breaks.
std::string escape_xml_lines(std::string_view text);

/// One CSV cell. Text that a spreadsheet would run as a formula gets a leading apostrophe.
std::string escape_csv(std::string_view text);

std::string escape_latex(std::string_view text);

/// One word for a POSIX shell, in quotes if it needs them.
std::string shell_word(std::string_view text);

}  // namespace fsi_analytic
