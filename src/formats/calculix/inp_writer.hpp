// Meshes as input decks of CalculiX and Abaqus.
#pragma once

#include <span>
#include <string>

#include "formats/calculix/element_types.hpp"
#include "formats/mesh_writing.hpp"
#include "formats/sink.hpp"
#include "mesh/mesh.hpp"

namespace fsi_analytic {

/// With all the digits that fit, since CalculiX reads only 20 characters of a number.
std::string inp_number(double value);

/// The nodes under their ids, as the set NALL, and the cells of the highest dimension as the set
/// EALL. Cell i has the number i + 1. The cells are right-handed, and have no nodes on their faces.
void write_inp_cells(Sink& file, const Mesh& mesh, Flat flat);

/// A generated mesh. Each region is an element set, and each boundary a node set and a surface.
void write_inp(Sink& file, const Mesh& mesh, const MeshWriting& options);

/// `keyword` is NSET or ELSET.
void write_inp_set(Sink& file, std::string_view keyword, std::string_view name,
                   std::span<const std::int64_t> members);

}  // namespace fsi_analytic
