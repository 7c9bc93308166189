// Numbers as the shortest text that reads back exactly.
#pragma once

#include <span>
#include <string>

namespace fsi_analytic {

/// Appends each value, with `separator` before it.
void append_numbers(std::string& text, std::span<const double> values, char separator = ',');

/// Roughly the size of this many full-length numbers as text.
inline double text_bytes(std::size_t numbers) { return 20 * static_cast<double>(numbers); }

}  // namespace fsi_analytic
