#include "results/inventory.hpp"

#include "results/matching.hpp"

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

Warnings Inventory::warnings_of_new(const ResultMesh& mesh, const std::vector<Mesh>& blocks) const {
  std::vector<Source> found = list_sources(series_, series_name_, mesh, blocks);
  std::erase_if(found, [&](const Source& source) { return source.is_within(sources_); });
  std::ranges::move(join_components(found), std::back_inserter(found));
  Warnings warnings;
  for (const Source& source : found) {
    if (!has_usual_name(source)) continue;
    add_to(warnings, {fmt::format("{} is left out, since the first steps lack it; to use it, give "
                                  "only the steps that have it",
                                  source.describe())});
  }
  return warnings;
}

}  // namespace fsi_analytic
