// The files that list the steps of a series.
#pragma once

#include "formats/dataset.hpp"
#include "formats/sink.hpp"

namespace fsi_analytic {

bool is_pvd(std::string_view head);
OpenedFile open_pvd(const Path& file);

/// ParaView's .series file
OpenedFile open_json_series(const Path& file);

/// One file of one part of a time series.
struct PvdEntry {
  double time;
  std::size_t part;
  std::string name;
  std::string file;
};
void write_pvd(Sink& file, const std::vector<PvdEntry>& entries);

}  // namespace fsi_analytic
