#include "formats/vtk/writer.hpp"

#include <algorithm>
#include <bit>

#include "support/escape.hpp"

namespace fsi_analytic {

BlockSource source_of(const FieldSource& field, const Mesh& mesh) {
  const auto block = [field](std::size_t first, std::size_t count, void* scratch) -> const void* {
    field.fill(first, {static_cast<double*>(scratch), count * field.components});
    return scratch;
  };
  return {Scalar::float64, field.components,
          field.on_cells ? mesh.types.size() : mesh.points.size(), block};
}

FieldSource stored_field(DataArray array, bool on_cells) {
  const auto values = std::make_shared<const std::vector<double>>(std::move(array.values));
  const auto fill = [values, width = array.components](std::size_t first, std::span<double> out) {
    std::copy_n(values->data() + first * width, out.size(), out.begin());
  };
  return {std::move(array.name), array.components, fill, on_cells};
}

template <class Value>
void VtuWriter::add_fixed(std::string_view section, std::string name, Scalar type,
                          std::size_t components, std::span<const Value> values) {
  fixed_.push_back({section, std::move(name), source_of(type, components, values), nullptr});
}

void VtuWriter::add_converted(std::string_view section, std::string name, Scalar type,
                              std::vector<std::int64_t> values) {
  fixed_.push_back({section, std::move(name),
                    type == Scalar::int64
                        ? owning_source(1, std::move(values))
                        : owning_source(1, std::vector<std::int32_t>(values.begin(), values.end())),
                    nullptr});
}

void VtuWriter::add_polyhedra() {
  std::vector<std::int64_t> stream;
  std::vector<std::int64_t> ends(mesh_->types.size(), -1);
  for (const auto& [cell, faces] : mesh_->polyhedron_faces) {
    stream.push_back(std::ssize(faces));
    for (const auto& face : faces) {
      stream.push_back(std::ssize(face));
      stream.insert(stream.end(), face.begin(), face.end());
    }
    ends[cell] = std::ssize(stream);
  }
  add_converted("Cells", "faces", Scalar::int64, std::move(stream));
  add_converted("Cells", "faceoffsets", Scalar::int64, std::move(ends));
}

VtuWriter::VtuWriter(const Mesh& mesh, Encoding encoding, const std::vector<DataArray>& cell_tags)
    : mesh_(&mesh), encoding_(encoding) {
  // VTK reorders the Lagrange hexahedra of older files, and meshio reads no newer ones.
  if (std::ranges::count(mesh.types, CellType::lagrange_hexahedron) > 0) version_ = "2.2";
  add_fixed("PointData", "node_id", Scalar::int64, 1, std::span(mesh.node_ids));
  for (const DataArray& tags : cell_tags)
    add_converted("CellData", tags.name, Scalar::int32, {tags.values.begin(), tags.values.end()});
  add_fixed("Points", "Points", Scalar::float64, 3, std::span(mesh.points));
  add_fixed("Cells", "connectivity", Scalar::int32, 1, std::span(mesh.connectivity));
  add_converted("Cells", "offsets",
                mesh.connectivity.size() > max_count ? Scalar::int64 : Scalar::int32,
                {mesh.offsets.begin() + 1, mesh.offsets.end()});
  add_fixed("Cells", "types", Scalar::uint8, 1, std::span(mesh.types));
  if (!mesh.polyhedron_faces.empty()) add_polyhedra();
  if (encoding == Encoding::raw) return;
  for (Array& array : fixed_) {
    std::string text;
    encode(array.source, encoding, [&](std::string_view piece) { text += piece; });
    array.encoded = std::make_shared<const std::string>(std::move(text));
    array.source.block = nullptr;
  }
}

VtuWriter::Array VtuWriter::field_array(const FieldSource& field) const {
  return {field.on_cells ? "CellData" : "PointData", field.name, source_of(field, *mesh_), nullptr};
}

void VtuWriter::write_body(Sink& file, const Array& array) const {
  if (array.encoded) return file.write(*array.encoded);
  encode(array.source, encoding_, [&](std::string_view piece) { file.write(piece); });
}

void VtuWriter::write(Sink& file, const std::vector<FieldSource>& fields,
                      std::optional<double> time) const {
  std::vector<Array> arrays(fields.size());
  std::ranges::transform(fields, arrays.begin(),
                         [&](const FieldSource& field) { return field_array(field); });
  arrays.insert(arrays.end(), fixed_.begin(), fixed_.end());

  file.print(
      "<?xml version=\"1.0\"?>\n<VTKFile type=\"UnstructuredGrid\" version=\"{}\" "
      "byte_order=\"{}Endian\" header_type=\"UInt64\"{}>\n<UnstructuredGrid>\n",
      version_, std::endian::native == std::endian::little ? "Little" : "Big",
      encoding_ == Encoding::zlib ? " compressor=\"vtkZLibDataCompressor\"" : "");
  if (time) {
    file.print(
        "<FieldData>\n<DataArray type=\"Float64\" Name=\"TimeValue\" NumberOfTuples=\"1\" "
        "format=\"ascii\">{}</DataArray>\n</FieldData>\n",
        *time);
  }
  file.print("<Piece NumberOfPoints=\"{}\" NumberOfCells=\"{}\">\n", mesh_->points.size(),
             mesh_->types.size());
  std::vector<const Array*> appended;
  std::size_t offset = 0;
  for (const std::string_view section : {"PointData", "CellData", "Points", "Cells"}) {
    file.print("<{}>\n", section);
    for (const Array& array : arrays) {
      if (array.section != section) continue;
      file.print(R"(<DataArray type="{}" Name="{}")", vtk_name(array.source.type),
                 escape_xml(array.name));
      if (array.source.components > 1)
        file.print(" NumberOfComponents=\"{}\"", array.source.components);
      if (encoding_ == Encoding::raw) {
        file.print(" format=\"appended\" offset=\"{}\"/>\n", offset);
        offset += sizeof(std::uint64_t) + array.source.tuples * array.source.tuple_bytes();
        appended.push_back(&array);
      } else {
        file.print(" format=\"{}\">\n", encoding_ == Encoding::zlib ? "binary" : "ascii");
        write_body(file, array);
        file.write("\n</DataArray>\n");
      }
    }
    file.print("</{}>\n", section);
  }
  file.write("</Piece>\n</UnstructuredGrid>\n");
  if (!appended.empty()) {
    file.write("<AppendedData encoding=\"raw\">\n_");
    for (const Array* array : appended) write_body(file, *array);
    file.write("\n</AppendedData>\n");
  }
  file.write("</VTKFile>\n");
}

double VtuWriter::estimate(const std::vector<FieldSource>& fields) const {
  constexpr std::size_t sample_size = 4096;
  double bytes = 2000;
  for (const Array& array : fixed_) {
    bytes += static_cast<double>(array.encoded ? array.encoded->size()
                                               : array.source.tuples * array.source.tuple_bytes());
  }
  for (const FieldSource& field : fields) {
    const BlockSource whole = field_array(field).source;
    BlockSource sample = whole;
    sample.tuples = std::min(sample_size, whole.tuples);
    sample.block = [&](std::size_t first, std::size_t count, void* scratch) {
      return whole.block((whole.tuples - sample.tuples) / 2 + first, count, scratch);
    };
    const double factor = static_cast<double>(whole.tuples) / static_cast<double>(sample.tuples);
    encode(sample, encoding_,
           [&](std::string_view piece) { bytes += factor * static_cast<double>(piece.size()); });
  }
  return bytes;
}

void write_vtu_mesh(Sink& file, const Mesh& mesh, const MeshWriting& options) {
  DataArray regions{"region", 1, std::vector<double>(mesh.types.size())};
  DataArray boundaries{"boundary", 1, regions.values};
  const int highest = mesh.dimension();
  bool has_boundaries = false;
  for (const Group& group : mesh.groups) {
    const bool is_boundary = mesh.dimension(group.cells.front()) < highest;
    for (const Index cell : group.cells)
      (is_boundary ? boundaries : regions).values[cell] = group.tag;
    has_boundaries |= is_boundary;
  }
  std::vector<DataArray> tags{std::move(regions)};
  if (has_boundaries) tags.push_back(std::move(boundaries));
  VtuWriter(mesh, options.encoding, tags).write(file, {}, std::nullopt);
}

}  // namespace fsi_analytic
