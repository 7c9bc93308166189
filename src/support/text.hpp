// Small helpers for text that users type or read. None depends on the locale.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace fsi_analytic {

std::string_view trim(std::string_view text);
std::string lower_case(std::string_view text);
std::vector<std::string> split(std::string_view text, char separator);
std::string join(const std::vector<std::string>& words, std::string_view separator = ", ");
bool contains(std::string_view text, std::string_view part);

/// Lower-case letters and digits only, so that "Fluid_Velocity" equals "fluid velocity".
std::string simplified(std::string_view text);

/// The whole text as a number, which may be infinite or NaN.
std::optional<double> parse_number(std::string_view text);

/// The user's text in quotes for a message: short, and free of control characters.
std::string quote(std::string_view text);

/// "1 node", "12 nodes".
std::string counted(std::size_t count, std::string_view noun);

/// "did you mean ...?" if a known word is near `word`, else the list of known words.
std::string suggestion(std::string_view word, const std::vector<std::string>& known);

/// The position of `word` in `known`. Refuses any other word, calling it a `what`.
std::size_t choose(std::string_view what, std::string_view word,
                   const std::vector<std::string>& known);

}  // namespace fsi_analytic
