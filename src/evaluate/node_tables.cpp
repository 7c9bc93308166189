#include "evaluate/node_tables.hpp"

#include "formats/number_text.hpp"

namespace fsi_analytic {
namespace {

constexpr std::size_t rows_at_once = 1024;

std::string state_columns() {
  return column_names("velocity", 3) + column_names("displacement", 3) + ",pressure";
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

  void append_to(std::string& text, std::size_t i) const {
    const auto [vx, vy, vz] = velocity_[i];
    const auto [ux, uy, uz] = displacement_[i];
    append_numbers(text, std::array{vx, vy, vz, ux, uy, uz, pressure_[i]});
  }

 private:
  std::vector<Vec3> velocity_;
  std::vector<Vec3> displacement_;
  std::vector<double> pressure_;
};

/// By Nanson's formula the deformed normal is along F⁻ᵀ N. Undeformed coordinates give F, and
/// deformed ones its inverse.
void append_deformed(std::string& text, const RegionSolution& solution, Frame frame,
                     const Vec3& point, const Vec3& normal, double time) {
  const Tensor gradient = solution.displacement_gradient(point, time);
  std::array<Vec3, 3> columns{};
  for (std::size_t k = 0; k < 3; ++k) {
    columns[k] =
        (frame == Frame::reference ? 1 : -1) * Vec3{gradient[k], gradient[3 + k], gradient[6 + k]};
    columns[k][k] += 1;
  }
  Vec3 deformed{};
  for (std::size_t k = 0; k < 3; ++k) {
    if (frame == Frame::reference) {
      deformed += normal[k] * cross(columns[(k + 1) % 3], columns[(k + 2) % 3]);
    } else {
      deformed[k] = dot(columns[k], normal);
    }
  }
  append_numbers(text, unit(deformed) + Vec3{});
  append_numbers(text, solution.stress(point, time) * unit(deformed) + Vec3{});
}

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
  file.write("node_id,x,y,z" + state_columns() + "\n");
  std::string text;
  for (std::size_t first = 0; first < mesh.points.size(); first += rows_at_once) {
    const auto points = rows_from(mesh.points, first);
    const States states(solution, points, time);
    text.clear();
    for (std::size_t i = 0; i < points.size(); ++i) {
      text += fmt::format_int(mesh.node_ids[first + i]).c_str();
      append_numbers(text, points[i]);
      states.append_to(text, i);
      text += '\n';
    }
    file.write(text);
  }
}

void write_boundary_table(Sink& file, const Mesh& mesh, const Boundary& boundary,
                          const Model& model, const RegionSolution& solution, Frame frame,
                          std::span<const double> times) {
  file.write("time,node_id,x,y,z" + column_names("normal", 3) + column_names("traction", 3) +
             state_columns());
  if (model.interface_moves())
    file.write(column_names("deformed_normal", 3) + column_names("cauchy_traction", 3));
  file.write("\n");
  const BoundaryPoints nodes(mesh, boundary, model.placement);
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
        states.append_to(text, i);
        if (model.interface_moves())
          append_deformed(text, solution, frame, points[i], nodes.normals[first + i], time);
        text += '\n';
      }
      file.write(text);
    }
  }
}

}  // namespace fsi_analytic
