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

/// The step of the mesh displacement's own series that goes with a step of another.
const Step& Result::mesh_step(std::size_t series, std::size_t step) const {
  const Source& source = matches_.at(Quantity::mesh_displacement);
  const std::vector<double>& wanted = timelines_[series].known_times();
  const std::vector<double>& times = timelines_[source.series].known_times();
  const std::vector<Step>& steps = series_[source.series].steps;
  const double spacing = times.size() > 1 ? times[1] - times[0] : std::nan("");
  for (std::size_t i = 0; i < steps.size(); ++i) {
    if (wanted.empty() || times.empty() ? steps[i].number == series_[series].steps[step].number
                                        : same_time(times[i], wanted[step], spacing))
      return steps[i];
  }
  refuse(
      "{} has no step at this time; to do without the mesh displacement, add --field "
      "fluid.displacement=none",
      source.series_name);
}

/// Empty if the solver writes none.
std::vector<Vec3> Result::mesh_displacement(std::size_t series, std::size_t step,
                                            const Subdomain& subdomain,
                                            const std::vector<Mesh>& blocks) const {
  const auto match = matches_.find(Quantity::mesh_displacement);
  if (match == matches_.end() || is_missing(match->first, series, step)) return {};
  const Source& source = match->second;
  if (const Mesh& block = blocks[subdomain.block]; source.series == series && source.is_in(block))
    return as_vectors(source.gather(Quantity::mesh_displacement, subdomain, block).values);
  if (subdomain.support == Support::interface) return {};  // It moves with the solid.
  const Dataset dataset = load(mesh_step(series, step));
  const ResultMesh& result_mesh = *meshes_[source.series];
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
  return transfer(nodes, values, subdomain.mesh);
}

void Result::place_nodes(DiscreteFields& discrete, std::size_t series, std::size_t step,
                         const std::vector<Mesh>& blocks) const {
  const Subdomain& subdomain = *discrete.subdomain;
  const Region region = region_of(subdomain.support);
  const bool current = options_.frames[slot(region)] == Frame::current;
  std::vector<Vec3> moves;
  if (region == Region::fluid) {
    moves = mesh_displacement(series, step, subdomain, blocks);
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
