// Which of a solver's arrays holds which quantity.
#pragma once

#include <map>

#include "results/source.hpp"

namespace fsi_analytic {

using Matches = std::map<Quantity, Source>;

/// Goes by the usual names, but each of `choices`, "QUANTITY=ARRAY", overrides that. An array may
/// be "none", start with "-", "point:", "cell:" or "FILE:", or be components between commas:
/// scalars, zeros, or those of an array, as in "S[3]". Refuses to guess between equal candidates.
Matches match_fields(const std::vector<Source>& sources, const std::vector<std::string>& choices,
                     Warnings& warnings);

/// Whether it has the quantity's shape, and one of its usual names.
bool is_named_like(const Source& source, Quantity quantity);

}  // namespace fsi_analytic
