#include "results/node_positions.hpp"

#include "mesh/coincidence.hpp"
#include "mesh/element/basis.hpp"

namespace fsi_analytic {
namespace {

/// Carries a vector field from the nodes of one mesh to those of another that has the same cells,
/// perhaps at another order. Nodes that `from` lacks are interpolated between their cell's corners.
std::vector<Vec3> transfer(const Mesh& from, std::span<const double> values, const Mesh& to) {
  const std::vector<Index> twins = match_points(to.points, from.points, rounding_tolerance(to));
  std::vector<Vec3> result(twins.size());
  for (std::size_t node = 0; node < twins.size(); ++node) {
    if (twins[node] >= 0) std::copy_n(&values[3 * twins[node]], 3, result[node].begin());
  }
  for (Index cell = 0; cell < to.cell_count(); ++cell) {
    const auto nodes = to.nodes(cell);
    const auto corners = to.corners(cell);
    if (std::ranges::any_of(corners, [&](Index corner) { return twins[corner] < 0; })) {
      refuse(
          "the fluid's mesh displacement is on another mesh; to do without it, add --field "
          "fluid.displacement=none");
    }
    for (std::size_t i = corners.size(); i < nodes.size(); ++i) {
      if (twins[nodes[i]] >= 0) continue;
      const Tabulation& weights = corner_weights(to.element(cell));
      result[nodes[i]] = {};
      for (std::size_t c = 0; c < corners.size(); ++c)
        result[nodes[i]] += weights.value(c, i) * result[corners[c]];
    }
  }
  return result;
}

/// The displacement of the fluid's mesh at a subdomain's nodes. It is empty if the solver writes
/// none, and there is no value if the solver does but not at this time.
std::optional<std::vector<double>> mesh_displacement(const Subdomain& subdomain,
                                                     const Snapshot& snapshot,
                                                     const StepInRun& at) {
  constexpr Quantity quantity = Quantity::mesh_displacement;
  if (!at.run.quantities().contains(quantity)) return std::vector<double>();
  const Source& source = at.run.quantities().at(quantity);
  const bool is_own = source.series == at.series;
  if (const Mesh& block = at.dataset.blocks[subdomain.block]; is_own && source.is_in(block))
    return source.gather(quantity, subdomain, block).values;
  if (subdomain.support == Support::interface) return std::vector<double>();

  // It stands in another block of this step, or in another series.
  const std::optional<Dataset> separate =
      is_own ? std::nullopt : at.opened[source.series].load_at(snapshot.time, at.step);
  if (!is_own && !separate) return std::nullopt;
  if (separate && !at.opened[source.series].has_first_mesh(*separate))
    refuse(
        "the mesh of {} changes in time; write the mesh displacement into the files of the other "
        "fields",
        source.series_name);
  const RunMesh& mesh = is_own ? *snapshot.mesh : *at.run.series()[source.series].mesh;
  Mesh nodes;
  std::vector<double> values;
  for (const Subdomain& other : mesh.subdomains) {
    const Mesh& block = (separate ? *separate : at.dataset).blocks[other.block];
    if (!source.is_on(other, block)) continue;
    std::ranges::copy(other.mesh.points, std::back_inserter(nodes.points));
    std::ranges::copy(source.gather(quantity, other, block).values, std::back_inserter(values));
  }
  if (values.empty()) return std::nullopt;
  std::vector<Vec3> moves = transfer(nodes, values, subdomain.mesh);
  return std::vector<double>(flat(moves).begin(), flat(moves).end());
}

/// Refuses a solid whose deformed coordinates stay as they are while the interface moves into it.
void require_moved(const DiscreteFields& discrete, const Run& run) {
  if (!run.model().interface_moves() || may_be_cut(run.options.domain, run.model()) ||
      discrete.points != discrete.subdomain->mesh.points)
    return;
  const Outline outline(run.model(), Frame::current, discrete.time);
  const double inner = outline.geometry().inner;
  const auto is_in_fluid = [&](const Vec3& point) {
    return outline.distance(point) < inner - 2 * facet_allowance(inner);
  };
  if (std::ranges::none_of(discrete.points, is_in_fluid)) return;
  refuse(
      "the solid's nodes have not moved, though the interface has. If they are undeformed "
      "positions, give --solid-frame reference; if the interface cuts through a mesh that stays, "
      "name the cell array of each step's regions with --region-array");
}

}  // namespace

void place_nodes(DiscreteFields& discrete, Snapshot& snapshot, const StepInRun& at) {
  const Subdomain& subdomain = *discrete.subdomain;
  const RunSeries& series = at.run.series()[at.series];
  const bool deformed = at.run.options.frames[slot(subdomain.region)] == Frame::current;
  if (!deformed && discrete.points != subdomain.mesh.points) {
    snapshot.warnings.push_back(
        fmt::format("the nodes of {} move from step to step; if they are deformed positions, add "
                    "--frame current",
                    series.name));
  }
  if (subdomain.region == Region::fluid) {
    const auto moves = mesh_displacement(subdomain, snapshot, at);
    if (!moves) snapshot.missing.push_back(Quantity::mesh_displacement);
    if (moves) discrete.move_nodes(*moves, deformed ? -1 : 1);
    if (deformed || (moves && !moves->empty())) discrete.conventions.frame = Frame::current;
  } else if (deformed) {
    if (at.step > 0 && snapshot.mesh == series.mesh) require_moved(discrete, at.run);
    // The solver's own displacement takes its nodes back. Without one at the nodes, ours does.
    const auto own =
        std::ranges::find(discrete.fields, Quantity::solid_displacement, &FieldValues::quantity);
    discrete.move_nodes(own != discrete.fields.end() && !own->on_cells
                            ? own->values
                            : exact_values(at.run.model(), Quantity::solid_displacement,
                                           {Frame::current}, discrete.points, discrete.time),
                        -1);
  }
}

}  // namespace fsi_analytic
