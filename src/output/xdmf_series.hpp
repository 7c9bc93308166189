// A time series in XDMF, whose mesh is stored once.
#pragma once

#include "formats/xdmf/writer.hpp"
#include "output/series_writer.hpp"

namespace fsi_analytic {

/// Each part has a mesh, and all have the same steps and fields. They become one grid where their
/// cells allow it, since that is what meshio reads; the cell array "region" tells them apart.
class XdmfSeries {
 public:
  /// NAME.xdmf lists NAME/mesh.h5 and a file for each step. `tags` has one for each part.
  XdmfSeries(std::string name, std::vector<SeriesPart> parts, const std::vector<int>& tags);
  XdmfSeries(const XdmfSeries&) = delete;
  XdmfSeries& operator=(const XdmfSeries&) = delete;

  [[nodiscard]] std::vector<PlannedFile> data_files() const;
  /// To be written once all those are there.
  [[nodiscard]] PlannedFile index() const;

 private:
  [[nodiscard]] std::vector<NamedSource> fields_at(std::size_t step) const;
  [[nodiscard]] std::string step_file(std::size_t step) const;
  void write_step_grid(Sink& file, std::size_t step, const std::vector<NamedSource>& fields) const;

  std::string name_;
  std::vector<SeriesPart> parts_;
  std::vector<XdmfTopology> topologies_;
  NamedSource points_;
  NamedSource node_ids_;
  std::vector<NamedSource> regions_;  ///< By topology
  Hdf5Writer step_writer_;
};

}  // namespace fsi_analytic
