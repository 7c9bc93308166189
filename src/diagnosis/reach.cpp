#include "diagnosis/reach.hpp"

#include <algorithm>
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

PointState exact_state(const Model& model, Region region, const PointBlock& exact, std::size_t i) {
  const Meridian place(model.placement, exact.point(i));
  const auto vector = [&](Field field) { return place.of(vector_in(exact, field, i)); };
  PointState state{.parameters = &model.parameters,
                   .region = region,
                   .place = place,
                   .volume = 0,
                   .h = place.of(tensor_in(exact, Field::displacement_gradient, i)),
                   .v = vector(Field::velocity),
                   .grad_v = place.of(tensor_in(exact, Field::velocity_gradient, i)),
                   .rate = vector(Field::acceleration),
                   .p = exact[Field::pressure][0][i],
                   .grad_p = vector(Field::pressure_gradient),
                   .body_force = vector(Field::body_force)};
  state.complete();
  return state;
}

void add_region(WeakForm& form, const Model& model, Region region, const RegionSpan& span,
                double time, double dt) {
  const auto [points, volumes] = meridian_rule(model, region, span);
  const Conventions conventions{.stress_form = StressForm::b_minus_i};
  std::vector<PointState> states;
  PointBlock block;
  for (std::size_t first = 0; first < points.size(); first += PointBlock::capacity) {
    block.set_points(
        std::span(points).subspan(first, std::min(PointBlock::capacity, points.size() - first)));
    model.at(region, time, conventions)
        ->fill({Field::displacement_gradient, Field::velocity, Field::velocity_gradient,
                Field::acceleration, Field::pressure, Field::pressure_gradient, Field::body_force},
               block);
    for (std::size_t i = 0; i < block.count; ++i)
      states.push_back(exact_state(model, region, block, i));
  }
  set_lags(model, time, dt, points, states);

  // Only a term's size matters here, so the mesh's velocity may be a difference.
  const double moment = 1e-6 * model.family->period();
  std::array<std::vector<Vec3>, 2> moves{points, points};
  for (const int side : {0, 1})
    model.at(region, time + side * moment)
        ->evaluate(Field::displacement, points, flat(moves[side]));
  for (std::size_t i = 0; i < states.size(); ++i) {
    PointState& state = states[i];
    state.volume = volumes[i];
    if (region == Region::fluid) {
      state.w = state.place.of((moves[1][i] - moves[0][i]) / moment);
      state.rate = state.rate - advection(state, state.l);
    }
    form.add(state);
  }
}

ResidualTable exact_table(const Model& model, double dt) {
  const Geometry& geometry = model.parameters.geometry;
  // A stretch that the test functions' modes resolve stands for the whole.
  const Range along{0,
                    std::min(geometry.length, WeakForm::modes * std::numbers::pi /
                                                  model.family->wavenumbers(Region::fluid).along)};
  const std::array<RegionSpan, 2> spans{
      {{along, {0, geometry.inner}}, {along, {geometry.inner, geometry.outer}}}};
  ResidualTable table(model.parameters);
  for (const double phase : {0.29, 0.41, 0.57, 0.73}) {
    WeakForm form(model, spans, table.integrands);
    for (const Region region : both_regions)
      add_region(form, model, region, spans[slot(region)], phase * model.family->period(), dt);
    table.add_instant(form.integrals());
  }
  return table;
}

}  // namespace

const std::vector<std::string>& term_names() {
  static const std::vector<std::string> names = [] {
    std::vector<std::string> all;
    for (const Solid& solid : {Solid{.law = Law::st_venant_kirchhoff, .poisson_ratio = 0.3},
                               Solid{.law = Law::neo_hookean}}) {
      for (const Fault& fault : possible_faults({.solid = solid, .manufactured = Manufactured{}}))
        add_to(all, {fault.name});
    }
    const auto group = [](const std::string& name) {
      return std::string_view("fsi").find(name[0]);
    };  // fluid, solid, interface
    std::ranges::stable_sort(all, {}, group);
    return all;
  }();
  return names;
}

std::vector<TermSize> term_sizes(const Model& model, double dt, std::array<bool, 2> measured) {
  const ResidualTable table = exact_table(model, dt);
  const auto [fluid, solid] = measured;
  const std::array<bool, equation_count> counts{fluid, fluid,          solid,
                                                solid, fluid && solid, fluid && solid};
  std::vector<TermSize> sizes;
  for (const std::string& name : term_names()) sizes.push_back({name, 0});
  for (std::size_t i = 0; i < table.faults.size(); ++i) {
    double& size = std::ranges::find(sizes, table.faults[i].name, &TermSize::name)->size;
    for (std::size_t equation = 0; equation < equation_count; ++equation) {
      const auto size_of = [&](const Eigen::VectorXd& column) {
        return ResidualTable::size_in(static_cast<Equation>(equation), column);
      };
      if (counts[equation])
        size = std::fmax(
            size, size_of(table.changes.col(static_cast<Eigen::Index>(i))) / size_of(table.scale));
    }
  }
  return sizes;
}

std::vector<std::string> untested_terms(const std::vector<TermSize>& sizes) {
  std::vector<std::string> names;
  for (const TermSize& term : sizes) {
    if (!term.is_exercised()) names.push_back(term.name);
  }
  return names;
}

std::vector<std::string> untested_terms(const Model& model, const ErrorReport& run) {
  std::array<bool, 2> measured{};
  for (const auto& [quantity, errors] : run.errors) {
    if (traits(quantity).support != Support::interface)
      measured[slot(traits(quantity).region())] = true;
  }
  return untested_terms(term_sizes(model, std::isnan(run.dt) ? 0 : run.dt, measured));
}

std::string describe_untested(const std::vector<std::string>& untested,
                              const Parameters& parameters) {
  if (untested.empty()) return "";
  const std::string family =
      parameters.dimension == 2 ? "channel-manufactured" : "tube-manufactured";
  std::vector<std::string> presets;
  const auto incompressible = std::ranges::count(untested, "solid.volume.linearised");
  if (std::ssize(untested) > incompressible) presets.push_back(family);
  if (incompressible > 0) presets.push_back(family + "-neo-hookean");
  return fmt::format("{}; with both regions, the preset {} can", join(untested),
                     join(presets, " or "));
}

}  // namespace fsi_analytic
