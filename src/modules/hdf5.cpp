// HDF5, behind formats/arrays/store.hpp.
#include <fmt/ranges.h>
#include <hdf5.h>
#include <unistd.h>
#include <algorithm>
#include <cctype>
#include <cstdint>
#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <system_error>
#include "formats/arrays/store.hpp"
#include "support/errors.hpp"

namespace fsi_analytic {
namespace {

/// The library's innermost word on its last failure.
std::string last_cause() {
  std::string cause;
  const auto keep_first = [](unsigned depth, const H5E_error2_t* error, void* text) -> herr_t {
    if (depth == 0 && error->desc != nullptr) *static_cast<std::string*>(text) = error->desc;
    return 0;
  };
  H5Ewalk2(H5E_DEFAULT, H5E_WALK_UPWARD, keep_first, &cause);
  return cause.substr(0, cause.find('\n'));
}

[[noreturn]] void refuse_as_damaged(const std::string& cause) {
  if (cause.find("already open for write") != std::string::npos)
    refuse(
        "another program has the file open for writing; wait until it ends, or if it has crashed, "
        "run: h5clear -s FILE");
  refuse("HDF5 finds the file truncated, damaged or of another kind ({})", cause);
}

template <class Status>
Status checked(Status status) {
  if (status < 0) refuse_as_damaged(last_cause());
  return status;
}

/// Closes any object of the library.
class Handle {
 public:
  explicit Handle(hid_t id) : id_(checked(id)) {}
  Handle(const Handle&) = delete;
  Handle& operator=(const Handle&) = delete;
  ~Handle() { H5Idec_ref(id_); }
  operator hid_t() const {
    return id_;
  }  // NOLINT(google-explicit-constructor): it stands for the id

 private:
  hid_t id_;
};

using Sizes = std::vector<hsize_t>;

Sizes sizes_of(const Extents& extents) { return {extents.begin(), extents.end()}; }

/// The setting belongs to each thread.
void silence() {
  H5dont_atexit();  // Its cleaning up crashes after a file that could not be closed.
  H5Eset_auto2(H5E_DEFAULT, nullptr, nullptr);
}

hid_t open_unlocked(const char* file) {
  const Handle access(H5Pcreate(H5P_FILE_ACCESS));
  H5Pset_file_locking(access, false, true);  // Many clusters have no locks.
  return checked(H5Fopen(file, H5F_ACC_RDONLY, access));
}

/// The library gives zeros for what was never written.
bool has_chunk_at(hid_t array, hid_t creation, Sizes place) {
  Sizes chunk(place.size());
  checked(H5Pget_chunk(creation, static_cast<int>(chunk.size()), chunk.data()));
  for (std::size_t k = 0; k < place.size(); ++k)
    place[k] -= place[k] % std::max<hsize_t>(chunk[k], 1);
  hsize_t bytes = 0;
  return H5Dget_chunk_storage_size(array, place.data(), &bytes) >= 0 && bytes > 0;
}

/// Refuses an array that was compressed by a filter which this library lacks.
void require_filters(hid_t array, const std::string& name) {
  const Handle creation(H5Dget_create_plist(array));
  for (int i = 0; i < H5Pget_nfilters(creation); ++i) {
    std::string title(32, '\0');
    const H5Z_filter_t filter =
        H5Pget_filter2(creation, i, nullptr, nullptr, nullptr, title.size(), title.data(), nullptr);
    if (filter < 0 || H5Zfilter_avail(filter) > 0) continue;
    std::erase_if(title, [](unsigned char c) { return std::isalnum(c) == 0; });
    refuse("the array \"{}\" needs the filter {} ({}), which this HDF5 lacks; {}", name, title,
           filter, advice_on_filters);
  }
}

/// The size of the file that holds an array, which is another one if the array is a link.
double bytes_around(hid_t array) {
  hsize_t bytes = 0;
  checked(H5Fget_filesize(Handle(H5Iget_file_id(array)), &bytes));
  return static_cast<double>(bytes);
}

class Hdf5Store final : public ArrayStore {
 public:
  explicit Hdf5Store(const char* file) : file_(open_unlocked(file)) {}

  std::optional<ArrayInfo> find(const std::string& name) override {
    if (!exists(name, H5I_DATASET)) return std::nullopt;
    const Handle array(H5Dopen2(file_, name.c_str(), H5P_DEFAULT));
    const Handle type(H5Dget_type(array));
    const bool integral = H5Tget_class(type) == H5T_INTEGER;
    if (!integral && H5Tget_class(type) != H5T_FLOAT) return std::nullopt;
    const Handle space(H5Dget_space(array));
    Sizes shape(checked(H5Sget_simple_extent_ndims(space)));
    checked(H5Sget_simple_extent_dims(space, shape.data(), nullptr));
    return ArrayInfo{
        {shape.begin(), shape.end()}, integral, !integral && H5Tget_size(type) < sizeof(double)};
  }

  std::vector<double> read(const std::string& name, const Slab& slab) override {
    silence();
    const Handle array(H5Dopen2(file_, name.c_str(), H5P_DEFAULT));
    require_stored(array, name, slab);
    const Handle space(H5Dget_space(array));
    const Sizes count = sizes_of(slab.count);
    if (!count.empty())
      checked(H5Sselect_hyperslab(space, H5S_SELECT_SET, sizes_of(slab.start).data(),
                                  sizes_of(slab.stride).data(), count.data(), nullptr));
    const Handle wanted(H5Screate_simple(static_cast<int>(count.size()), count.data(), nullptr));
    std::vector<double> values(static_cast<std::size_t>(element_count(slab.count)));
    if (H5Dread(array, H5T_NATIVE_DOUBLE, wanted, space, H5P_DEFAULT, values.data()) >= 0)
      return values;
    const std::string cause = last_cause();
    require_filters(array, name);
    refuse_as_damaged(cause);
  }

  std::string attribute(const std::string& owner, const std::string& name) override {
    silence();
    if (H5Aexists_by_name(file_, owner.c_str(), name.c_str(), H5P_DEFAULT) <= 0) return "";
    const Handle stored(
        H5Aopen_by_name(file_, owner.c_str(), name.c_str(), H5P_DEFAULT, H5P_DEFAULT));
    const Handle type(H5Aget_type(stored));
    const auto count = H5Sget_simple_extent_npoints(Handle(H5Aget_space(stored)));
    constexpr hssize_t longest = 1000;
    if (count < 1 || count > longest || H5Tget_size(type) > longest) return "";
    if (H5Tget_class(type) != H5T_STRING) {
      std::vector<double> numbers(count);
      checked(H5Aread(stored, H5T_NATIVE_DOUBLE, numbers.data()));
      return fmt::format("{}", fmt::join(numbers, " "));
    }
    if (H5Tis_variable_str(type) <= 0) {
      std::string text(count * H5Tget_size(type), '\0');
      checked(H5Aread(stored, type, text.data()));
      return text.substr(0, text.find('\0'));
    }
    std::vector<char*> texts(count);
    checked(H5Aread(stored, type, texts.data()));
    std::string text = texts[0] == nullptr ? "" : texts[0];
    for (char* const each : texts) H5free_memory(each);
    return text;
  }

  std::vector<std::string> names(const std::string& owner) override {
    std::vector<std::string> members;
    const auto add = [](hid_t /*group*/, const char* name, const H5L_info_t* /*link*/,
                        void* list) -> herr_t {
      static_cast<std::vector<std::string>*>(list)->emplace_back(name);
      return 0;
    };
    if (exists(owner, H5I_GROUP))
      checked(H5Literate_by_name(file_, owner.c_str(), H5_INDEX_NAME, H5_ITER_INC, nullptr, add,
                                 &members, H5P_DEFAULT));
    return members;
  }

 private:
  /// What is listed but cannot be opened is damage, and is refused.
  [[nodiscard]] bool exists(const std::string& name, H5I_type_t kind) const {
    silence();
    if (H5Lexists(file_, name.c_str(), H5P_DEFAULT) <= 0) return false;
    require_target(name);
    return H5Iget_type(Handle(H5Oopen(file_, name.c_str(), H5P_DEFAULT))) == kind;
  }

  /// Refuses a link that leads nowhere.
  void require_target(const std::string& name) const {
    H5L_info_t link;
    checked(H5Lget_info(file_, name.c_str(), &link, H5P_DEFAULT));
    if (link.type == H5L_TYPE_HARD || H5Oexists_by_name(file_, name.c_str(), H5P_DEFAULT) > 0)
      return;
    std::string value(std::min<std::size_t>(link.u.val_size, UINT16_MAX) + 1, '\0');
    checked(H5Lget_val(file_, name.c_str(), value.data(), value.size(), H5P_DEFAULT));
    const char* target = value.c_str();
    if (link.type == H5L_TYPE_EXTERNAL)
      checked(H5Lunpack_elink_val(value.data(), value.size(), nullptr, &target, nullptr));
    refuse("\"{}\" is a link to \"{}\", which is missing or lacks it", name, target);
  }

  static void require_stored(hid_t array, const std::string& name, const Slab& slab) {
    const Handle creation(H5Dget_create_plist(array));
    const H5D_layout_t layout = H5Pget_layout(creation);
    if (layout == H5D_VIRTUAL || H5Pget_external_count(creation) > 0)
      refuse("the array \"{}\" takes its values from other files, which is not supported", name);
    Sizes last = sizes_of(slab.start);
    for (std::size_t k = 0; k < last.size(); ++k) last[k] += (slab.count[k] - 1) * slab.stride[k];
    const bool is_written = layout == H5D_CHUNKED
                                ? has_chunk_at(array, creation, sizes_of(slab.start)) &&
                                      has_chunk_at(array, creation, last)
                                : H5Dget_storage_size(array) > 0;
    const double bytes =
        element_count(slab.count) * static_cast<double>(H5Tget_size(Handle(H5Dget_type(array))));
    if (!is_written ||
        bytes > bytes_around(array) * (H5Pget_nfilters(creation) > 0 ? best_deflation : 1))
      refuse(
          "the array \"{}\" claims {:.0f} values, which the file does not hold; it is unfinished "
          "or damaged",
          name, element_count(slab.count));
  }

  Handle file_;
};

/// Where each array's values begin, in a file that gets room for them but is never filled.
std::map<haddr_t, std::size_t> create_sparse(const std::string& name,
                                             const std::vector<DeclaredArray>& arrays) {
  const Handle access(H5Pcreate(H5P_FILE_ACCESS));
  H5Pset_file_locking(access, false, true);
  const Handle file(H5Fcreate(name.c_str(), H5F_ACC_TRUNC, H5P_DEFAULT, access));
  const Handle creation(H5Pcreate(H5P_DATASET_CREATE));
  H5Pset_alloc_time(creation, H5D_ALLOC_TIME_EARLY);
  H5Pset_fill_time(creation, H5D_FILL_TIME_NEVER);
  H5Pset_obj_track_times(creation, false);  // So that every run gives the same bytes
  std::map<haddr_t, std::size_t> starts;
  for (std::size_t i = 0; i < arrays.size(); ++i) {
    const Sizes shape = sizes_of(arrays[i].shape);
    const hid_t whole = arrays[i].value_bytes == 4 ? H5T_NATIVE_INT32 : H5T_NATIVE_INT64;
    const Handle space(H5Screate_simple(static_cast<int>(shape.size()), shape.data(), nullptr));
    const Handle array(H5Dcreate2(file, arrays[i].name.c_str(),
                                  arrays[i].integral ? whole : H5T_NATIVE_DOUBLE, space,
                                  H5P_DEFAULT, creation, H5P_DEFAULT));
    if (element_count(arrays[i].shape) > 0) starts[H5Dget_offset(array)] = i;
  }
  checked(H5Fflush(file, H5F_SCOPE_LOCAL));
  return starts;
}

struct ScratchFile {
  ScratchFile() {
    const int descriptor = mkstemp(name.data());
    if (descriptor < 0)
      throw std::system_error(errno, std::generic_category(), "cannot write " + name);
    close(descriptor);
  }
  ScratchFile(const ScratchFile&) = delete;
  ScratchFile& operator=(const ScratchFile&) = delete;
  ~ScratchFile() { unlink(name.c_str()); }

  std::string name = std::filesystem::temp_directory_path() / "fsi-analytic-XXXXXX";
};

}  // namespace

ArrayStore* open_hdf5(const char* file) {
  silence();
  return new Hdf5Store(file);
}

void lay_out_hdf5(const std::vector<DeclaredArray>& arrays, Hdf5Layout& layout) {
  silence();
  const ScratchFile scratch;
  std::map<haddr_t, std::size_t> starts;
  try {
    starts = create_sparse(scratch.name, arrays);
  } catch (const InputError&) {
    throw std::runtime_error(fmt::format(
        "cannot write {}; its disk may be full, so set TMPDIR to another folder", scratch.name));
  }
  std::ifstream file(scratch.name, std::ios::binary);
  file.exceptions(std::ios::failbit);
  const auto add_gap = [&](std::size_t end) {
    std::string& gap = layout.gaps.emplace_back(end - file.tellg(), '\0');
    file.read(gap.data(), std::ssize(gap));
  };
  for (const auto& [start, i] : starts) {
    add_gap(start);
    layout.order.push_back(i);
    file.seekg(static_cast<std::streamoff>(element_count(arrays[i].shape) *
                                           static_cast<double>(arrays[i].value_bytes)),
               std::ios::cur);
  }
  add_gap(std::filesystem::file_size(scratch.name));
}

}  // namespace fsi_analytic
