// Writes XDMF 3, with its arrays in HDF5.
#pragma once

#include "formats/arrays/array_file.hpp"
#include "formats/mesh_writing.hpp"

namespace fsi_analytic {

/// Cells as XDMF lists them.
struct XdmfTopology {
/// All cells of these meshes, whose nodes are numbered on from one to the next. Refuses cells of an
/// order above 2, which XDMF lacks.
XdmfTopology(const std::vector<const Mesh*>& meshes, std::string array_name);

std::string_view type;
  std::size_t cell_count = 0;
  NamedSource array;
};

/// These write the elements of a grid, whose arrays stand in the HDF5 file `data`.
void write_xdmf_mesh_elements(Sink& file, const XdmfTopology& topology, const NamedSource& points,
                              std::string_view data);
void write_xdmf_attribute(Sink& file, const NamedSource& array, bool on_cells,
                          std::string_view data);

/// What stands around the grids.
void write_xdmf(Sink& file, const std::function<void()>& write_grids);

/// The grid "mesh", and its tags as the grids "region" and "boundary", which is how DOLFINx reads
/// them.
void write_xdmf_mesh(Sink& file, const Mesh& mesh, const MeshWriting& options);

}  // namespace fsi_analytic
