// What the names of result files say: which files make a series, and each one's step or time.
#pragma once

#include "formats/dataset.hpp"

namespace fsi_analytic {

struct NamedStep {
  std::vector<Path> files;       ///< There are several if each rank wrote its own piece.
  std::optional<double> number;  ///< The step's number, as in run_0032.
  std::optional<double> time;    ///< Its time, as in run_0.032; that could also be number 32.
};

struct FileSequence {
  std::string pattern;  ///< Such as "out/run_*.vtu", or the name of the only file
  std::vector<NamedStep> steps;
  double time_resolution = 0;  ///< The unit of the last decimal that the times have
};

/// How two files' contents are related.
enum class FileRelation { other_fields, other_cells, same_cells };
using CompareFiles = std::function<FileRelation(const Path&, const Path&)>;

/// Files whose names differ only in numbers belong together, and the number that varies is the
/// step. Where the names leave that open, `compare` is asked about a few of the files.
std::vector<FileSequence> find_sequences(const std::vector<Path>& files,
                                         const CompareFiles& compare);

}  // namespace fsi_analytic
