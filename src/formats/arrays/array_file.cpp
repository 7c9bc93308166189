#include "formats/arrays/array_file.hpp"

#include <fmt/ranges.h>
#include <mutex>
#include "parallel/module.hpp"
#include "support/encoding.hpp"
#include "support/text.hpp"

namespace fsi_analytic {
namespace {

/// Neither library may be called by two threads at once, and netCDF calls HDF5.
std::mutex library_mutex;

template <class Function>
Function* entry_point(const char* module_name, const char* symbol) {
  return reinterpret_cast<Function*>(module_symbol(module_name, symbol));
}

}  // namespace

bool is_hdf5(std::string_view head) { return head.starts_with("\x89HDF\r\n"); }

bool is_classic_netcdf(std::string_view head) {
  return head.size() > 3 && head.starts_with("CDF") && contains("\1\2\5", head.substr(3, 1));
}

void require_slab_within(const Slab& slab, const Extents& shape, std::string_view name) {
  if (slab.count.size() != shape.size())
    refuse("{} has {}, not {}", quote(name), counted(shape.size(), "dimension"), slab.count.size());
  for (std::size_t k = 0; k < shape.size(); ++k) {
    const double strides = static_cast<double>(slab.count[k]) - 1;
    const double end =
        static_cast<double>(slab.start[k]) + strides * static_cast<double>(slab.stride[k]) + 1;
    if (slab.count[k] > 0 && (slab.stride[k] == 0 || end > static_cast<double>(shape[k]))) {
      refuse(
          "{} has the size {}, which does not hold the {} entries from {} that are claimed for it",
          quote(name), fmt::join(shape, " x "), fmt::join(slab.count, " x "),
          fmt::join(slab.start, ", "));
    }
  }
}

ArrayFile::ArrayFile(Library library, const Path& file) {
  if (read_bytes(file, 1).empty()) refuse("the file is empty");
  const std::scoped_lock lock(library_mutex);
  const auto open = library == Library::hdf5
                        ? entry_point<decltype(open_hdf5)>("hdf5", "open_hdf5")
                        : entry_point<decltype(open_netcdf)>("netcdf", "open_netcdf");
  store_.reset(open(std::filesystem::canonical(file).c_str()));  // So that no name looks like a URL
}

ArrayFile::~ArrayFile() {
  const std::scoped_lock lock(library_mutex);
  store_.reset();
}

bool ArrayFile::has(const std::string& name) const {
  const std::scoped_lock lock(library_mutex);
  return store_->find(name).has_value();
}

ArrayInfo ArrayFile::info(const std::string& name) const {
  const std::scoped_lock lock(library_mutex);
  std::optional<ArrayInfo> found = store_->find(name);
  if (!found) refuse("it has no array of numbers called \"{}\"", valid_utf8(name));
  return std::move(*found);
}

Extents ArrayFile::shape(const std::string& name) const { return info(name).shape; }

DataArray ArrayFile::read(const std::string& name, const Slab& slab) const {
  const ArrayInfo stored = info(name);
  require_slab_within(slab, stored.shape, name);
  DataArray array{name, 1, {}, stored.single_precision, stored.integral};
  for (std::size_t k = 1; k < slab.count.size(); ++k) array.components *= slab.count[k];
  if (element_count(slab.count) == 0) return array;
  const std::scoped_lock lock(library_mutex);
  array.values = store_->read(name, slab);
  return array;
}

DataArray ArrayFile::read_rows(const std::string& name, std::size_t first,
                               std::size_t count) const {
  const Extents whole = shape(name);
  if (whole.empty()) refuse("{} is one number, not an array", quote(name));
  Slab slab{Extents(whole.size(), 0), Extents(whole.size(), 1), whole};
  slab.start[0] = first;
  slab.count[0] = count;
  return read(name, slab);
}

DataArray ArrayFile::read(const std::string& name) const {
  const Extents whole = shape(name);
  return read(name, {Extents(whole.size(), 0), Extents(whole.size(), 1), whole});
}

std::string ArrayFile::attribute(const std::string& owner, const std::string& name) const {
  const std::scoped_lock lock(library_mutex);
  return valid_utf8(trim(store_->attribute(owner, name)));
}

std::vector<std::string> ArrayFile::names(const std::string& owner) const {
  const std::scoped_lock lock(library_mutex);
  return store_->names(owner);
}

Hdf5Writer::Hdf5Writer(const std::vector<NamedSource>& arrays) {
  std::vector<DeclaredArray> declared;
  declared.reserve(arrays.size());
  for (const auto& [name, source] : arrays) {
    declared.push_back({name,
                        source.components == 1 ? Extents{source.tuples}
                                               : Extents{source.tuples, source.components},
                        source.type != Scalar::float64, source.tuple_bytes() / source.components});
  }
  const std::scoped_lock lock(library_mutex);
  entry_point<decltype(lay_out_hdf5)>("hdf5", "lay_out_hdf5")(declared, layout_);
}

void Hdf5Writer::write(Sink& file, const std::vector<NamedSource>& arrays) const {
  for (std::size_t i = 0; i < layout_.order.size(); ++i) {
    file.write(layout_.gaps[i]);
    for_each_block(arrays[layout_.order[i]].source,
                   [&](std::string_view bytes) { file.write(bytes); });
  }
  file.write(layout_.gaps.back());
}

void write_netcdf(Sink& file, const NetcdfContent& content) {
  std::string bytes;
  const std::scoped_lock lock(library_mutex);
  entry_point<decltype(encode_netcdf)>("netcdf", "encode_netcdf")(content, bytes);
  file.write(bytes);
}

}  // namespace fsi_analytic
