#include "diagnosis/reach.hpp"

#include <algorithm>
#include <cstring>
#include <map>
#include <numbers>

#include "diagnosis/residual_table.hpp"
#include "mesh/element/quadrature.hpp"
#include "solution/parameters.hpp"
#include "support/text.hpp"

namespace fsi_analytic {
namespace {

/// Gauss points in a plane through the axis, with their volumes.
std::pair<std::vector<Vec3>, std::vector<double>> meridian_rule(const Model& model, Region region,
                                                                const RegionSpan& span) {
  static const Rule along = gauss_rule(Shape::line, 24);
  static const Rule across = gauss_rule(Shape::line, 5);
  const Geometry& geometry = model.parameters.geometry;
  const bool has_layers = !model.parameters.manufactured;
  const std::vector<double> edges = resolving_distances(*model.family, region, geometry.inner,
                                                        geometry.outer, has_layers ? 6 : 2);
  std::pair<std::vector<Vec3>, std::vector<double>> rule;
  for (std::size_t i = 1; i < edges.size(); ++i) {
    for (std::size_t a = 0; a < across.points.size(); ++a) {
      const double s = std::lerp(edges[i - 1], edges[i], across.points[a][0]);
      const double width =
          across.weights[a] * (edges[i] - edges[i - 1]) * (model.placement.tube ? s : 1);
      for (std::size_t b = 0; b < along.points.size(); ++b) {
        rule.first.push_back(model.placement.point(s, span.along.high * along.points[b][0]));
        rule.second.push_back(width * along.weights[b]);
      }
    }
  }
  return rule;
}

/// Returns the exact fields at some undeformed points. Only a term's size matters here, so the
/// velocity of the fluid's mesh is a difference.
std::vector<LocalFields> exact_fields(const Model& model, Region region,
                                      const std::vector<Vec3>& points, double time) {
  const auto values_of = [&](Field field, double when) {
    std::vector<double> values(points.size() * components(field));
    model.at(region, when, {.stress_form = StressForm::b_minus_i})->evaluate(field, points, values);
    return values;
  };
  std::vector<LocalFields> fields(points.size(), {&model.parameters});
  const auto set = [&]<class Value>(Value LocalFields::*member, Field field, double when) {
    const std::vector<double> values = values_of(field, when);
    for (std::size_t i = 0; i < points.size(); ++i) {
      Value value;
      std::memcpy(static_cast<void*>(&value), &values[i * components(field)], sizeof value);
      fields[i].*member = LocalFrame(model.placement, points[i]).of(value);
    }
  };
  const double moment = 1e-6 * model.family->period();
  set(&LocalFields::u, Field::displacement, time);
  set(&LocalFields::h, Field::displacement_gradient, time);
  set(&LocalFields::w, Field::displacement, time + moment);
  set(&LocalFields::grad_w, Field::displacement_gradient, time + moment);
  set(&LocalFields::v, Field::velocity, time);
  set(&LocalFields::grad_v, Field::velocity_gradient, time);
  set(&LocalFields::rate, Field::acceleration, time);
  set(&LocalFields::grad_p, Field::pressure_gradient, time);
  const std::vector<double> pressures = values_of(Field::pressure, time);
  for (std::size_t i = 0; i < points.size(); ++i) {
    LocalFields& x = fields[i];
    x.p = pressures[i];
    x.w = (x.w - x.u) / moment;
    x.grad_w = scaled(1 / moment, x.grad_w - x.h);
    x.complete();
    // The exact acceleration follows a particle, and `rate` a point of the mesh.
    if (region == Region::fluid) x.rate = x.rate - advection(x, x.l);
  }
  return fields;
}

void add_region(WeakForm& form, const Model& model, Region region, const RegionSpan& span,
                double time, double dt) {
  const auto [points, volumes] = meridian_rule(model, region, span);
  const std::vector<LocalFields> now = exact_fields(model, region, points, time);
  const std::vector<LocalFields> before = exact_fields(model, region, points, time - dt);
  std::vector<PointState> states;
  states.reserve(points.size());
  for (std::size_t i = 0; i < points.size(); ++i)
    states.push_back(
        {now[i], region, {model.placement, points[i]}, volumes[i], dt, before[i], now[i]});
  set_body_forces(model, time, points, states);
  for (const PointState& state : states) form.add(state);
}

ResidualTable exact_table(const Model& model, const std::vector<double>& times) {
  const Geometry& geometry = model.parameters.geometry;
  // A stretch that the test functions' modes resolve stands for the whole.
  const Range along{0,
                    std::min(geometry.length, TestFunctions::modes * std::numbers::pi /
                                                  model.family->wavenumbers(Region::fluid).along)};
  const RegionSpans spans{
      {{along, {0, geometry.inner}}, {along, {geometry.inner, geometry.outer}}}};
  ResidualTable table(
      model.parameters,
      {model,
       spans,
       {Equation::fluid_momentum, Equation::fluid_continuity, Equation::solid_momentum,
        Equation::solid_volume, Equation::interface_motion, Equation::interface_load}},
      true);
  const double dt = times.size() > 1 ? times[1] - times[0] : 0;
  for (const double share : {0.29, 0.57, 0.73, 1.0}) {
    WeakForm form = table.form(0);
    for (const Region region : both_regions)
      add_region(form, model, region, spans[slot(region)],
                 std::lerp(times.front(), times.back(), share), dt);
    table.add_instant(form);
  }
  return table;
}

/// A case with formulas has their constants as further terms.
std::vector<std::string> names_in(const Parameters& parameters) {
  std::vector<std::string> names = term_names();
  for (const Fault& fault : formula_faults(parameters)) add_to(names, {fault.name});
  return names;
}

}  // namespace

const std::vector<std::string>& term_names() {
  static const std::vector<std::string> names = [] {
    std::vector<std::string> all;
    for (const Solid& solid : {Solid{.law = Law::st_venant_kirchhoff, .poisson_ratio = 0.3},
                               Solid{.law = Law::neo_hookean}}) {
      Parameters parameters;
      parameters.solid = solid;
      parameters.manufactured.emplace();
      for (const Fault& fault : possible_faults(parameters)) add_to(all, {fault.name});
    }
    const auto group = [](const std::string& name) {
      return std::string_view("fsi").find(name[0]);
    };  // fluid, solid, interface
    std::ranges::stable_sort(all, {}, group);
    return all;
  }();
  return names;
}

std::vector<TermSize> term_sizes(const Model& model, const std::vector<double>& times) {
  const ResidualTable table = exact_table(model, times);
  std::vector<double> shares(table.faults.size());
  for (Eigen::Index i = 0; i < std::ssize(shares); ++i) {
    for (const Equation equation : table.functions.equations)
      shares[i] = std::max(shares[i], table.share_of(equation, table.fault_changes.col(i)));
  }
  std::map<std::string, double> by_name = strength_by_name(table.faults, shares);
  std::vector<TermSize> sizes;
  for (const std::string& name : names_in(model.parameters)) sizes.push_back({name, by_name[name]});
  return sizes;
}

std::vector<std::string> untested_terms(const std::vector<TermSize>& sizes) {
  std::vector<std::string> names;
  for (const TermSize& term : sizes) {
    if (!term.is_exercised()) names.push_back(term.name);
  }
  return names;
}

std::vector<std::string> terms_other_than(const std::vector<std::string>& covered,
                                          const Parameters& parameters) {
  std::vector<std::string> names = names_in(parameters);
  std::erase_if(names,
                [&](const std::string& name) { return std::ranges::count(covered, name) > 0; });
  return names;
}

std::string describe_untested(const std::vector<std::string>& untested,
                              const Parameters& parameters) {
  std::vector<std::string> constants;
  std::vector<std::string> terms;
  for (const std::string& name : untested)
    (contains(name, ".constants.") ? constants : terms).push_back(name);
  std::vector<std::string> parts;
  if (!constants.empty())
    parts.push_back(join(constants) + ", which may take a larger amplitude or finer levels");
  if (terms.empty()) return join(parts);
  const std::string family =
      parameters.dimension == 2 ? "channel-manufactured" : "tube-manufactured";
  std::vector<std::string> presets;
  const auto incompressible = std::ranges::count(terms, "solid.volume.linearised");
  if (std::ssize(terms) > incompressible) presets.push_back(family);
  if (incompressible > 0) presets.push_back(family + "-neo-hookean");
  parts.push_back(fmt::format("{}; with both regions and fine levels, the preset {} can",
                              join(terms), join(presets, " or ")));
  return join(parts, "; nor ");
}

}  // namespace fsi_analytic
