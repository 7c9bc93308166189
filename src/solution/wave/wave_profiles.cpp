#include "solution/wave/wave_profiles.hpp"

#include <numbers>
#include <optional>

#include "solution/wave/sweep.hpp"
#include "solution/wide.hpp"
#include "support/errors.hpp"

namespace fsi_analytic {
namespace {

using Quick = std::complex<long double>;  ///< For searches, which need few digits
using StationsByRegion = std::array<WaveStations, 2>;

double omega_of(const Parameters& parameters) {
  return 2 * std::numbers::pi / period_of(parameters);
}

StationsByRegion wave_stations(const Parameters& parameters, std::complex<double> k) {
  // The determinant grows by up to e² with each, and must stay below 1e4932.
  constexpr double most_steps = 5000;
  const double inner = parameters.geometry.inner;
  const double outer = parameters.geometry.outer;
  const double fluid_steps =
      std::max(8.0, std::ceil(wavenumber_across(parameters, Region::fluid, k) * inner));
  // A tube's wall has a singularity at s = 0, which limits a step there.
  const double width = std::min(1 / wavenumber_across(parameters, Region::solid, k), inner / 24);
  const double wall_steps = std::ceil((outer - inner) / width);
  if (!(fluid_steps + wall_steps <= most_steps)) {
    refuse(
        "the wave takes {:.3g} polynomial pieces across the fluid and {:.3g} across the wall, and "
        "the limit is {:g} in all; check the units of the densities, fluid.viscosity and "
        "solid.shear_modulus, or lengthen wave.period and any wave.wavelength",
        fluid_steps, wall_steps, most_steps);
  }
  return {WaveStations{0, inner, inner / fluid_steps, static_cast<int>(fluid_steps)},
          WaveStations{inner, outer, width, static_cast<int>(wall_steps)}};
}

/// Womersley's, for a long wave in an incompressible wall.
std::complex<double> long_wave_estimate(const Parameters& parameters) {
  const double inner = parameters.geometry.inner;
  const double outer = parameters.geometry.outer;
  const double womersley =
      inner * shear_wavenumber(parameters, Region::fluid, omega_of(parameters));
  // 2 I₁(x) / (x I₀(x)) = 1 / (1 + tail), by its continued fraction in x² / 4
  const std::complex<double> quarter(0, womersley * womersley / 4);
  std::complex<double> tail;
  for (int n = 30 + static_cast<int>(std::min(womersley, 1e4)); n >= 2; --n)
    tail = quarter / (static_cast<double>(n) + tail);
  const double inviscid = parameters.solid.shear_modulus / parameters.fluid.density *
                          (outer - inner) * (outer + inner) / (outer * outer);
  return omega_of(parameters) / std::sqrt(inviscid * tail / (1.0 + tail));
}

/// By secants in k², from two values of it. None if they stray far from the first.
template <class Complex, class Function>
std::optional<Complex> secant_root(const Function& f, Complex before, Complex now,
                                   double tolerance) {
  using std::abs;
  const Complex start = before;
  Complex f_before = f(before);
  for (int i = 0; i < 40 && abs(now - start) < 3 * abs(start); ++i) {
    const Complex f_now = f(now);
    const Complex ratio = f_now / f_before;
    const Complex step = (now - before) * ratio / (Complex(1) - ratio);
    before = now;
    f_before = f_now;
    now += step;
    if (abs(step) <= tolerance * abs(now)) return now;
  }
  return std::nullopt;
}

/// The relative distance of k, which may have either sign, from a guess.
long double offset(const Quick& square, const Quick& guess) {
  return std::min(std::abs(std::sqrt(square) / guess - 1.0L),
                  std::abs(std::sqrt(square) / guess + 1.0L));
}

WideComplex pulse_wavenumber(const Parameters& parameters, const StationsByRegion& stations,
                             const Wide& omega) {
  const Quick estimate = long_wave_estimate(parameters);
  const auto radii =
      static_cast<double>(2 * std::numbers::pi / std::abs(estimate) / parameters.geometry.inner);
  constexpr double shortest = 2;  // Shorter waves have many other roots nearby.
  if (radii < shortest)
    refuse(
        "the pulse wave would be only {:.3g} radii long, and must be at least {}; lengthen "
        "wave.period, or force a wave with wave.wavelength",
        radii, shortest);
  // A thin wall that is free to shorten has Moens and Korteweg's speed, which is up to 30% lower.
  const Quick slower = estimate * std::sqrt(2.0L / (1 + parameters.solid.poisson_ratio));
  // In a heavy wall the wave that stretches it can be as slow, so look for several.
  std::vector<Quick> roots;
  const auto without_known_roots = [&](const Quick& square) {
    Quick value =
        Sweep<Quick>(parameters, stations, omega_of(parameters), std::sqrt(square)).determinant();
    for (const Quick& known : roots) value /= square - known;
    return value;
  };
  for (const Quick& guess : {slower, estimate, 1.1L * slower}) {
    if (const auto root =
            secant_root(without_known_roots, guess * guess, 1.01L * guess * guess, 1e-9))
      roots.push_back(*root);
  }
  const auto root = std::ranges::min_element(
      roots, {}, [&](const Quick& square) { return offset(square, estimate); });
  constexpr double farthest = 0.4;
  std::optional<WideComplex> polished;
  if (root != roots.end() && std::min(offset(*root, estimate), offset(*root, slower)) <= farthest) {
    const WideComplex rough(root->real(), root->imag());
    polished = secant_root<WideComplex>(
        [&](const WideComplex& square) {
          return Sweep<WideComplex>(parameters, stations, omega, sqrt(square)).determinant();
        },
        rough, rough * Wide(1 + 1e-12), 1e-17);
  }
  if (!polished) {
    refuse(
        "no free wave lies within {:g}% of the pulse wave's estimate, whose wavelength is {:.3g} "
        "times the radius; lengthen wave.period, or force a wave with wave.wavelength",
        100 * farthest, radii);
  }
  return sqrt(*polished);
}

void require_no_resonance(const Parameters& parameters, const StationsByRegion& stations,
                          long double k) {
  constexpr double change = 1e-9;
  constexpr double most_sensitive = 1e6;  // The rounding of the inputs then costs 1e-10.
  const long double omega = omega_of(parameters);
  const Quick ratio = Sweep<Quick>(parameters, stations, omega * (1 + change), k).determinant() /
                      Sweep<Quick>(parameters, stations, omega, k).determinant();
  if (!(std::abs(ratio - 1.0L) < most_sensitive * change))
    refuse(
        "the wall resonates: a free wave has this period and wavelength, and nearly no damping; "
        "change wave.period or wave.wavelength by a percent");
}

/// Turns the states at a region's stations into polynomials, with more pieces past its edges.
class ProfileMaker {
 public:
  using System = RadialSystem<WideComplex>;

  ProfileMaker(const System& system, const WaveStations& line, bool tube)
      : system_(system), line_(line), tube_(tube) {}

  RegionProfiles make(const System::State* states) {
    constexpr int margin = 12;  // The wall's then ends halfway to the axis at the most.
    const int first = line_.start > 0 ? -margin : 0;
    const int last = line_.steps + margin;
    for (Profile* profile : all()) {
      profile->pieces.resize(last - first + 1);
      profile->scale = 1 / line_.width;
      profile->reach = {std::max(0.0, line_.start + (first - 0.5) * line_.width),
                        line_.start + (last + 0.5) * line_.width};
    }
    System::State state;
    for (int i = 0; i <= last; ++i)
      state = sum_at(add_piece(i, i - first, i < line_.steps ? states[i] : state), Wide(1));
    state = states[0];
    for (int i = 0; i >= first; --i) state = sum_at(add_piece(i, i - first, state), Wide(-1));
    return std::move(profiles_);
  }

 private:
  std::array<Profile*, 4> all() {
    return {&profiles_.motion, &profiles_.slopes, &profiles_.traction, &profiles_.pressure};
  }

  /// Returns the series about the station.
  System::Series add_piece(int station, int place, const System::State& state) {
    const Wide width = line_.width;
    const Wide exact = line_.start + width * station;
    System::Series about_station = system_.expand(state, exact, width);
    const auto centre = static_cast<double>(exact);
    const System::Series y =
        system_.expand(sum_at(about_station, Wide((centre - exact) / width)), centre, width);

    std::array<WideComplex, Profile::terms + 1> p;
    WideComplex hoop;
    for (std::size_t i = 0; i < p.size(); ++i) {
      if (tube_) hoop = centre > 0 ? (y[i].w - width * hoop) / Wide(centre) : y[i + 1].w / width;
      p[i] = system_.pressure(y[i], y[i + 1].w * Wide((i + 1) / width), hoop);
    }
    for (Profile* profile : all()) profile->pieces[place].centre = centre;
    for (std::size_t i = 0; i < Profile::terms; ++i) {
      const auto set = [&](Profile& profile, const WideComplex& a, const WideComplex& b) {
        profile.pieces[place].coefficients[i] = {
            static_cast<double>(a.real()), static_cast<double>(a.imag()),
            static_cast<double>(b.real()), static_cast<double>(b.imag())};
      };
      const Wide derive = (i + 1) / width;
      set(profiles_.motion, y[i].u, y[i].w);
      set(profiles_.slopes, derive * y[i + 1].u, derive * y[i + 1].w);
      set(profiles_.traction, y[i].t, y[i].n);
      set(profiles_.pressure, p[i], derive * p[i + 1]);
    }
    return about_station;
  }

  System system_;
  WaveStations line_;
  bool tube_;
  RegionProfiles profiles_;
};

}  // namespace

double wavenumber_across(const Parameters& parameters, Region region, std::complex<double> k) {
  return std::hypot(std::abs(k), shear_wavenumber(parameters, region, omega_of(parameters)));
}

WaveProfiles solve_wave(const Parameters& parameters) {
  const std::optional<double> wavelength = parameters.wave.value_or(Wave{}).wavelength;
  const bool tube = parameters.dimension == 3;
  const Wide& turn = boost::math::constants::two_pi<Wide>();
  const Wide omega = turn / period_of(parameters);
  const StationsByRegion stations =
      wave_stations(parameters, wavelength ? 2 * std::numbers::pi / *wavelength
                                           : 2.0 * long_wave_estimate(parameters));
  if (wavelength) require_no_resonance(parameters, stations, 2 * std::numbers::pi / *wavelength);
  const WideComplex k =
      wavelength ? WideComplex(turn / *wavelength) : pulse_wavenumber(parameters, stations, omega);

  const Sweep<WideComplex> sweep(parameters, stations, omega, k);
  std::vector<WaveState<WideComplex>> states = wavelength ? sweep.forced() : sweep.free();
  if (!wavelength) {  // On the axis W' = W / s = i k U / 2.
    const WideComplex strain = WideComplex(0, 0.5) * k * states[0].u;
    const WideComplex scale =
        Wide(1) / RadialSystem<WideComplex>(parameters, Region::fluid, omega, k)
                      .pressure(states[0], strain, strain);
    for (auto& state : states) state = scale * state;
  }

  WaveProfiles result{{static_cast<double>(k.real()), static_cast<double>(k.imag())}, {}};
  for (const Region region : both_regions) {
    ProfileMaker maker({parameters, region, omega, k}, stations[slot(region)], tube);
    result.regions[slot(region)] =
        maker.make(&states[region == Region::fluid ? 0 : stations[0].steps]);
  }
  return result;
}

}  // namespace fsi_analytic
