// Files of named arrays, on which XDMF, VTKHDF and Exodus rest.
#pragma once

#include <memory>
#include <string_view>
#include "formats/arrays/store.hpp"
#include "formats/dataset.hpp"
#include "formats/sink.hpp"
#include "formats/vtk/codec.hpp"

namespace fsi_analytic {

bool is_hdf5(std::string_view head);
bool is_classic_netcdf(std::string_view head);

/// Refuses a slab that reaches beyond an array of this shape.
void require_slab_within(const Slab& slab, const Extents& shape, std::string_view name);

/// An HDF5 or netCDF file. Refusals do not name it.
class ArrayFile {
 public:
  enum class Library { hdf5, netcdf };

  ArrayFile(Library library, const Path& file);
  ArrayFile(const ArrayFile&) = delete;
  ArrayFile& operator=(const ArrayFile&) = delete;
  ~ArrayFile();

  [[nodiscard]] bool has(const std::string& name) const;
  [[nodiscard]] Extents shape(const std::string& name) const;

  /// The result has as many components as the dimensions after the first span.
  [[nodiscard]] DataArray read(const std::string& name, const Slab& slab) const;
  [[nodiscard]] DataArray read_rows(const std::string& name, std::size_t first,
                                    std::size_t count) const;
  [[nodiscard]] DataArray read(const std::string& name) const;

  /// See ArrayStore.
  [[nodiscard]] std::string attribute(const std::string& owner, const std::string& name) const;
  [[nodiscard]] std::vector<std::string> names(const std::string& owner) const;

 private:
  [[nodiscard]] ArrayInfo info(const std::string& name) const;

  std::unique_ptr<ArrayStore> store_;
};

struct NamedSource {
  std::string name;
  BlockSource source;
};

/// Writes HDF5 files whose arrays have the same names, types and sizes. The library lays out the
/// first, and the values then go straight to each file, from any thread.
class Hdf5Writer {
 public:
  explicit Hdf5Writer(const std::vector<NamedSource>& arrays);
  void write(Sink& file, const std::vector<NamedSource>& arrays) const;

 private:
  Hdf5Layout layout_;
};

void write_netcdf(Sink& file, const NetcdfContent& content);

}  // namespace fsi_analytic
