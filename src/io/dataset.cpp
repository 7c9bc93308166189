#include "io/dataset.hpp"

#include <algorithm>
#include <numeric>

#include "io/gmsh_reader.hpp"
#include "io/points_csv.hpp"
#include "io/vtk_reader.hpp"
#include "support/encoding.hpp"
#include "support/errors.hpp"
#include "support/text.hpp"

namespace fsi_analytic {
namespace {

struct Format {
  std::string_view mark;  ///< Text near the start of every such file, if there is any
  std::vector<std::string_view> extensions;
  Dataset (*read)(const Path&);
};

template <Mesh (*Parse)(std::string_view)>
Dataset read_with(const Path& file) {
  Dataset dataset;
  dataset.blocks.push_back(Parse(read_bytes(file)));
  return dataset;
}

const Format& format_of(const Path& file) {
  static const std::vector<Format> formats{
      {"<VTKFile",
       {".vtu", ".pvtu", ".vtp", ".pvtp", ".vtm", ".vts", ".vtr", ".vti"},
       read_vtk_xml},
      {"# vtk DataFile", {".vtk"}, read_vtk_legacy},
      {"$MeshFormat", {".msh"}, read_with<parse_gmsh>},
      {"", {".csv", ".tsv", ".txt", ".xyz", ".dat"}, read_with<parse_point_cloud>},
  };
  const std::string head = read_bytes(file, 4096);
  if (head.empty()) refuse("the file is empty");
  if (head.starts_with("version https://git-lfs"))
    refuse("this is a Git LFS pointer, not the mesh; run git lfs pull");
  if (head.starts_with("\x1f\x8b")) refuse("the file is compressed with gzip; unpack it first");
  for (const Format& format : formats) {
    if (!format.mark.empty() && contains(head, format.mark)) return format;
  }
  const std::string extension = lower_case(file.extension().string());
  for (const Format& format : formats) {
    if (std::ranges::count(format.extensions, extension) > 0) return format;
  }
  refuse(
      "not a format that can be read; use VTK (.vtu, .pvtu, .vtp, .vtm, .vtk), Gmsh (.msh) or a "
      "list of points (.csv). meshio converts most others: meshio convert FILE mesh.vtu");
}

void add_whole_group(Mesh& mesh, const std::string& name, bool is_file) {
  std::vector<Index> cells(mesh.types.size());
  std::iota(cells.begin(), cells.end(), 0);
  mesh.groups.push_back({name, 0, std::move(cells), is_file});
}

}  // namespace

Dataset read_dataset(const Path& file) {
  return concerning(file.string(), [&] {
    Dataset dataset = format_of(file).read(file);
    dataset.sources.push_back(file);
    for (const Mesh& block : dataset.blocks) validate(block);
    return dataset;
  });
}

Dataset read_joined(const std::vector<Path>& files) {
  Dataset joined{{Mesh{}}, {}, {}};
  std::vector<std::string> names;
  for (const Path& file : files) {
    Dataset dataset = read_dataset(file);
    std::erase_if(dataset.blocks, [](const Mesh& block) { return block.types.empty(); });
    if (dataset.blocks.empty()) refuse("{}: the file has no cells", file.string());
    const auto first_node = static_cast<Index>(joined.blocks[0].points.size());
    for (Mesh& block : dataset.blocks) {
      if (!block.name.empty()) add_whole_group(block, block.name, false);
      if (files.size() > 1) add_whole_group(block, file.string(), true);
      block.point_data.clear();
      append(joined.blocks[0], std::move(block));
    }
    joined.node_ranges.push_back(
        {file, first_node, static_cast<Index>(joined.blocks[0].points.size()) - first_node});
    joined.sources.insert(joined.sources.end(), dataset.sources.begin(), dataset.sources.end());
    names.push_back(file.string());
  }
  joined.blocks[0].name = join(names);
  return joined;
}

}  // namespace fsi_analytic
