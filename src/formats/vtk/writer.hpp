// Writes a series of VTU files on one mesh, which is encoded only once.
#pragma once

#include <functional>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include <memory>
#include "formats/mesh_writing.hpp"
#include "formats/sink.hpp"
#include "formats/vtk/codec.hpp"
#include "mesh/mesh.hpp"

namespace fsi_analytic {

/// A Float64 array that changes from file to file.
struct FieldSource {
  std::string name;
  std::size_t components;

  /// Fills in the values from tuple `first` on. Called from several threads.
  std::function<void(std::size_t first, std::span<double> values)> fill;
  bool on_cells = false;
};

BlockSource source_of(const FieldSource& field, const Mesh& mesh);

/// Serves values that exist already.
FieldSource stored_field(DataArray array, bool on_cells = false);

class VtuWriter {
 public:
  /// Every file gets the mesh, its node ids as "node_id", and the tags as Int32. The mesh must
  /// outlive the writer.
  VtuWriter(const Mesh& mesh, Encoding encoding, const std::vector<DataArray>& cell_tags = {});

  void write(Sink& file, const std::vector<FieldSource>& fields, std::optional<double> time) const;

  /// About how many bytes write() would give, from encoding a sample of each field.
  [[nodiscard]] double estimate(const std::vector<FieldSource>& fields) const;

 private:
  struct Array {
    std::string_view section;
    std::string name;
    BlockSource source;
    std::shared_ptr<const std::string> encoded;  ///< Null if it is encoded while writing.
  };

  template <class Value>
  void add_fixed(std::string_view section, std::string name, Scalar type, std::size_t components,
                 std::span<const Value> values);
  void add_converted(std::string_view section, std::string name, Scalar type,
                     std::vector<std::int64_t> values);
  void add_polyhedra();
  [[nodiscard]] Array field_array(const FieldSource& field) const;
  void write_body(Sink& file, const Array& array) const;

  const Mesh* mesh_;
  Encoding encoding_;
  std::vector<Array> fixed_;
  std::string_view version_ = "1.0";
};

/// VTU has no groups, so their tags go into the cell arrays "region" and "boundary".
void write_vtu_mesh(Sink& file, const Mesh& mesh, const MeshWriting& options);

}  // namespace fsi_analytic
