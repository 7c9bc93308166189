#include "evaluate/mesh_file.hpp"

#include "domain/case_mesh.hpp"
#include "output/atomic_file.hpp"

namespace fsi_analytic {

Mesh write_case_mesh(const Path& file, const Model& model, MeshSpec spec,
                     const MeshFileOptions& options) {
  const Format& format = *written_format(file);
  spec.serendipity |= format.lacks_face_nodes;
  Mesh mesh = case_mesh(model, spec, options.region, !options.no_boundaries);
  std::optional<AtomicFile> data;
  const Path data_file = Path(file).replace_extension(format.data_extension);
  if (!format.data_extension.empty()) {
    if (std::filesystem::exists(data_file) && !std::filesystem::exists(file))
      refuse("{} is in the way of the mesh's data; move it, or choose another name",
             data_file.string());
    data.emplace(data_file);
  }
  AtomicFile output(file);
  format.write_mesh(output, mesh,
                    {options.encoding, spec.part == Part::axisymmetric, data ? &*data : nullptr,
                     data_file.filename().string()});
  output.close();
  if (data) data->commit();
  output.commit();
  return mesh;
}

}  // namespace fsi_analytic
