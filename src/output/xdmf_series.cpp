#include "output/xdmf_series.hpp"

#include <algorithm>

namespace fsi_analytic {
namespace {

std::vector<const Mesh*> meshes_of(const std::vector<SeriesPart>& parts) {
  std::vector<const Mesh*> meshes(parts.size());
  std::ranges::transform(parts, meshes.begin(), &SeriesPart::mesh);
  return meshes;
}

/// From `source_for(i)` of each part.
template <class SourceFor>
NamedSource over_parts(std::string name, std::size_t parts, SourceFor source_for) {
  std::vector<BlockSource> sources;
  sources.reserve(parts);
  for (std::size_t i = 0; i < parts; ++i) sources.push_back(source_for(i));
  return {std::move(name), concatenated(std::move(sources))};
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
      topologies_(xdmf_topologies(meshes_of(parts_), "cells")),
      step_writer_(fields_at(0)) {
  points_ = over_parts("points", parts_.size(), [&](std::size_t i) {
    return source_of(Scalar::float64, 3, std::span(parts_[i].mesh->points));
  });
  node_ids_ = over_parts("node_id", parts_.size(), [&](std::size_t i) {
    return source_of(Scalar::int64, 1, std::span(parts_[i].mesh->node_ids));
  });
  for (const XdmfTopology& topology : topologies_) {
    regions_.push_back(
        over_parts("regions_of_" + topology.array.name, parts_.size(), [&](std::size_t i) {
          return owning_source(1, std::vector<std::int32_t>(topology.cell_counts[i], tags[i]));
        }));
  }
}

std::vector<NamedSource> XdmfSeries::fields_at(std::size_t step) const {
  std::vector<std::vector<FieldSource>> fields(parts_.size());
  for (std::size_t i = 0; i < parts_.size(); ++i) fields[i] = parts_[i].content(step).fields;
  std::vector<NamedSource> arrays;
  arrays.reserve(fields[0].size());
  for (std::size_t k = 0; k < fields[0].size(); ++k)
    arrays.push_back(over_parts(fields[0][k].name, parts_.size(), [&](std::size_t i) {
      return source_of(fields[i][k], *parts_[i].mesh);
    }));
  return arrays;
}

std::string XdmfSeries::step_file(std::size_t step) const {
  return fmt::format("{}/step_{}.h5", name_, step_number(parts_[0], step));
}

std::vector<PlannedFile> XdmfSeries::data_files() const {
  std::vector<NamedSource> fixed{points_, node_ids_};
  for (std::size_t i = 0; i < topologies_.size(); ++i)
    fixed.insert(fixed.end(), {topologies_[i].array, regions_[i]});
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
  const bool has_several = topologies_.size() > 1;
  file.print("<Grid Name=\"{}\" GridType={}>\n<Time Value=\"{}\"/>\n", name_,
             has_several ? R"("Collection" CollectionType="Spatial")" : R"("Uniform")",
             parts_[0].times.at(step));
  for (std::size_t i = 0; i < topologies_.size(); ++i) {
    if (has_several) file.print("<Grid Name=\"{}\" GridType=\"Uniform\">\n", topologies_[i].type);
    write_xdmf_mesh_elements(file, topologies_[i], points_, mesh_file);
    for (const NamedSource& field : fields)
      write_xdmf_attribute(file, field.name, field, false, step_file(step));
    write_xdmf_attribute(file, node_ids_.name, node_ids_, false, mesh_file);
    write_xdmf_attribute(file, "region", regions_[i], true, mesh_file);
    if (has_several) file.write("</Grid>\n");
  }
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
          bytes_per_array * static_cast<double>((fields.size() + 4) * topologies_.size() *
                                                parts_[0].times.size()),
          fill};
}

}  // namespace fsi_analytic
