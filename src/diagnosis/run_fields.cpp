#include "diagnosis/run_fields.hpp"

#include <algorithm>
#include <set>

#include "solution/parameters.hpp"

namespace fsi_analytic {
namespace {

/// Polygons and polyhedra have no shape functions, so their nodes' mean stands for them.
bool counts_by_cell(const DiscreteFields& discrete, const FieldValues& field) {
  return field.on_cells || discrete.subdomain->split.has_value();
}

void append_means(std::vector<double>& means, const Mesh& mesh, const FieldValues& field) {
  const std::size_t width = traits(field.quantity).components;
  for (Index cell = 0; cell < mesh.cell_count(); ++cell) {
    const auto corners = mesh.corners(cell);
    for (std::size_t k = 0; k < width; ++k) {
      double& mean = means.emplace_back();
      for (const Index node : corners)
        mean += field.values[node * width + k] / static_cast<double>(corners.size());
    }
  }
}

std::vector<Vec3> displaced(const Model& model, std::vector<Vec3> points, double time, Frame from) {
  std::vector<Vec3> moves(points.size());
  model.at(Region::fluid, time, {.frame = from})
      ->evaluate(Field::displacement, points, flat(moves));
  for (std::size_t i = 0; i < points.size(); ++i)
    points[i] += (from == Frame::reference ? 1 : -1) * moves[i];
  return points;
}

}  // namespace

RunFields::RunFields(const Measurement& measurement) : result_(measurement.run.get()) {
  const Run& result = *result_;
  std::map<double, std::vector<CountedStep>> by_time;
  std::set<std::size_t> wanted;
  for (const auto& [quantity, errors] : measurement.report.errors) {
    if (traits(quantity).support != Support::interface && !traits(quantity).is_derived)
      wanted.insert(result.quantities().at(quantity).series);
  }
  for (const CountedStep& step : measurement.steps) {
    if (wanted.contains(step.series)) by_time[step.time].push_back(step);
  }
  for (auto& [time, steps] : by_time) {
    if (steps.size() < wanted.size()) continue;
    times_.push_back(time + result.options.shift);
    steps_.push_back(std::move(steps));
  }
  if (steps_.empty()) return;
  for (const CountedStep& step : steps_[0]) {
    const Snapshot snapshot = result.read(step.series, step.step);
    topologies_[step.series] = snapshot.mesh->topology;
    add_samplers(snapshot);
  }
}

void RunFields::add_samplers(const Snapshot& snapshot) {
  const Model& model = result_->model();
  std::map<Quantity, std::pair<Mesh, bool>> meshes;
  for (const DiscreteFields& discrete : snapshot.parts) {
    const Support support = discrete.subdomain->support;
    if (support == Support::interface) continue;
    Mesh mesh = discrete.subdomain->mesh;
    if (support == Support::solid) {
      mesh.points = discrete.points;
    } else if (result_->options.frames[slot(Region::fluid)] == Frame::current) {
      // Beside a wall, the fluid's ends must be where the wall's are.
      const bool has_wall = result_->quantities().contains(Quantity::solid_displacement);
      mesh.points = has_wall && is_geometrically_nonlinear(model.parameters)
                        ? displaced(model, discrete.points, discrete.time, Frame::current)
                        : discrete.points;
    }
    for (const FieldValues& field : discrete.fields) {
      if (traits(field.quantity).is_derived) continue;
      append(meshes[field.quantity].first, mesh);
      meshes[field.quantity].second |= counts_by_cell(discrete, field);
    }
  }
  for (auto& [quantity, entry] : meshes)
    samplers_.try_emplace(quantity, std::move(entry.first), entry.second);
}

std::vector<Vec3> RunFields::positions_now(const DiscreteFields& discrete) const {
  const Model& model = result_->model();
  const bool moves_as_ours = discrete.subdomain->support == Support::fluid &&
                             is_geometrically_nonlinear(model.parameters) &&
                             discrete.conventions.frame == Frame::reference;
  return moves_as_ours ? displaced(model, discrete.points, discrete.time, Frame::reference)
                       : discrete.points;
}

std::optional<RunInstant> RunFields::read(std::size_t instant) const {
  RunInstant whole{times_[instant], {}};
  for (const CountedStep& step : steps_[instant]) {
    Snapshot snapshot = result_->read(step.series, step.step);
    if (snapshot.mesh->topology != topologies_.at(step.series)) return std::nullopt;
    for (DiscreteFields& discrete : snapshot.parts) {
      if (discrete.subdomain->support == Support::interface) continue;
      discrete.points = positions_now(discrete);
      for (const FieldValues& field : discrete.fields) {
        if (traits(field.quantity).is_derived) continue;
        WholeField& joined = whole.fields[field.quantity];
        const bool by_cell = sampler(field.quantity).on_cells();
        if (by_cell && !field.on_cells) {
          append_means(joined.values, discrete.subdomain->mesh, field);
        } else {
          joined.values.insert(joined.values.end(), field.values.begin(), field.values.end());
        }
        std::ranges::copy(by_cell ? centroids_of(measure_cells(discrete)) : discrete.points,
                          std::back_inserter(joined.sites));
      }
    }
  }
  return whole;
}

RegionSpan RunFields::span(Quantity quantity) const {
  const Placement& placement = result_->model().placement;
  const Mesh& mesh = sampler(quantity).mesh();
  RegionSpan span;
  for (const Vec3& point : mesh.points) {
    span.along.add(placement.axial(point));
    span.across.add(placement.distance(point));
  }
  // The axis may pass through the cells, and no node need lie on it.
  Range diameters;
  for (Index cell = 0; cell < mesh.cell_count(); ++cell)
    diameters.add(span_of(mesh, cell, placement).width);
  if (traits(quantity).support == Support::fluid && span.across.low <= diameters.high)
    span.across.low = 0;
  return span;
}

}  // namespace fsi_analytic
