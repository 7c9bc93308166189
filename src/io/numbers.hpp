// Numbers as the shortest text that reads back exactly.
#pragma once

#include <span>
#include <string>

namespace fsi_analytic {

/// Appends each value, with `separator` before it.
void append_numbers(std::string& text, std::span<const double> values, char separator = ',');

}  // namespace fsi_analytic
