// The time of each step of a result: from its index, its file, or its number.
#pragma once

#include "measure/result.hpp"

namespace fsi_analytic {

/// Like read_step(), but a file that is unreadable for its NaN is the solver's failure.
Dataset read_result(const Step& step);

/// Sets the times that can be known without reading every file.
void assign_times(Series& series, const Case& description, const ErrorOptions& options,
                  Warnings& warnings);

/// Of a step that has been read.
double time_of(const Series& series, const Step& step, const Dataset& dataset,
               const Case& description, const ErrorOptions& options, Warnings& warnings);

}  // namespace fsi_analytic
