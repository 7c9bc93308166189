#include "output/xdmf_series.hpp"

#include <algorithm>
#include <numeric>

namespace fsi_analytic {
namespace {

Mesh joined_mesh(const std::vector<SeriesPart>& parts) {
  Mesh whole;
  for (const SeriesPart& part : parts) append(whole, *part.mesh);
  return whole;
}

std::vector<Index> all_cells(const Mesh& mesh) {
  std::vector<Index> cells(mesh.types.size());
  std::iota(cells.begin(), cells.end(), 0);
  return cells;
}

BlockSource region_tags(const std::vector<SeriesPart>& parts, const std::vector<int>& tags) {
  std::vector<std::int64_t> values;
  for (std::size_t i = 0; i < parts.size(); ++i)
    values.insert(values.end(), parts[i].mesh->types.size(), tags[i]);
  return whole_numbers(Scalar::int32, 1, std::move(values));
}

double hdf5_bytes(const std::vector<NamedSource>& arrays) {
  double bytes = 8192;
  for (const NamedSource& array : arrays)
    bytes += static_cast<double>(array.source.tuples * array.source.tuple_bytes());
  return bytes;
}

}  // namespace

XdmfSeries::XdmfSeries(std::string name, std::vector<SeriesPart> parts,
                       const std::vector<int>& tags)
    : name_(std::move(name)),
      parts_(std::move(parts)),
      mesh_(joined_mesh(parts_)),
      topology_(mesh_, all_cells(mesh_), "cells"),
      points_{"points", source_of(Scalar::float64, 3, std::span<const Vec3>(mesh_.points))},
      node_ids_{"node_id",
                source_of(Scalar::int64, 1, std::span<const std::int64_t>(mesh_.node_ids))},
      regions_{"region", region_tags(parts_, tags)},
      step_writer_(fields_at(0)) {
  mesh_.take_cells({});
}

std::vector<NamedSource> XdmfSeries::fields_at(std::size_t step) const {
  const auto contents = std::make_shared<std::vector<StepContent>>();
  for (const SeriesPart& part : parts_) contents->push_back(part.content(step));
  std::vector<NamedSource> arrays;
  for (std::size_t field = 0; field < contents->front().fields.size(); ++field) {
    const std::size_t width = contents->front().fields[field].components;
    const auto block = [this, contents, field, width](std::size_t first, std::size_t count,
                                                      void* scratch) -> const void* {
      std::span values(static_cast<double*>(scratch), count * width);
      for (std::size_t part = 0; !values.empty(); ++part) {
        const std::size_t nodes = parts_[part].mesh->points.size();
        const std::size_t skipped = std::min(first, nodes);
        const std::size_t taken = std::min(values.size(), (nodes - skipped) * width);
        if (taken > 0) (*contents)[part].fields[field].fill(first, values.first(taken));
        values = values.subspan(taken);
        first -= skipped;
      }
      return scratch;
    };
    arrays.push_back({contents->front().fields[field].name,
                      {Scalar::float64, width, mesh_.points.size(), block}});
  }
  return arrays;
}

std::string XdmfSeries::step_file(std::size_t step) const {
  return fmt::format("{}/step_{}.h5", name_, step_number(parts_[0], step));
}

std::vector<PlannedFile> XdmfSeries::data_files() const {
  const std::vector<NamedSource> fixed{points_, topology_.array, node_ids_, regions_};
  std::vector<PlannedFile> files{{name_ + "/mesh.h5", hdf5_bytes(fixed),
                                  [fixed](Sink& file) { Hdf5Writer(fixed).write(file, fixed); }}};
  const double step_bytes = hdf5_bytes(fields_at(0));
  for (const auto& entry : parts_[0].times)
    files.push_back({step_file(entry.first), step_bytes, [this, step = entry.first](Sink& file) {
                       step_writer_.write(file, fields_at(step));
                     }});
  return files;
}

/// Each step names the mesh's arrays itself, since not every reader follows an include.
void XdmfSeries::write_step_grid(Sink& file, std::size_t step,
                                 const std::vector<NamedSource>& fields) const {
  const std::string mesh_file = name_ + "/mesh.h5";
  file.print("<Grid Name=\"{}\" GridType=\"Uniform\">\n<Time Value=\"{}\"/>\n", name_,
             parts_[0].times.at(step));
  write_xdmf_mesh_elements(file, topology_, points_, mesh_file);
  for (const NamedSource& field : fields) write_xdmf_attribute(file, field, false, step_file(step));
  write_xdmf_attribute(file, node_ids_, false, mesh_file);
  write_xdmf_attribute(file, regions_, true, mesh_file);
  file.write("</Grid>\n");
}

PlannedFile XdmfSeries::index() const {
  const std::vector<NamedSource> fields = fields_at(0);
  const auto fill = [this, fields](Sink& file) {
    write_xdmf(file, [&] {
      file.print("<Grid Name=\"{}\" GridType=\"Collection\" CollectionType=\"Temporal\">\n", name_);
      for (const auto& entry : parts_[0].times) write_step_grid(file, entry.first, fields);
      file.write("</Grid>\n");
    });
  };
  constexpr double bytes_per_array = 220;
  return {name_ + ".xdmf",
          bytes_per_array * static_cast<double>((fields.size() + 4) * parts_[0].times.size()),
          fill};
}

}  // namespace fsi_analytic
