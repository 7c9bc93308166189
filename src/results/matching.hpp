// Which of a solver's arrays holds which quantity.
#pragma once

#include "run/run.hpp"

namespace fsi_analytic {

/// The array that the user has named for a quantity; without one, the quantity is not measured.
/// A name may start with "-", a factor such as "2.5*", "point:", "cell:" or "FILE:". It may also be
/// a list of components between commas, each of which is a scalar, a zero, or a component of an
/// array, as in "S[3]".
using FieldChoices = std::map<Quantity, std::optional<std::string>>;

/// Reads the values of --field, each of which is "QUANTITY=NAME" or "QUANTITY=none".
FieldChoices parse_field_choices(const std::vector<std::string>& options);

/// Goes by the usual names where there is no choice, and refuses to guess between equal candidates.
QuantitySources match_fields(const std::vector<Source>& sources, const FieldChoices& choices,
                             Warnings& warnings);

}  // namespace fsi_analytic
