#include "formats/exodus/reader.hpp"

#include <algorithm>
#include <chrono>
#include <cmath>
#include <numeric>
#include "formats/arrays/array_file.hpp"
#include "formats/exodus/element_types.hpp"
#include "formats/exodus/file_set.hpp"
#include "mesh/reshape.hpp"
#include "support/encoding.hpp"
#include "support/text.hpp"
#include "support/vec3.hpp"

namespace fsi_analytic {
namespace {

/// The cells of a step, over all its files, that have a value of each element variable.
using Coverage = std::map<std::string, std::vector<Index>>;

/// An entry of a side set. Both numbers count from 0 here.
struct ListedSide {
  Index cell;
  int number;
};

constexpr int faces_of_shell = 2;

/// One file. Exodus counts blocks, sets, variables, nodes, elements and sides from 1.
class ExodusFile {
 public:
  explicit ExodusFile(const Path& file) : file_(ArrayFile::Library::netcdf, file) {
    if (!file_.has("eb_prop1"))
      refuse("not an Exodus mesh: this netCDF file has no element blocks");
  }

  [[nodiscard]] std::vector<double> times() const {
    if (!file_.has("time_whole")) return {};
    DataArray times = file_.read("time_whole");
    for (double& time : times.values) time = time_as_meant(time, times.single_precision);
    return times.values;
  }

  [[nodiscard]] Mesh mesh() const {
    Mesh mesh;
    read_nodes(mesh);
    std::map<Index, ExodusType> types;  // By the first cell of each block
    std::size_t number = 0;
    for (Group& block : groups("eb")) {
      const std::string list = fmt::format("connect{}", ++number);
      if (!file_.has(list)) continue;  // It is empty, as on some ranks.
      const Index first = mesh.cell_count();
      types.insert_or_assign(first, concerning(fmt::format("block {}", block.tag),
                                               [&] { return read_block(list, mesh); }));
      block.cells.resize(mesh.cell_count() - first);
      std::iota(block.cells.begin(), block.cells.end(), first);
      mesh.groups.push_back(std::move(block));
    }
    validate(mesh);
    read_side_sets(types, mesh);
    return mesh;
  }

  /// `first_cell` is the number that the mesh's first cell will have among those of all files.
  void add_variables(std::size_t step, Mesh& mesh, Index first_cell, Coverage& coverage) const {
    std::size_t number = 0;
    for (const std::string& name : names("name_nod_var")) {
      const std::string own = fmt::format("vals_nod_var{}", ++number);
      // Old files have one array for all variables.
      const bool is_old = !file_.has(own) && file_.has("vals_nod_var");
      // meshio gives a vector a third dimension, which the standard does not have.
      const std::size_t components =
          !is_old && file_.shape(own).size() == 3 ? file_.shape(own)[2] : 1;
      if (components == 0) refuse("{} has no components", own);
      DataArray values =
          is_old ? file_.read("vals_nod_var",
                              {{step, number - 1, 0}, {1, 1, 1}, {1, 1, mesh.points.size()}})
                 : row(own, step, components * mesh.points.size());
      mesh.point_data.push_back(
          {name, components, std::move(values.values), values.single_precision});
    }
    number = 0;
    for (const std::string& name : names("name_elem_var"))
      mesh.cell_data.push_back(
          element_variable(name, ++number, step, mesh, first_cell, coverage[name]));
  }

 private:
  [[nodiscard]] std::vector<std::string> names(const std::string& table) const {
    std::vector<std::string> rows = file_.names(table);
    for (std::string& name : rows) name = valid_utf8(trim(name));
    return rows;
  }

  [[nodiscard]] DataArray row(const std::string& array, std::size_t index,
                              std::size_t length) const {
    DataArray values = file_.read_rows(array, index, 1);
    if (values.values.size() != length)
      refuse("{} has {} values in a row, not {}", array, values.values.size(), length);
    return values;
  }

  /// The blocks ("eb") or side sets ("ss"), without their cells.
  [[nodiscard]] std::vector<Group> groups(const std::string& kind) const {
    if (!file_.has(kind + "_prop1")) return {};
    const std::vector<double> ids = file_.read(kind + "_prop1").values;
    std::vector<std::string> own_names = names(kind + "_names");
    own_names.resize(ids.size());
    std::vector<Group> found;
    found.reserve(ids.size());
    for (std::size_t i = 0; i < ids.size(); ++i)
      found.push_back({own_names[i], std::abs(ids[i]) <= max_count ? static_cast<int>(ids[i]) : 0});
    return found;
  }

  void read_nodes(Mesh& mesh) const {
    const bool is_old = !file_.has("coordx") && file_.has("coord");
    for (std::size_t k = 0; k < 3; ++k) {
      const std::string own = fmt::format("coord{}", "xyz"[k]);
      if (is_old ? k >= file_.shape("coord").at(0) : k > 0 && !file_.has(own)) break;
      const DataArray values = is_old ? file_.read_rows("coord", k, 1) : file_.read(own);
      if (k == 0) mesh.points.resize(values.values.size());
      if (values.values.size() != mesh.points.size()) refuse("{} and coordx differ in length", own);
      for (std::size_t node = 0; node < mesh.points.size(); ++node)
        mesh.points[node][k] = values.values[node];
      mesh.single_precision |= values.single_precision;
    }
    mesh.number_nodes(1);
    if (!file_.has("node_num_map")) return;
    const DataArray ids = file_.read("node_num_map");
    if (ids.integral && ids.values.size() == mesh.points.size())
      mesh.node_ids.assign(ids.values.begin(), ids.values.end());
  }

  ExodusType read_block(const std::string& list, Mesh& mesh) const {
    const DataArray numbers = file_.read(list);
    ExodusType type = exodus_type(file_.attribute(list, "elem_type"), numbers.components);
    std::vector<Index> nodes(numbers.components);
    for (std::size_t first = 0; first < numbers.values.size(); first += nodes.size()) {
      for (std::size_t i = 0; i < nodes.size(); ++i)
        nodes[i] =
            checked_index(numbers.values[first + type.source[i]] - 1, mesh.points.size(), "node");
      mesh.add_cell(type.element->type, nodes);
    }
    return type;
  }

  [[nodiscard]] std::vector<std::vector<ListedSide>> listed_sides(const std::vector<Group>& sets,
                                                                  std::size_t elements) const {
    constexpr std::size_t most_sides = 6;
    std::vector<std::vector<ListedSide>> listed(sets.size());
    for (std::size_t set = 0; set < sets.size(); ++set) {
      if (!file_.has(fmt::format("elem_ss{}", set + 1))) continue;
      const std::vector<double> cells = file_.read(fmt::format("elem_ss{}", set + 1)).values;
      const std::vector<double> sides = file_.read(fmt::format("side_ss{}", set + 1)).values;
      if (cells.size() != sides.size())
        refuse("side set {} has {} elements, but {} sides", sets[set].tag, cells.size(),
               sides.size());
      for (std::size_t i = 0; i < cells.size(); ++i) {
        listed[set].push_back({checked_index(cells[i] - 1, elements, "element"),
                               checked_index(sides[i] - 1, most_sides, "side")});
      }
    }
    return listed;
  }

  /// Whether a flat element's edges come after its two faces. By the standard they do for a shell,
  /// and for a triangle with three coordinates. But writers treat triangles and quadrilaterals in
  /// both ways, so the side numbers that the file uses for that shape decide.
  [[nodiscard]] bool counts_faces(const ExodusType& type, const Range& numbers) const {
    if (type.element->dimension() != 2) return false;
    if (type.is_shell || !file_.has("coordz")) return type.is_shell;
    return numbers.high >= static_cast<double>(type.sides.size()) ||
           (type.element->shape == Shape::triangle && numbers.low >= faces_of_shell);
  }

  /// Each side becomes a cell of its own.
  void read_side_sets(const std::map<Index, ExodusType>& types, Mesh& mesh) const {
    const auto type_of = [&](const ListedSide& side) -> const ExodusType& {
      return std::prev(types.upper_bound(side.cell))->second;
    };
    const int dimension = mesh.dimension();
    std::vector<Group> sets = groups("ss");
    const std::vector<std::vector<ListedSide>> listed = listed_sides(sets, mesh.types.size());
    std::map<std::string, Range> numbers;  // By type
    for (const std::vector<ListedSide>& sides : listed) {
      for (const ListedSide& side : sides) numbers[type_of(side).name].add(side.number);
    }
    std::map<std::string, int> first_edges;
    for (const auto& [first_cell, type] : types)
      first_edges[type.name] = counts_faces(type, numbers[type.name]) ? faces_of_shell : 0;
    for (std::size_t set = 0; set < sets.size(); ++set) {
      for (const ListedSide& side : listed[set]) {
        const ExodusType& type = type_of(side);
        const int number = side.number - first_edges[type.name];
        if (type.sides.empty() || type.element->dimension() < dimension || number < 0) continue;
        sets[set].cells.push_back(add_side(
            mesh, side.cell, type.sides[checked_index(number, type.sides.size(), "side")]));
      }
      if (!sets[set].cells.empty()) mesh.groups.push_back(std::move(sets[set]));
    }
  }

  /// It is NaN on the blocks that lack it.
  DataArray element_variable(const std::string& name, std::size_t number, std::size_t step,
                             const Mesh& mesh, Index first_cell,
                             std::vector<Index>& covered) const {
    DataArray array{name, 1, std::vector<double>(mesh.types.size(), std::nan(""))};
    std::size_t cell = 0;
    for (std::size_t block = 1, blocks = file_.shape("eb_prop1").at(0); block <= blocks; ++block) {
      const std::string list = fmt::format("connect{}", block);
      const std::size_t end = cell + (file_.has(list) ? file_.shape(list).at(0) : 0);
      if (const std::string own = fmt::format("vals_elem_var{}eb{}", number, block);
          end > cell && file_.has(own)) {
        const DataArray values = row(own, step, end - cell);
        std::ranges::copy(values.values, &array.values.at(cell));
        array.single_precision |= values.single_precision;
        for (; cell < end; ++cell) covered.push_back(first_cell + static_cast<Index>(cell));
      }
      cell = end;
    }
    return array;
  }

  ArrayFile file_;
};

/// Moves the variables that only some blocks have to meshes of those blocks.
std::vector<Mesh> split_off_partial(Mesh& mesh, const Coverage& coverage) {
  if (coverage.empty()) return {};
  const std::vector<Index> body = mesh.body_cells();
  std::map<std::vector<Index>, Mesh> by_cells;
  std::erase_if(mesh.cell_data, [&](const DataArray& array) {
    const std::vector<Index>& cells = coverage.at(array.name);
    if (std::ranges::includes(cells, body)) return false;
    if (cells.empty()) return true;
    if (!by_cells.contains(cells)) by_cells[cells] = extract(mesh, cells).mesh;
    DataArray& part = by_cells[cells].cell_data.emplace_back(
        DataArray{array.name, 1, {}, array.single_precision});
    for (const Index cell : cells) part.values.push_back(array.values[cell]);
    return true;
  });
  std::vector<Mesh> overlays;
  overlays.reserve(by_cells.size());
  for (auto& entry : by_cells) overlays.push_back(std::move(entry.second));
  return overlays;
}

/// Runs `action` on a file of the set, and names that in a refusal unless it is the one that the
/// caller names.
template <class Action>
auto with_file(const Path& file, const Path& named, Action action) {
  const auto run = [&] { return action(ExodusFile(file)); };
  return file == named ? run() : concerning(file.string(), run);
}

Dataset read_exodus_step(const std::vector<Path>& pieces, const Path& named,
                         std::optional<std::size_t> step, KnownMeshes& known) {
  Dataset dataset{.blocks = {Mesh{}}, .sources = pieces};
  Mesh& whole = dataset.blocks[0];
  Coverage coverage;
  for (const Path& piece : pieces) {
    append(whole, with_file(piece, named, [&](const ExodusFile& file) {
             Mesh mesh = known.get(piece.string(), [&] { return file.mesh(); });
             if (step) file.add_variables(*step, mesh, whole.cell_count(), coverage);
             return mesh;
           }));
  }
  dataset.overlays = split_off_partial(whole, coverage);
  return dataset;
}

/// A new run replaces its first file, but leaves the continuations of an old one.
void check_age(const Path& file, const Path& before, bool repeats_times, Warnings& warnings) {
  constexpr std::chrono::seconds copying{2};
  if (std::filesystem::last_write_time(file) + copying >= std::filesystem::last_write_time(before))
    return;
  const std::string doubt = fmt::format(
      "{} is older than {}, so it may be left from another run; remove it, or else touch it",
      file.string(), before.string());
  if (repeats_times) refuse("{}", doubt);
  warnings.push_back(doubt);
}

}  // namespace

OpenedFile open_exodus(const Path& file) {
  OpenedFile opened;
  std::vector<StoredStep> steps;
  const std::vector<std::vector<Path>> set = exodus_file_set(file);
  const auto is_named = [&](const Path& other) {
    return other.lexically_normal() == file.lexically_normal();
  };
  const std::vector<Path>& named = *std::ranges::find_if(
      set, [&](const std::vector<Path>& files) { return std::ranges::any_of(files, is_named); });
  const std::size_t rank = std::ranges::find_if(named, is_named) - named.begin();
  if (is_exodus_continuation(set[0][0]))
    opened.warnings.push_back(set[0][0].string() +
                              " goes on from a file that is missing, whose steps do not count");
  const auto times_of = [&](const Path& piece) {
    return with_file(piece, file, [](const ExodusFile& content) { return content.times(); });
  };
  for (const std::vector<Path>& files : set) {
    const std::vector<double> times = times_of(files[0]);
    for (const Path& piece : std::span(files).subspan(1)) {
      if (times_of(piece) != times)
        refuse("{} and {} have different times; the run may have stopped while it wrote",
               files[0].string(), piece.string());
    }
    if (!steps.empty() && !times.empty())
      check_age(files[rank], steps.back().files[0], times[0] <= steps.back().time, opened.warnings);
    const auto pieces = std::make_shared<const std::vector<Path>>(files);
    for (std::size_t step = 0; step < times.size(); ++step) {
      const auto read = [pieces, file, step, time = times[step]](KnownMeshes& known) {
        Dataset dataset = read_exodus_step(*pieces, file, step, known);
        dataset.time = time;
        return dataset;
      };
      steps.push_back({{files[rank]}, read, times[step]});
    }
  }
  if (steps.empty())
    return {{{{file}, [pieces = named, file](KnownMeshes& known) {
                return read_exodus_step(pieces, file, std::nullopt, known);
              }}}};
  add_series(opened, std::move(steps));
  return opened;
}

}  // namespace fsi_analytic
