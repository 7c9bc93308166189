#include "run/time_offset.hpp"

#include <cmath>

#include "support/errors.hpp"
#include "support/regex.hpp"
#include "support/text.hpp"

namespace fsi_analytic {

TimeOffset TimeOffset::parse(std::string_view text) {
  static const Regex steps(R"(([-+]?)([^*{]*)\*?(dt|\{dt\}))");
  const auto match = steps.match(std::string(trim(text)));
  const std::optional<double> number =
      match ? parse_number(match->groups[1] +
                           std::string(match->groups[2].empty() ? "1" : trim(match->groups[2])))
            : parse_number(text);
  if (!number || !std::isfinite(*number))
    refuse("{} is neither a time nor a number of steps, such as 0.25, 1dt or -0.5dt", quote(text));
  return {*number, match.has_value()};
}

std::string TimeOffset::text() const {
  return fmt::format("{:.10g}{}", amount, is_in_steps ? "dt" : "");
}

}  // namespace fsi_analytic
