// What an array's name and shape say about the quantity that it holds.
#pragma once

#include "run/source.hpp"

namespace fsi_analytic {

/// These are in lower case and without punctuation.
const std::vector<std::string>& usual_names(Quantity quantity);

/// Scores how well an array's name fits. The score is 2 if the name is one of `names` together with
/// its support, as in "fluid velocity" or "v_f", or if it says which stress it is. It is 1 for one
/// of `names` alone, and 0 otherwise.
int likeness(const Source& source, const std::vector<std::string>& names);

/// Whether an array lies on the quantity's support, and has a shape that the quantity may have.
bool could_hold(const Source& source, Quantity quantity);

/// Whether an array could hold the quantity, and has one of its usual names.
bool is_named_like(const Source& source, Quantity quantity);

/// Whether an array could hold the quantity, and has a usual name among its words, as "p_rgh" and
/// "wallVelocityNew" have. The name of another region, or a word such as "exact", rules that out.
bool resembles(const Source& source, Quantity quantity);

}  // namespace fsi_analytic
