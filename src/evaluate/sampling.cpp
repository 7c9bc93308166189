#include "evaluate/sampling.hpp"

#include "domain/outline.hpp"
#include "evaluate/node_tables.hpp"
#include "formats/number_text.hpp"
#include "solution/parameters.hpp"
#include "support/names.hpp"

namespace fsi_analytic {
namespace {

struct SampleRow {
  std::size_t point;
  Region region;
};

void require_in_domain(const Outline& outline, const Vec3& point) {
  const Geometry& geometry = outline.geometry();
  const double z = outline.axial(point);
  const double s = outline.distance(point);
  const double slack = 0.01 * geometry.length + outline.axial_slack;
  if (z < -slack || z > geometry.length + slack ||
      s > geometry.outer +
              std::min(facet_allowance(geometry.outer), geometry.outer - geometry.inner)) {
    refuse(
        "it is outside the case's domain: {:.6g} along the axis and {:.6g} from it, where length "
        "is {} and outer is {}. Check the units (--scale) and geometry.axis",
        z, s, geometry.length, geometry.outer);
  }
}

std::vector<Region> regions_at(const Outline& outline, const Vec3& point,
                               std::optional<Region> named) {
  const Geometry& geometry = outline.geometry();
  const double distance = outline.distance(point);
  const double beyond = distance - geometry.inner;
  if (named && (named == Region::fluid ? beyond : -beyond) > 4 * facet_allowance(geometry.inner)) {
    refuse("it is not in the {}: it is {:.6g} from the axis, and geometry.inner is {}",
           name(*named), distance, geometry.inner);
  }
  std::vector<Region> regions{named.value_or(beyond < 0 ? Region::fluid : Region::solid)};
  if (!named && std::abs(beyond) <= point_tolerance(geometry))
    regions = {Region::fluid, Region::solid};
  for (const Region region : regions) outline.model().require_within_reach(region, distance);
  return regions;
}

/// Deformed points may be in one region at one time, and in the other at the next.
std::vector<SampleRow> sample_rows(const Model& model, const PointList& list,
                                   const SampleOptions& options, double time) {
  if (model.placement.tube && !list.has_z)
    refuse("the points have no z column, and the case is three-dimensional");
  const bool in_xy_plane = !model.placement.tube && std::abs(model.placement.binormal[2]) == 1;
  if (!list.normals.empty() && !list.has_normal_z && !in_xy_plane)
    refuse("the normals have no normal_z column, which {} needs",
           model.placement.tube ? "a tube" : "a channel outside the xy-plane");
  std::vector<SampleRow> rows;
  for (std::size_t i = 0; i < list.points.size(); ++i) {
    const Vec3& point = list.points[i];
    const Outline outline(model, options.conventions.frame,
                          list.times.empty() ? time : list.times[i]);
    const auto named = list.regions.empty() || !list.regions[i] ? options.region : list.regions[i];
    concerning(fmt::format("point {} at ({}, {}, {})", list.ids[i], point[0], point[1], point[2]),
               [&] {
                 require_in_domain(outline, point);
                 for (const Region region : regions_at(outline, point, named))
                   rows.push_back({i, region});
               });
  }
  return rows;
}

void append_sample(std::string& text, const RegionSolution& solution, const PointList& list,
                   SampleRow row, const std::vector<Field>& fields, double time,
                   bool with_cauchy_traction) {
  const Vec3& point = list.points[row.point];
  fmt::format_to(std::back_inserter(text), "{},{}", time, list.ids[row.point]);
  append_numbers(text, point);
  text.append(",").append(name(row.region));
  for (const Field field : fields) {
    Tensor room{};
    const auto values = std::span(room).first(components(field));
    solution.evaluate(field, {&point, 1}, time, values);
    append_numbers(text, values);
  }
  if (!list.normals.empty())
    append_numbers(text, solution.traction(point, list.normals[row.point], time));
  if (with_cauchy_traction)
    append_numbers(text, solution.stress(point, time) * list.normals[row.point] + Vec3{});
  text += '\n';
}

}  // namespace

void write_samples(const Solution& solution, const PointList& list, const SampleOptions& options,
                   const std::function<void(std::string_view)>& sink) {
  const bool regions_change = options.conventions.frame == Frame::current &&
                              solution.model().interface_moves() && list.times.empty();
  std::vector<SampleRow> rows;
  for (const double time :
       std::span(options.times).first(regions_change ? options.times.size() : 1))
    rows = sample_rows(solution.model(), list, options, time);
  std::string text = "time,node_id,x,y,z,region";
  for (const Field field : options.fields)
    text += column_names(field_names()[slot(field)], components(field));
  const bool with_cauchy_traction = !list.normals.empty() && solution.model().interface_moves();
  if (!list.normals.empty()) text += column_names("traction", 3);
  if (with_cauchy_traction) text += column_names("cauchy_traction", 3);
  text += '\n';
  const std::array regions{solution.fluid(options.conventions),
                           solution.solid(options.conventions)};
  for (std::size_t step = 0; step < (list.times.empty() ? options.times.size() : 1); ++step) {
    if (regions_change) rows = sample_rows(solution.model(), list, options, options.times[step]);
    for (const SampleRow& row : rows) {
      append_sample(text, regions[slot(row.region)], list, row, options.fields,
                    list.times.empty() ? options.times[step] : list.times[row.point],
                    with_cauchy_traction);
      if (text.size() > 65536) sink(std::exchange(text, ""));
    }
  }
  sink(text);
}

}  // namespace fsi_analytic
