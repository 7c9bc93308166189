// Writes XDMF 3, with its arrays in HDF5.
#pragma once

#include "formats/arrays/array_file.hpp"
#include "formats/mesh_writing.hpp"

namespace fsi_analytic {

/// Cells as XDMF lists them.
struct XdmfTopology {
  std::string_view type;
  std::vector<std::size_t> cell_counts;  ///< By the mesh that they come from
  NamedSource array;
};

/// All cells of these meshes, whose nodes are numbered on from one to the next. That is one
/// topology, but neither ParaView nor meshio can mix quadratic cells, so with those each kind gets
/// its own. Refuses cells of an order above 2, which XDMF lacks.
std::vector<XdmfTopology> xdmf_topologies(const std::vector<const Mesh*>& meshes,
                                          const std::string& array_name);

/// These write the elements of a grid, whose arrays stand in the HDF5 file `data`.
void write_xdmf_mesh_elements(Sink& file, const XdmfTopology& topology, const NamedSource& points,
                              std::string_view data);
void write_xdmf_attribute(Sink& file, std::string_view name, const NamedSource& array,
                          bool on_cells, std::string_view data);

/// What stands around the grids.
void write_xdmf(Sink& file, const std::function<void()>& write_grids);

/// The grid "mesh", and its tags as the grids "region" and "boundary", which is how DOLFINx reads
/// them.
void write_xdmf_mesh(Sink& file, const Mesh& mesh, const MeshWriting& options);

}  // namespace fsi_analytic
