#pragma once

#include <string>

namespace fsi_analytic {

/// A whole HTML document that loads nothing else. The title is text, and the body is HTML.
std::string html_page(const std::string& title, const std::string& body);

}  // namespace fsi_analytic
