#include "results/inventory.hpp"

#include <algorithm>
#include <iterator>

namespace fsi_analytic {

Inventory::Inventory(std::size_t series, std::string series_name, const ResultMesh& mesh,
                     const std::vector<Mesh>& blocks)
    : series_(series),
      series_name_(std::move(series_name)),
      topology_(mesh.topology),
      by_subdomain_(mesh.subdomains.size()) {
  add(mesh, blocks);
  in_first_step_ = sources_;
}

void Inventory::add(const ResultMesh& mesh, const std::vector<Mesh>& blocks) {
  for (const Source& source : list_sources(series_, series_name_, mesh, blocks)) {
    if (!source.is_within(sources_)) sources_.push_back(source);
    if (mesh.topology != topology_) continue;
    for (std::size_t i = 0; i < by_subdomain_.size(); ++i) {
      if (source.is_on(mesh.subdomains[i], blocks) && !has_on(i, source))
        by_subdomain_[i].push_back(source);
    }
  }
}

std::vector<Source> Inventory::new_in(const ResultMesh& mesh,
                                      const std::vector<Mesh>& blocks) const {
  std::vector<Source> found = list_sources(series_, series_name_, mesh, blocks);
  std::erase_if(found, [&](const Source& source) { return source.is_within(sources_); });
  std::ranges::move(join_components(found), std::back_inserter(found));
  return found;
}

}  // namespace fsi_analytic
