// All that we need of HDF5 and netCDF. Modules implement it, which are loaded on first use.
#pragma once

#include <cstddef>
#include <map>
#include <optional>
#include <string>
#include <vector>

namespace fsi_analytic {

using Extents = std::vector<std::size_t>;

/// As a double, since that of a damaged file may be beyond all integers.
inline double element_count(const Extents& shape) {
  double count = 1;
  for (const std::size_t extent : shape) count *= static_cast<double>(extent);
  return count;
}

/// In each dimension, `count` entries from `start`, which are `stride` apart.
struct Slab {
  Extents start;
  Extents stride;
  Extents count;
};

/// Deflate gains no more than this, which bounds what a file can hold.
constexpr double best_deflation = 1100;

/// What to do about an array whose compression the library cannot undo.
constexpr const char* advice_on_filters =
    "write it with gzip or without compression, or set HDF5_PLUGIN_PATH to the folder of that "
    "filter's plugin";

struct ArrayInfo {
  Extents shape;
  bool integral;
  bool single_precision;
};

/// An open file. Its failures are InputErrors, which do not name the file.
class ArrayStore {
 public:
  virtual ~ArrayStore() = default;
  /// None unless there is such an array of numbers.
  virtual std::optional<ArrayInfo> find(const std::string& name) = 0;
  /// The slab lies within the array. One that the file does not hold is refused before it takes
  /// memory.
  virtual std::vector<double> read(const std::string& name, const Slab& slab) = 0;
  /// As text; empty if there is no such attribute.
  virtual std::string attribute(const std::string& owner, const std::string& name) = 0;
  /// Those of an HDF5 group, or the rows of a netCDF table of characters. None if it is missing.
  virtual std::vector<std::string> names(const std::string& owner) = 0;
};

/// An array that an HDF5 file is to have.
struct DeclaredArray {
  std::string name;
  Extents shape;
  bool integral;
  std::size_t value_bytes;
};

/// An HDF5 file without the values of its arrays.
struct Hdf5Layout {
  std::vector<std::size_t> order;  ///< Of the arrays in the file
  std::vector<std::string> gaps;   ///< The bytes before each of them, and those after the last
};

struct NetcdfContent {
  struct Variable {
    enum class Type { integer, real, text };

    std::string name;
    Type type;
    std::vector<std::string> dimensions;
    std::vector<double> numbers;
    std::vector<std::string> rows;  ///< Of text
    std::map<std::string, std::string> attributes;
  };

  std::map<std::string, std::size_t> dimensions;  ///< One of size 0 is unlimited.
  std::map<std::string, std::string> texts;       ///< The file's own attributes, by type
  std::map<std::string, int> integers;
  std::map<std::string, float> reals;
  std::vector<Variable> variables;
};

extern "C" {
// modules/hdf5.cpp
ArrayStore* open_hdf5(const char* file);
void lay_out_hdf5(const std::vector<DeclaredArray>& arrays, Hdf5Layout& layout);
// modules/netcdf.cpp
ArrayStore* open_netcdf(const char* file);
void encode_netcdf(const NetcdfContent& content, std::string& bytes);
}

}  // namespace fsi_analytic
