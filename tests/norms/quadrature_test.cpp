// The rules that the norms choose, against far finer ones, on random cells of random cases.
#include <random>

#include "domain/case_mesh.hpp"
#include "norms/comparison.hpp"
#include "runs.hpp"

namespace fsi_analytic {
namespace {

class RandomCells {
 public:
  RandomCells(const Model& model, std::mt19937& random) : model_(model), random_(random) {}

  /// Returns some cells of a mesh that is anything from one cell across to fine, and may be warped.
  /// The rules for a few cells are the safe ones, and those for many are chosen on a sample.
  Subdomain draw(Region region, int count) {
    MeshSpec spec = default_mesh_spec(model_.parameters);
    const bool is_tube = spec.dimension == 3;
    const int fineness = count > 100 ? between(8, is_tube ? 12 : 80) : between(1, is_tube ? 6 : 40);
    spec.part = is_tube ? Part::quarter : Part::half;
    spec.simplices = between(0, 1) == 0;
    spec.order = between(1, 2);
    spec.axial_cells = between(fineness, 2 * fineness);
    spec.fluid_cells = between(1, fineness);
    spec.solid_cells = between(1, fineness);
    spec.around_cells = 2 * between(1, (fineness + 1) / 2);
    description = fmt::format("{} of order {}, divisions {},{},{},{}",
                              spec.simplices ? "simplices" : "boxes", spec.order, spec.axial_cells,
                              spec.fluid_cells, spec.solid_cells, spec.around_cells);
    Mesh whole = case_mesh(model_, spec, region, false);
    if (between(0, 1) == 0) warp(whole, spec);
    return {{region, some_cells_of(whole, count)},
            region == Region::fluid ? Support::fluid : Support::solid,
            0,
            model_};
  }

  std::string description;

 private:
  int between(int low, int high) { return low + static_cast<int>(random_() % (high - low + 1)); }

  /// Moves the nodes along the axis, by a wave that is a few cells long and changes across it.
  void warp(Mesh& mesh, const MeshSpec& spec) {
    const Placement& placement = model_.placement;
    const double size = spec.length / spec.axial_cells;
    for (Vec3& point : mesh.points) {
      const double across = placement.distance(point) / spec.inner * spec.fluid_cells;
      point +=
          0.15 * size * std::sin(1.5 * placement.axial(point) / size + across) * placement.axis;
    }
    description += ", warped";
  }

  Mesh some_cells_of(const Mesh& whole, int count) {
    Mesh part;
    for (int i = 0; i < count; ++i) {
      const Index cell = between(0, whole.cell_count() - 1);
      std::vector<Index> nodes;
      for (const Index node : whole.nodes(cell)) {
        nodes.push_back(static_cast<Index>(part.points.size()));
        part.add_point(whole.points[node], nodes.back());
      }
      part.add_cell(whole.types[cell], nodes);
    }
    return part;
  }

  const Model& model_;
  std::mt19937& random_;
};

/// Returns the errors of the interpolant. They are about the least that a solver can have, and so
/// the hardest to integrate.
Sums errors_of_interpolant(const Model& model, const Subdomain& cells, Quantity quantity,
                           double time) {
  DiscreteFields discrete(cells, time, {}, "");
  discrete.points = cells.mesh.points;
  discrete.fields = {{quantity, false, exact_values(model, quantity, {}, discrete.points, time)}};
  return compare(model, discrete)[0].over_cells;
}

/// Returns whether the cells could be judged.
bool expect_right_norms(const Model& model, Quantity quantity, int count, std::mt19937& random) {
  RandomCells source(model, random);
  Subdomain cells = source.draw(traits(quantity).region(), count);
  if (cells.is_under_integrated()) return false;  // The user gets a warning.
  const double time = static_cast<double>(random() % 1000) / 997;
  const Sums found = errors_of_interpolant(model, cells, quantity, time);
  for (CellBatch& batch : cells.batches) {
    batch.safe_degree += 6;
    batch.sample.clear();
  }
  const Sums finer = errors_of_interpolant(model, cells, quantity, time);
  if (finer.square(0) <= 1e-16 * finer.exact) return false;  // The cells hold the field exactly.
  SCOPED_TRACE(traits(quantity).name + " on " + source.description);
  EXPECT_NEAR(std::sqrt(found.square(0) / finer.square(0)), 1, 1e-4);
  EXPECT_NEAR(std::sqrt(found.slope / finer.slope), 1, 1e-4);
  return true;
}

TEST(Norms, AgreeWithAFarFinerRule) {
  // A low viscosity makes a boundary layer that is thin beside most of the cells.
  const std::vector<std::pair<std::string, std::vector<std::string>>> cases{
      {"channel-linear-transient-fluid-transient-solid", {}},
      {"channel-neo-hookean-transient-fluid-transient-solid", {"fluid.viscosity=1e-4"}},
      {"tube-neo-hookean-transient-fluid-transient-solid", {}},
      {"tube-aorta", {}},
      {"channel-wave", {}},
      {"tube-wave-artery", {}},
      {"channel-manufactured", {}},
      {"tube-manufactured-st-venant-kirchhoff", {}},
      {"channel-peristaltic", {}},
      {"tube-peristaltic", {}}};
  std::mt19937 random(2025);  // NOLINT(cert-msc32-c,cert-msc51-cpp): the test must repeat.
  for (const auto& [name, overrides] : cases) {
    SCOPED_TRACE(name);
    const LoadedCase loaded = loaded_case(test_case(name, overrides));
    int judged = 0;
    for (const int count : {12, 12, 12, 12, 12, 12, 1000, 1000}) {
      for (const Quantity quantity :
           {Quantity::fluid_velocity, Quantity::fluid_pressure, Quantity::solid_displacement})
        judged += expect_right_norms(loaded.model(), quantity, count, random) ? 1 : 0;
    }
    EXPECT_GE(judged, 8);
  }
}

}  // namespace
}  // namespace fsi_analytic
