// A solution's series as source code, or as formulas to paste. docs/export.md describes them.
#pragma once

#include "export/export.hpp"
#include "export/field_series.hpp"

namespace fsi_analytic {

/// An export that needs a case, and no mesh.
struct SeriesExport {
  std::string format;
  std::string summary;
  double tolerance;           ///< The default one
  std::vector<Field> fields;  ///< The default ones, apart from a body force
  /// Returns each file's name and text. `heading` has sentences on what the files hold.
  std::map<std::string, std::string> (*write)(const SolutionSeries& series,
                                              const SeriesRequest& request,
                                              const std::vector<std::string>& heading);
};
const std::vector<SeriesExport>& series_exports();

/// A request without fields gets the format's default ones.
Export plan_series(const SeriesExport& format, const Model& model, SeriesRequest request);

// These are the writers of the three formats.
std::map<std::string, std::string> series_in_c(const SolutionSeries& series,
                                               const SeriesRequest& request,
                                               const std::vector<std::string>& heading);
std::map<std::string, std::string> series_in_fortran(const SolutionSeries& series,
                                                     const SeriesRequest& request,
                                                     const std::vector<std::string>& heading);
std::map<std::string, std::string> series_as_formulas(const SolutionSeries& series,
                                                      const SeriesRequest& request,
                                                      const std::vector<std::string>& heading);

}  // namespace fsi_analytic
