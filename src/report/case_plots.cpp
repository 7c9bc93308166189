#include "report/case_plots.hpp"

#include <fmt/ranges.h>
#include <numeric>

#include "report/case_facts.hpp"
#include "report/chart.hpp"
#include "report/domain_picture.hpp"
#include "report/page.hpp"
#include "solution/parameters.hpp"
#include "support/names.hpp"

namespace fsi_analytic {
namespace {

constexpr std::string_view animation_script =
#include "animation.js.inc"
    ;

constexpr std::string_view player_script =
#include "player.js.inc"
    ;

/// The shortest time after which the fields repeat.
double cycle_of(const Family& family) {
  int common = 0;
  if (const auto spectrum = family.spectrum(Region::fluid, Field::velocity, Frame::reference, 1)) {
    for (const int n : spectrum->harmonics) common = std::gcd(common, n);
  }
  return family.period() / std::max(common, 1);
}

/// Axial components halfway along, and the charts of them.
class Profiles {
 public:
  Profiles(const Solution& solution, int phases)
      : solution_(solution),
        parameters_(solution.parameters()),
        placement_(solution.model().placement),
        family_(*solution.model().family),
        phases_(phases) {}

  [[nodiscard]] Vec3 point(double s) const {
    return placement_.point(s, parameters_.geometry.length / 2);
  }
  [[nodiscard]] double velocity(Region region, double s, double t) const {
    return dot(solution_.region(region).velocity(point(s), t), placement_.axis);
  }
  [[nodiscard]] double displacement(Region region, double s, double t) const {
    return dot(solution_.region(region).displacement(point(s), t), placement_.axis);
  }
  [[nodiscard]] double pressure(Region region, double s, double t) const {
    return solution_.region(region).pressure(point(s), t);
  }
  /// At the outlet the fluid's pressure is zero, so no subtraction drowns a tiny jump in rounding.
  [[nodiscard]] double jump(Region region, double s, double t) const {
    return solution_.region(region).pressure(placement_.point(s, parameters_.geometry.length), t);
  }
  [[nodiscard]] double shear(Region region, double s, double t) const {
    return dot(placement_.axis,
               solution_.region(region).stress(point(s), t) * placement_.transverse);
  }

  [[nodiscard]] std::vector<Chart> charts() const {
    const double inner = parameters_.geometry.inner;
    const double outer = parameters_.geometry.outer;
    const double layer = std::min(inner / 2, 9 / family_.wavenumbers(Region::fluid).decay);
    const Range near{inner - layer, std::min(outer, inner + layer / 3)};
    const bool jumps = is_geometrically_nonlinear(parameters_);
    return {across("Velocity", "Axial velocity", {0, outer}, &Profiles::velocity),
            across("Velocity near the interface", "Axial velocity", near, &Profiles::velocity),
            across("Displacement of the solid", "Axial displacement", {inner, outer},
                   &Profiles::displacement),
            across("Pressure halfway along", "Pressure", {0, outer}, &Profiles::pressure),
            jumps ? across("Pressure jump", "Pressure minus the fluid's",
                           {std::max(0.0, inner - (outer - inner) / 4), outer}, &Profiles::jump)
                  : across("Shear stress (the pressure has no jump)", "Shear stress", {0, outer},
                           &Profiles::shear),
            over_time()};
  }

 private:
  [[nodiscard]] Chart across(std::string title, std::string label, Range span,
                             double (Profiles::*value)(Region, double, double) const) const {
    Chart chart{std::move(title), placement_.tube ? "Radius r" : "Distance y from the mid-plane",
                std::move(label)};
    chart.band = {{parameters_.geometry.inner, parameters_.geometry.outer}, "solid"};
    for (int k = 0; k < phases_; ++k) {
      const double time = cycle_of(family_) * k / phases_;
      // Phases t and T - t often coincide, and dashes let both show.
      Line& line = chart.lines.emplace_back(Line{fmt::format("t = {:.3g}", time),
                                                 {},
                                                 static_cast<std::size_t>(k),
                                                 2 * k >= phases_ && phases_ > 1});
      for (const Region region : both_regions) {
        if (region == Region::fluid && span.low >= parameters_.geometry.inner) continue;
        for (const double s :
             resolving_distances(family_, region, parameters_.geometry.inner, span.high, 120)) {
          if (s >= span.low) line.points.push_back({s, (this->*value)(region, s, time)});
        }
      }
    }
    return chart;
  }

  [[nodiscard]] Chart over_time() const {
    Chart chart{"Pressure over time", "Time t", "Pressure"};
    const int samples = std::clamp(40 * family_.highest_harmonic(), 160, 2000);
    for (const Region region : both_regions) {
      if (region == Region::solid && !is_geometrically_nonlinear(parameters_)) continue;
      for (const std::size_t place : {0, 1, 2}) {
        const Vec3 x =
            placement_.point(parameters_.geometry.inner,
                             parameters_.geometry.length * static_cast<double>(place) / 2);
        Line& line = chart.lines.emplace_back(
            Line{fmt::format("{} {}", name(region), std::array{"inlet", "middle", "outlet"}[place]),
                 {},
                 place + 3 * slot(region),
                 region == Region::solid});
        for (int i = 0; i <= samples; ++i) {
          const double time = family_.period() * i / samples;
          line.points.push_back({time, solution_.region(region).pressure(x, time)});
        }
      }
    }
    return chart;
  }

  const Solution& solution_;
  const Parameters& parameters_;
  const Placement& placement_;
  const Family& family_;
  int phases_;
};

double five_digits(double value) {
  return std::stod(fmt::format("{:.5g}", std::abs(value) < 1e-300 ? 0 : value));
}

/// What animation.js draws.
Json animation_data(const Solution& solution, const Profiles& profiles) {
  const Family& family = *solution.model().family;
  const Geometry& geometry = solution.parameters().geometry;
  const auto fluid = resolving_distances(family, Region::fluid, geometry.inner, geometry.outer, 50);
  const auto solid = resolving_distances(family, Region::solid, geometry.inner, geometry.outer, 40);
  Json data{{"length", geometry.length},
            {"inner", geometry.inner},
            {"outer", geometry.outer},
            {"fluid", fluid},
            {"solid", solid}};
  const int frames = std::clamp(24 * family.highest_harmonic(), 96, 480);
  for (int k = 0; k < frames; ++k) {
    const double time = cycle_of(family) * k / frames;
    Json frame{{"time", five_digits(time)},
               {"inletPressure", five_digits(2 * profiles.pressure(Region::fluid, 0, time))}};
    for (const double s : fluid)
      frame["velocity"].push_back(five_digits(profiles.velocity(Region::fluid, s, time)));
    for (const double s : solid)
      frame["displacement"].push_back(five_digits(profiles.displacement(Region::solid, s, time)));
    data["frames"].push_back(std::move(frame));
  }
  return data;
}

bool varies_along(const Solution& solution) {
  return solution.model().family->wavenumbers(Region::fluid).along > 0;
}

std::string moved_to(double x, double y, const std::string& content) {
  return fmt::format("<g transform=\"translate({} {})\">\n{}</g>\n", x, y, content);
}

std::string domain_svg(const Model& model, int phases) {
  const DomainPicture picture(model);
  const int columns = std::min(phases, 2);
  const int rows = (phases + columns - 1) / columns;
  std::string content = picture.key();
  for (int k = 0; k < phases; ++k) {
    const int row = k / columns;
    // One phase alone is the middle of the period, since a case may start from rest.
    content +=
        moved_to(DomainPicture::width * (k % columns),
                 DomainPicture::key_height + DomainPicture::height * row,
                 picture.draw(model.family->period() * (phases == 1 ? 0.5 : 1.0 * k / phases)));
  }
  return svg_element(DomainPicture::width * columns,
                     DomainPicture::key_height + DomainPicture::height * rows, content);
}

struct Animation {
  std::string view;
  std::string script;
};

/// Every frame is in the page, and one is shown.
Animation domain_animation(const Model& model) {
  constexpr int frames = 32;
  const DomainPicture picture(model);
  std::string content;
  std::vector<double> times;
  for (int k = 0; k < frames; ++k) {
    times.push_back(model.family->period() * k / frames);
    content += fmt::format("<g class=\"frame\" style=\"display: none\">{}</g>\n",
                           picture.draw(times.back()));
  }
  return {"<div id=\"view\">" +
              svg_element(DomainPicture::width, DomainPicture::height + DomainPicture::key_height,
                          content + moved_to(0, DomainPicture::height, picture.key())) +
              "</div>",
          fmt::format(R"(const frames = document.querySelectorAll(".frame");
makePlayer([{:.5g}], 100, (shown) => frames.forEach((frame, i) => frame.style.display = i === shown ? "" : "none"));
)",
                      fmt::join(times, ", "))};
}

Animation profile_animation(const Solution& solution) {
  return {R"(<canvas id="view" width="1720" height="800" style="width: 860px"></canvas>)",
          fmt::format("const data = {};\n{}",
                      animation_data(solution, Profiles(solution, 1)).dump(), animation_script)};
}

}  // namespace

std::string case_svg(const Solution& solution, int phases) {
  if (varies_along(solution)) return domain_svg(solution.model(), phases);
  return render_charts(Profiles(solution, phases).charts(), 2);
}

std::string case_html(const Solution& solution, int phases, const std::string& title) {
  const Animation animation =
      varies_along(solution) ? domain_animation(solution.model()) : profile_animation(solution);
  const std::string body =
      fmt::format(R"(<p>Exact solution: {}.</p>
<h2>Animation</h2>
{}
<p><button id="play" style="width: 5em">Play</button>
<input id="slider" type="range" value="0" aria-label="Time" style="width: 60%; vertical-align: middle">
<output id="time"></output></p>
<p id="caption"></p>
<h2>Scales</h2>
{}<h2>{}</h2>
{}<script>
{}{}</script>
)",
                  summarise(solution.parameters()), animation.view,
                  scales_table(case_scales(solution.model()), solution.parameters()).html(),
                  varies_along(solution) ? "Phases" : "Profiles", case_svg(solution, phases),
                  player_script, animation.script);
  return html_page(title, body);
}

}  // namespace fsi_analytic
