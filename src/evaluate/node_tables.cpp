#include "evaluate/node_tables.hpp"

#include "formats/number_text.hpp"

namespace fsi_analytic {
namespace {

constexpr std::size_t rows_at_once = 1024;

std::string state_columns() {
  return column_names("velocity", 3) + column_names("displacement", 3) + ",pressure\n";
}

/// Velocity, displacement and pressure at some points: the last columns of both tables.
class States {
 public:
  States(const RegionSolution& solution, std::span<const Vec3> points, double time)
      : velocity_(points.size()), displacement_(points.size()), pressure_(points.size()) {
    solution.evaluate(Field::velocity, points, time, flat(velocity_));
    solution.evaluate(Field::displacement, points, time, flat(displacement_));
    solution.evaluate(Field::pressure, points, time, pressure_);
  }

  void end_row(std::string& text, std::size_t i) const {
    const auto [vx, vy, vz] = velocity_[i];
    const auto [ux, uy, uz] = displacement_[i];
    append_numbers(text, std::array{vx, vy, vz, ux, uy, uz, pressure_[i]});
    text += '\n';
  }

 private:
  std::vector<Vec3> velocity_;
  std::vector<Vec3> displacement_;
  std::vector<double> pressure_;
};

template <class Value>
std::span<const Value> rows_from(const std::vector<Value>& values, std::size_t first) {
  return std::span(values).subspan(first, std::min(rows_at_once, values.size() - first));
}

}  // namespace

std::string column_names(std::string_view field, std::size_t components) {
  constexpr std::string_view axes = "xyz";
  std::string text;
  for (std::size_t i = 0; i < components; ++i) {
    text += fmt::format(",{}", field);
    if (components == 3) text += fmt::format("_{}", axes[i]);
    if (components == 9) text += fmt::format("_{}{}", axes[i / 3], axes[i % 3]);
  }
  return text;
}

BoundaryPoints::BoundaryPoints(const Mesh& mesh, const Boundary& boundary,
                               const Placement& placement) {
  for (const Index node : boundary.nodes) {
    ids.push_back(mesh.node_ids[node]);
    points.push_back(mesh.points[node]);
    normals.push_back(boundary.normal(placement, mesh.points[node]));
  }
}

void write_initial_table(Sink& file, const Mesh& mesh, const RegionSolution& solution,
                         double time) {
  file.write("node_id,x,y,z" + state_columns());
  std::string text;
  for (std::size_t first = 0; first < mesh.points.size(); first += rows_at_once) {
    const auto points = rows_from(mesh.points, first);
    const States states(solution, points, time);
    text.clear();
    for (std::size_t i = 0; i < points.size(); ++i) {
      text += fmt::format_int(mesh.node_ids[first + i]).c_str();
      append_numbers(text, points[i]);
      states.end_row(text, i);
    }
    file.write(text);
  }
}

void write_boundary_table(Sink& file, const Mesh& mesh, const Boundary& boundary,
                          const Placement& placement, const RegionSolution& solution,
                          std::span<const double> times) {
  file.write("time,node_id,x,y,z" + column_names("normal", 3) + column_names("traction", 3) +
             state_columns());
  const BoundaryPoints nodes(mesh, boundary, placement);
  std::vector<std::string> fixed_columns(nodes.ids.size());
  for (std::size_t i = 0; i < fixed_columns.size(); ++i) {
    fixed_columns[i] = fmt::format(",{}", nodes.ids[i]);
    append_numbers(fixed_columns[i], nodes.points[i]);
    append_numbers(fixed_columns[i], nodes.normals[i]);
  }
  std::string text;
  std::vector<Vec3> tractions;
  for (const double time : times) {
    const std::string time_text = fmt::to_string(time);
    for (std::size_t first = 0; first < fixed_columns.size(); first += rows_at_once) {
      const auto points = rows_from(nodes.points, first);
      const States states(solution, points, time);
      tractions.resize(points.size());
      solution.traction(points, rows_from(nodes.normals, first), time, tractions);
      text.clear();
      for (std::size_t i = 0; i < points.size(); ++i) {
        text.append(time_text).append(fixed_columns[first + i]);
        append_numbers(text, tractions[i]);
        states.end_row(text, i);
      }
      file.write(text);
    }
  }
}

}  // namespace fsi_analytic
