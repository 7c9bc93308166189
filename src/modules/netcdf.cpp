// netCDF, behind formats/arrays/store.hpp.
#include <dlfcn.h>
#include <fcntl.h>
#include <netcdf.h>
#include <netcdf_mem.h>
#include <sys/mman.h>
#include <unistd.h>
#include <algorithm>
#include <array>
#include <cerrno>
#include <cmath>
#include <cstdint>
#include <cstdlib>
#include <filesystem>
#include <memory>
#include "formats/arrays/store.hpp"
#include "support/errors.hpp"

namespace fsi_analytic {
namespace {

void check(int status) {
  // From memory, reading beyond the end gives the error of a write to a file that is read-only.
  if (status == EPERM) refuse("the file is truncated: its header claims more than it holds");
#ifdef NC_ENOFILTER
  if (status == NC_ENOFILTER)
    refuse("an array needs a filter that this netCDF lacks; {}", advice_on_filters);
#endif
  if (status != NC_NOERR)
    refuse("netCDF finds the file truncated, damaged or of another kind ({})", nc_strerror(status));
}

/// netCDF stops HDF5 from printing its errors only on the first thread that calls it. The function
/// is looked up, so that it is that of the HDF5 which netCDF itself has loaded.
void silence_hdf5() {
  using SetPrinter = int (*)(std::int64_t stack, void* printer, void* data);
  static const auto set_printer = reinterpret_cast<SetPrinter>(dlsym(RTLD_DEFAULT, "H5Eset_auto2"));
  if (set_printer != nullptr) set_printer(0, nullptr, nullptr);
}

/// The file is read through memory. From disk the library gives zeros for what is cut off, and
/// refuses a file that a running solver has locked.
class MappedFile {
 public:
  explicit MappedFile(const char* file) : size_(std::filesystem::file_size(file)) {
    const int descriptor = open(file, O_RDONLY | O_CLOEXEC);
    start_ = mmap(nullptr, size_, PROT_READ, MAP_PRIVATE, descriptor, 0);
    close(descriptor);
    if (start_ == MAP_FAILED) refuse("the file cannot be read");
  }
  MappedFile(const MappedFile&) = delete;
  MappedFile& operator=(const MappedFile&) = delete;
  ~MappedFile() { munmap(start_, size_); }

  [[nodiscard]] void* data() const { return start_; }
  [[nodiscard]] std::size_t size() const { return size_; }
  [[nodiscard]] bool is_classic() const { return *static_cast<const char*>(start_) == 'C'; }

 private:
  std::size_t size_;
  void* start_;
};

class NetcdfStore final : public ArrayStore {
 public:
  explicit NetcdfStore(const char* file) : bytes_(file) {
    if (!bytes_.is_classic()) silence_hdf5();
    check(nc_open_mem("mesh", NC_NOWRITE, bytes_.size(), bytes_.data(), &id_));
  }
  NetcdfStore(const NetcdfStore&) = delete;
  NetcdfStore& operator=(const NetcdfStore&) = delete;
  ~NetcdfStore() override { nc_close(id_); }

  std::optional<ArrayInfo> find(const std::string& name) override {
    const std::optional<Variable> found = variable(name);
    if (!found || found->type == NC_CHAR || found->type >= NC_STRING) return std::nullopt;
    return ArrayInfo{found->shape, found->type != NC_FLOAT && found->type != NC_DOUBLE,
                     found->type == NC_FLOAT};
  }

  std::vector<double> read(const std::string& name, const Slab& slab) override {
    std::vector<double> values(room_for(name, slab.count));
    const std::vector<std::ptrdiff_t> stride(slab.stride.begin(), slab.stride.end());
    check(nc_get_vars_double(id_, variable(name).value().id, slab.start.data(), slab.count.data(),
                             stride.data(), values.data()));
    std::ranges::replace(values, NC_FILL_DOUBLE, std::nan(""));  // What was never written
    return values;
  }

  std::string attribute(const std::string& owner, const std::string& name) override {
    const std::optional<Variable> found = variable(owner);
    nc_type type = NC_NAT;
    std::size_t length = 0;
    if (!found || nc_inq_att(id_, found->id, name.c_str(), &type, &length) != NC_NOERR ||
        type != NC_CHAR)
      return "";
    std::string text(room_for(name, {length}), '\0');
    check(nc_get_att_text(id_, found->id, name.c_str(), text.data()));
    return text.substr(0, text.find('\0'));
  }

  std::vector<std::string> names(const std::string& owner) override {
    const std::optional<Variable> table = variable(owner);
    if (!table || table->type != NC_CHAR || table->shape.size() != 2 || table->shape[1] == 0)
      return {};
    std::string text(room_for(owner, table->shape), '\0');
    check(nc_get_var_text(id_, table->id, text.data()));
    std::vector<std::string> rows;
    for (std::size_t first = 0; first < text.size(); first += table->shape[1]) {
      const std::string row = text.substr(first, table->shape[1]);
      rows.push_back(row.substr(0, row.find('\0')));
    }
    return rows;
  }

 private:
  struct Variable {
    int id = 0;
    nc_type type = NC_NAT;
    Extents shape;
  };

  [[nodiscard]] std::optional<Variable> variable(const std::string& name) const {
    Variable found;
    if (nc_inq_varid(id_, name.c_str(), &found.id) != NC_NOERR) return std::nullopt;
    int rank = 0;
    check(nc_inq_var(id_, found.id, nullptr, &found.type, &rank, nullptr, nullptr));
    std::vector<int> dimensions(rank);
    check(nc_inq_vardimid(id_, found.id, dimensions.data()));
    for (const int dimension : dimensions)
      check(nc_inq_dimlen(id_, dimension, &found.shape.emplace_back()));
    return found;
  }

  [[nodiscard]] std::size_t room_for(const std::string& name, const Extents& shape) const {
    const double count = element_count(shape);
    // The values that can compress well have four bytes or more.
    if (count > static_cast<double>(bytes_.size()) * (bytes_.is_classic() ? 1 : best_deflation / 4))
      refuse(
          "the array \"{}\" claims {:.0f} values, which the file does not hold; it is truncated or "
          "damaged",
          name, count);
    return static_cast<std::size_t>(count);
  }

  MappedFile bytes_;
  int id_ = -1;
};

void must(int status) {
  if (status != NC_NOERR)
    throw std::runtime_error(fmt::format("netCDF cannot make the file: {}", nc_strerror(status)));
}

void put_texts(int file, int owner, const std::map<std::string, std::string>& texts) {
  for (const auto& [name, text] : texts)
    must(nc_put_att_text(file, owner, name.c_str(), text.size(), text.data()));
}

void define(int file, const NetcdfContent& content) {
  std::map<std::string, int> ids;
  for (const auto& [name, size] : content.dimensions)
    must(nc_def_dim(file, name.c_str(), size, &ids[name]));
  put_texts(file, NC_GLOBAL, content.texts);
  for (const auto& [name, value] : content.integers)
    must(nc_put_att_int(file, NC_GLOBAL, name.c_str(), NC_INT, 1, &value));
  for (const auto& [name, value] : content.reals)
    must(nc_put_att_float(file, NC_GLOBAL, name.c_str(), NC_FLOAT, 1, &value));
  for (const NetcdfContent::Variable& variable : content.variables) {
    std::vector<int> dimensions(variable.dimensions.size());
    std::ranges::transform(variable.dimensions, dimensions.begin(),
                           [&](const std::string& name) { return ids.at(name); });
    const nc_type type =
        std::array{NC_INT, NC_DOUBLE, NC_CHAR}[static_cast<std::size_t>(variable.type)];
    int id = 0;
    must(nc_def_var(file, variable.name.c_str(), type, static_cast<int>(dimensions.size()),
                    dimensions.data(), &id));
    put_texts(file, id, variable.attributes);
  }
  must(nc_enddef(file));
}

}  // namespace

ArrayStore* open_netcdf(const char* file) { return new NetcdfStore(file); }

void encode_netcdf(const NetcdfContent& content, std::string& bytes) {
  int file = 0;
  must(nc_create_mem("mesh", NC_64BIT_OFFSET, 0, &file));
  define(file, content);
  for (int id = 0; id < std::ssize(content.variables); ++id) {
    const NetcdfContent::Variable& variable = content.variables[id];
    std::string table;
    for (std::string row : variable.rows) {
      row.resize(content.dimensions.at(variable.dimensions.back()));
      table += row;
    }
    if (!table.empty()) must(nc_put_var_text(file, id, table.data()));
    if (!variable.numbers.empty()) must(nc_put_var_double(file, id, variable.numbers.data()));
  }
  NC_memio image{};
  must(nc_close_memio(file, &image));
  const std::unique_ptr<void, decltype(&std::free)> owner(image.memory, std::free);
  bytes.assign(static_cast<const char*>(image.memory), image.size);
}

}  // namespace fsi_analytic
