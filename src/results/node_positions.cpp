// Where a result's nodes are taken to be: the solid's at their undeformed places, and the fluid's,
// if the case has two frames, where the solver has moved them.
#include "results/result.hpp"
#include "support/same_time.hpp"

namespace fsi_analytic {
namespace {

std::vector<Vec3> as_vectors(const std::vector<double>& values) {
  std::vector<Vec3> vectors(values.size() / 3);
  std::ranges::copy(values, flat(vectors).begin());
  return vectors;
}

}  // namespace

/// Where only the files state the times, a few of them are read to find it.
std::optional<Dataset> Result::load_at(std::size_t series, double time,
                                       std::size_t likely_step) const {
  const std::vector<Step>& steps = series_[series].steps;
  const std::vector<double>& times = timelines_[series].known_times();
  const double spacing = times.size() > 1 ? times[1] - times[0] : std::nan("");
  std::size_t first = 0;
  std::size_t end = steps.size();
  for (std::size_t i = std::min(likely_step, end - 1); first < end; i = (first + end) / 2) {
    std::optional<Dataset> dataset;
    if (times.empty()) dataset = load(steps[i]);
    Warnings ignored;
    const double found =
        timelines_[series].time_of(i, dataset ? dataset->time : std::nullopt, ignored);
    if (same_time(found, time, spacing)) return dataset ? std::move(dataset) : load(steps[i]);
    if (found < time) {
      first = i + 1;
    } else {
      end = i;
    }
  }
  return std::nullopt;
}

/// Empty if the solver writes none, and nothing if it does but not at this time.
std::optional<std::vector<Vec3>> Result::mesh_displacement(std::size_t series, std::size_t step,
                                                           const Subdomain& subdomain,
                                                           const Snapshot& snapshot,
                                                           const Dataset& own) const {
  const auto match = matches_.find(Quantity::mesh_displacement);
  if (match == matches_.end()) return std::vector<Vec3>();
  const Source& source = match->second;
  const bool is_own = source.series == series;
  if (const Mesh& block = own.blocks[subdomain.block]; is_own && source.is_in(block))
    return as_vectors(source.gather(Quantity::mesh_displacement, subdomain, block).values);
  // The interface moves with the solid.
  if (subdomain.support == Support::interface) return std::vector<Vec3>();

  const std::optional<Dataset> separate =
      is_own ? std::nullopt : load_at(source.series, snapshot.time, step);
  if (!is_own && !separate) return std::nullopt;
  const Dataset& dataset = separate ? *separate : own;
  const ResultMesh& result_mesh = is_own ? *snapshot.result_mesh : *meshes_[source.series];
  if (topology_of(dataset.blocks, options_.domain.regions) != result_mesh.topology)
    refuse(
        "the mesh of {} changes in time; write the mesh displacement into the files of the other "
        "fields",
        source.series_name);
  Mesh nodes;
  std::vector<double> values;
  for (const Subdomain& other : result_mesh.subdomains) {
    if (!source.is_on(other, dataset.blocks)) continue;
    std::ranges::copy(other.mesh.points, std::back_inserter(nodes.points));
    std::ranges::copy(
        source.gather(Quantity::mesh_displacement, other, dataset.blocks[other.block]).values,
        std::back_inserter(values));
  }
  if (values.empty()) return std::nullopt;
  return transfer(nodes, values, subdomain.mesh);
}

void Result::place_nodes(DiscreteFields& discrete, std::size_t series, std::size_t step,
                         Snapshot& snapshot, const Dataset& dataset) const {
  const Subdomain& subdomain = *discrete.subdomain;
  const Region region = region_of(subdomain.support);
  const bool current = options_.frames[slot(region)] == Frame::current;
  std::vector<Vec3> moves;
  if (region == Region::fluid) {
    if (auto found = mesh_displacement(series, step, subdomain, snapshot, dataset)) {
      moves = std::move(*found);
    } else if (step == 0) {
      snapshot.missing.push_back(Quantity::mesh_displacement);
    } else {
      refuse(
          "{} has no mesh displacement at time {}; to do without it, add --field "
          "fluid.displacement=none",
          matches_.at(Quantity::mesh_displacement).series_name, snapshot.time);
    }
    if (current || !moves.empty()) discrete.conventions.frame = Frame::current;
  } else if (current) {
    const auto own =
        std::ranges::find(discrete.fields, Quantity::solid_displacement, &FieldValues::quantity);
    const bool nodal = own != discrete.fields.end() && !own->on_cells;
    moves = as_vectors(nodal ? own->values
                             : exact_values(model(), Quantity::solid_displacement, {Frame::current},
                                            discrete.points, discrete.time));
  }
  for (std::size_t node = 0; node < moves.size(); ++node)
    discrete.points[node] += (current ? -1 : 1) * moves[node];
}

}  // namespace fsi_analytic
