// The files of Temporal_and_spatial_values_file_path, and the VTU of initial values.
#include "evaluate/node_tables.hpp"
#include "export/export.hpp"
#include "formats/number_text.hpp"
#include "formats/vtk/writer.hpp"
#include "solution/parameters.hpp"
#include "support/names.hpp"
#include "support/text.hpp"

namespace fsi_analytic {
namespace {

using History = std::function<Vec3(const Vec3& point, const Vec3& normal, double time)>;

/// The nodes of a boundary, with their 1-based positions in the one file that holds them as ids.
BoundaryPoints numbered_nodes(const ExportSource& source, const RegionMesh& part,
                              const Boundary& boundary) {
  BoundaryPoints nodes(part.mesh, boundary, source.solution.model().placement);
  const auto& files = source.dataset.node_ranges;
  const auto file = std::ranges::find_if(files, [&](const NodeRange& range) {
    return range.holds(part.source_nodes[boundary.nodes.front()]) &&
           range.holds(part.source_nodes[boundary.nodes.back()]);
  });
  if (file == files.end())
    refuse("{} lies in several files, but svMultiPhysics numbers its nodes within one",
           boundary.name());
  for (std::size_t i = 0; i < nodes.ids.size(); ++i)
    nodes.ids[i] = part.source_nodes[boundary.nodes[i]] - file->first + 1;
  return nodes;
}

void write_histories(Sink& file, const BoundaryPoints& nodes, std::size_t dimension,
                     const std::vector<double>& times, const History& history) {
  file.print("{} {} {}\n", dimension, times.size(), nodes.ids.size());
  for (const double time : times) file.print("{}\n", time);
  std::string row;
  for (std::size_t i = 0; i < nodes.ids.size(); ++i) {
    file.print("{}\n", nodes.ids[i]);
    for (const double time : times) {
      const Vec3 value = history(nodes.points[i], nodes.normals[i], time);
      row.clear();
      append_numbers(row, std::span(value).first(dimension), ' ');
      file.print("{}\n", std::string_view(row).substr(1));
    }
  }
}

/// All nodes of one file in their order, even those that no cell uses.
Mesh mesh_of_file(const Mesh& joined, const NodeRange& range) {
  Mesh mesh;
  for (Index node = range.first; range.holds(node); ++node)
    mesh.add_point(joined.points[node], joined.node_ids[node]);
  for (const Index cell : joined.body_cells()) {
    std::vector<Index> nodes(joined.nodes(cell).begin(), joined.nodes(cell).end());
    if (!range.holds(nodes[0])) continue;
    for (Index& node : nodes) node -= range.first;
    mesh.add_cell(joined.types[cell], nodes);
  }
  return mesh;
}

void write_initial_values(Sink& file, const ExportSource& source, const NodeRange& range) {
  const Mesh mesh = mesh_of_file(source.dataset.blocks[0], range);
  const auto at_start = [&](Field field) {
    const std::size_t width = components(field);
    std::vector<double> values(width * mesh.points.size());
    // The fluid comes last, so that a node which both regions share has the fluid's pressure.
    for (auto part = source.domain.regions.rbegin(); part != source.domain.regions.rend(); ++part) {
      const RegionSolution exact = source.solution.region(part->region, source.conventions);
      std::vector<double> own(width * part->mesh.points.size());
      exact.evaluate(field, part->mesh.points, 0, own);
      for (std::size_t i = 0; i < part->source_nodes.size(); ++i) {
        if (const Index node = part->source_nodes[i]; range.holds(node))
          std::copy_n(&own[width * i], width, &values[width * (node - range.first)]);
      }
    }
    return values;
  };
  VtuWriter(mesh, Encoding::zlib)
      .write(file,
             {stored_field({"Velocity", 3, at_start(Field::velocity)}),
              stored_field({"Pressure", 1, at_start(Field::pressure)}),
              stored_field({"Displacement", 3, at_start(Field::displacement)})},
             0.0);
}

void require_usable(const ExportSource& source) {
  const Mesh& mesh = source.dataset.blocks[0];
  const Placement& placement = source.solution.model().placement;
  if (has_body_force(source.description.parameters))
    refuse(
        "export svmultiphysics cannot hold this case's body force; eval writes it on your mesh, "
        "with the boundary data");
  if (source.description.parameters.peristaltic)
    refuse(
        "export svmultiphysics cannot hold the peristaltic solution, which starts deformed; eval "
        "writes it on your mesh, with the boundary data");
  if (const double start = source.description.times.front(); start != 0)
    refuse("time.start is {}, but svMultiPhysics needs 0; shift pressure_gradient.phase instead",
           start);
  if (source.description.times.size() < 2) refuse("svMultiPhysics needs at least two times");
  if (mesh.dimension() < source.description.parameters.dimension)
    refuse("{}: svMultiPhysics numbers the nodes of the volume mesh, so give that", mesh.name);
  if (!mesh.polyhedron_faces.empty()) refuse("{}: svMultiPhysics has no polyhedra", mesh.name);
  if (mesh.dimension() == 2 && !placement.is_channel_in_xy())
    refuse("{}: a 2D mesh for svMultiPhysics must lie in the xy-plane", mesh.name);
}

}  // namespace

Export plan_svmultiphysics(const ExportSource& source) {
  require_usable(source);
  const std::vector<double>& times = source.description.times;
  const auto dimension = static_cast<std::size_t>(source.dataset.blocks[0].dimension());
  Export plan{.advice =
                  "Use      each .dat file as a Temporal_and_spatial_values_file_path, with "
                  "Time_dependence General\n"
                  "         For a Dirichlet condition take the velocity file, in the solid too; "
                  "the solver would "
                  "differentiate a displacement to first order only\n"};
  for (const RegionMesh& part : source.domain.regions) {
    const RegionSolution exact = source.solution.region(part.region, source.conventions);
    const std::map<std::string, History> histories{
        {"velocity", [=](auto x, auto /*normal*/, double t) { return exact.velocity(x, t); }},
        {"displacement",
         [=](auto x, auto /*normal*/, double t) { return exact.displacement(x, t); }},
        {"traction", [=](auto x, auto normal, double t) { return exact.traction(x, normal, t); }}};
    for (const Boundary& boundary : part.boundaries) {
      const BoundaryPoints nodes = numbered_nodes(source, part, boundary);
      for (const auto& [quantity, history] : histories) {
        plan.files.push_back({fmt::format("{}_{}.dat", boundary.name(), quantity),
                              text_bytes(2 * nodes.ids.size() * times.size()),
                              [nodes, dimension, &times, values = history](Sink& file) {
                                write_histories(file, nodes, dimension, times, values);
                              }});
      }
    }
  }
  const auto& ranges = source.dataset.node_ranges;
  for (std::size_t i = 0; i < ranges.size(); ++i) {
    const std::string name =
        ranges.size() == 1 ? "initial.vtu" : fmt::format("initial_{}.vtu", i + 1);
    plan.files.push_back(
        {name, text_bytes(4 * static_cast<std::size_t>(ranges[i].count)),
         [&source, range = ranges[i]](Sink& file) { write_initial_values(file, source, range); }});
    plan.advice += fmt::format("Initial  {} for {}\n", name, ranges[i].file.string());
  }
  const double periods = times.back() / source.solution.model().family->period();
  if (std::abs(periods - std::round(periods)) > 1e-9 * periods) {
    plan.warnings.push_back(fmt::format(
        "svMultiPhysics repeats the data from t = {}, which is not a whole number of periods; end "
        "its run before then",
        times.back()));
  }
  return plan;
}

}  // namespace fsi_analytic
