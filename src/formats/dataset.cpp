#include "formats/dataset.hpp"

#include <algorithm>
#include <numeric>

#include "formats/table.hpp"
#include "support/errors.hpp"
#include "support/text.hpp"

namespace fsi_analytic {
namespace {

StoredStep first_step(const Path& file) {
  if (format_of(file).content == Content::file_list)
    refuse("{}: this is a time series, not a mesh; give one of the files that it lists",
           file.string());
  return open_file(file).steps.front();
}

void add_whole_group(Mesh& mesh, const std::string& name, bool is_file) {
  std::vector<Index> cells(mesh.types.size());
  std::iota(cells.begin(), cells.end(), 0);
  mesh.groups.push_back({name, 0, std::move(cells), is_file});
}

}  // namespace

std::string StoredStep::label() const { return join({files.begin(), files.end()}); }

StoredStep step_of_files(std::vector<Path> files, std::optional<double> time) {
  const auto read = [files] {
    Dataset whole;
    for (const Path& file : files) {
      Dataset part = first_step(file).read();
      if (!whole.time) whole.time = part.time;
      whole.sources.insert(whole.sources.end(), part.sources.begin(), part.sources.end());
      std::ranges::move(part.blocks, std::back_inserter(whole.blocks));
    }
    return whole;
  };
  return {std::move(files), read, time};
}

Dataset read_dataset(const Path& file) { return first_step(file).read(); }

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
