#include "solution/shear/mode.hpp"

#include "solution/parameters.hpp"
#include "solution/wide.hpp"

namespace fsi_analytic {
namespace {

/// The centres of a profile's pieces. Station 0 holds the boundary condition, and station
/// `interface` is at, or within half a width of, Hi.
struct Stations {
  double start;
  double end;        ///< Where station `interface` lies, unless that is station 0.
  double step;       ///< Signed, towards the interface.
  double interface;  ///< Whole numbers, held as doubles until the case is known to be small enough.
  double before;     ///< Stations before the start,
  double beyond;     ///< and beyond the interface.

  [[nodiscard]] double operator[](int i) const {
    return interface > 0 ? std::lerp(start, end, i / interface) : start + i * step;
  }
  [[nodiscard]] double count() const { return before + 1 + interface + beyond; }
};

/// At a depth of 60 / |k| the wall's influence has decayed by exp(-60 / sqrt 2) = 4e-19. The core
/// below moves as a plug, so the number of pieces is bounded at any Womersley number.
Stations fluid_stations(const Parameters& parameters, int n) {
  constexpr double depth = 60;
  constexpr double max_beyond = 40;  // The continuation has grown by 1e12 there.
  const double inner = parameters.geometry.inner;
  const double k = wavenumber(parameters, Region::fluid, n);
  const bool has_core = k * inner > depth + 10;
  const double start = has_core ? inner - depth / k : 0;
  const double count = has_core ? depth : std::max(1.0, std::ceil(k * inner));
  const double step = (inner - start) / count;
  return {start, inner, step, count, 0, std::min(max_beyond, std::ceil(inner / 2 / step - 0.5))};
}

/// The tube's solid has a logarithm at s = 0, which limits a piece to a sixth of its distance.
Stations solid_stations(const Parameters& parameters, int n) {
  constexpr double max_margin = 128;
  const double inner = parameters.geometry.inner;
  const double outer = parameters.geometry.outer;
  const double widest = std::min(1 / wavenumber(parameters, Region::solid, n),
                                 parameters.dimension == 3 ? inner / 12 : outer);
  const double thickness = outer - inner;
  const double count = thickness < widest / 2 ? 0 : std::ceil(thickness / widest);
  const double width = count > 0 ? thickness / count : widest;
  const double slack = count > 0 ? 0 : thickness;
  return {outer,
          inner,
          -width,
          count,
          std::min(max_margin, std::ceil(inner / 2 / width - 0.5)),
          std::min(max_margin, std::ceil((inner / 2 + slack) / width - 0.5))};
}

struct State {
  WideComplex value;
  WideComplex slope;
};

/// D w = kappa w + f, solved by power series in x = (s - centre) * scale.
class RadialEquation {
 public:
  /// The terms fall at least as 6^-n, so these reach the arithmetic's 1e-34.
  static constexpr int terms = 42;
  using Series = std::array<WideComplex, terms>;

  RadialEquation(bool tube, const Stations& stations, const WideComplex& kappa,
                 const WideComplex& f)
      : tube_(tube),
        stations_(stations),
        scale_(1 / std::abs(stations.step)),
        width_(1 / Wide(scale_)),
        kappa_(kappa * width_ * width_),
        f_(f * width_ * width_) {}

  /// The state at `s`, near the interface, of the solution that has `state` at station 0.
  [[nodiscard]] State carry(State state, double s) const {
    const int last = static_cast<int>(stations_.interface);
    for (int i = 0; i <= last; ++i) {
      state = sum(expand(stations_[i], state), stations_[i], i < last ? stations_[i + 1] : s);
    }
    return state;
  }

  /// The profile of `constant` plus the solution that has `initial` at station 0.
  [[nodiscard]] Profile tabulate(const State& initial, const WideComplex& constant) const {
    const int first = -static_cast<int>(stations_.before);
    const int last = static_cast<int>(stations_.interface + stations_.beyond);
    Profile profile{std::vector<Profile::Piece>(last - first + 1), scale_, {}};
    for (const int direction : {1, -1}) {
      State state = initial;
      for (int i = 0; first <= i && i <= last; i += direction) {
        Series series = expand(stations_[i], state);
        state = sum(series, stations_[i], stations_[i + direction]);
        series[0] += constant;
        profile.pieces[stations_.step > 0 ? i - first : last - i] = round(series, stations_[i]);
      }
    }
    profile.reach = {profile.pieces.front().centre - 0.5 / scale_,
                     profile.pieces.back().centre + 0.5 / scale_};
    return profile;
  }

 private:
  // With g = kappa a + f and e = width / centre (0 in a channel), matching powers of x gives
  //   (n+2)(n+1) a[n+2] = g[n] + e (g[n-1] - (n+1)² a[n+1]),
  // and on a tube's axis (n+2)² a[n+2] = g[n].
  [[nodiscard]] Series expand(double centre, const State& state) const {
    const bool on_axis = tube_ && centre == 0;
    const bool curved = tube_ && !on_axis;
    const Wide e = curved ? Wide(width_ / centre) : Wide(0);
    Series a{state.value, state.slope * width_};
    WideComplex previous_g = 0;
    for (int n = 0; n + 2 < terms; ++n) {
      const WideComplex g = n == 0 ? WideComplex(kappa_ * a[n] + f_) : WideComplex(kappa_ * a[n]);
      const WideComplex right =
          curved ? WideComplex(g + (previous_g - a[n + 1] * Wide((n + 1) * (n + 1))) * e) : g;
      a[n + 2] = right * reciprocal((n + 2) * (on_axis ? n + 2 : n + 1));
      previous_g = g;
    }
    return a;
  }

  [[nodiscard]] State sum(const Series& a, double centre, double s) const {
    const Wide x = (Wide(s) - centre) * scale_;
    State state{0, 0};
    for (int n = terms - 1; n >= 0; --n) {
      state.slope = state.slope * x + state.value;
      state.value = state.value * x + a[n];
    }
    return {state.value, state.slope * Wide(scale_)};
  }

  [[nodiscard]] Profile::Piece round(const Series& a, double centre) const {
    Profile::Piece piece{{}, centre};
    for (std::size_t n = 0; n < Profile::terms; ++n) {
      const WideComplex slope = a[n + 1] * Wide(Wide(n + 1) * scale_);
      piece.coefficients[n] = {static_cast<double>(a[n].real()), static_cast<double>(a[n].imag()),
                               static_cast<double>(slope.real()),
                               static_cast<double>(slope.imag())};
    }
    return piece;
  }

  /// Division is much the slowest operation of the wide type.
  static const Wide& reciprocal(int n) {
    static const auto table = [] {
      std::vector<Wide> values(static_cast<std::size_t>(terms) * terms);
      for (int i = 2; i < terms; ++i) {
        for (const int product : {i * i, i * (i - 1)}) values[product] = 1 / Wide(product);
      }
      return values;
    }();
    return table[n];
  }

  bool tube_;
  Stations stations_;
  double scale_;
  Wide width_;
  WideComplex kappa_;
  WideComplex f_;
};

}  // namespace

double count_pieces(const Parameters& parameters, int n) {
  return fluid_stations(parameters, n).count() + solid_stations(parameters, n).count();
}

Mode solve_mode(const Parameters& parameters, const Harmonic& harmonic) {
  const bool tube = parameters.dimension == 3;
  const double inner = parameters.geometry.inner;
  const Wide mu_f = parameters.fluid.viscosity;
  const Wide mu_s = parameters.solid.shear_modulus;
  const Wide omega =
      boost::math::constants::two_pi<Wide>() * harmonic.n / parameters.pressure_gradient.period;
  const WideComplex i_omega(Wide(0), omega);
  const WideComplex kappa_f = i_omega * Wide(inertia(parameters, Region::fluid) / mu_f);
  const WideComplex kappa_s = i_omega * i_omega * Wide(inertia(parameters, Region::solid) / mu_s);

  // Where inertia rules, the plug flow 1 / (i w rho) is the particular solution that does not
  // cancel against the homogeneous one. Elsewhere the one that is zero on the axis is.
  const bool inertial = wavenumber(parameters, Region::fluid, harmonic.n) * inner > 1;
  const WideComplex plug =
      inertial ? WideComplex(WideComplex(1) / (kappa_f * mu_f)) : WideComplex(0);
  const Stations in_fluid = fluid_stations(parameters, harmonic.n);
  const Stations in_solid = solid_stations(parameters, harmonic.n);
  const RadialEquation fluid(tube, in_fluid, kappa_f, inertial ? Wide(0) : Wide(-1 / mu_f));
  const RadialEquation solid(tube, in_solid, kappa_s, Wide(-1 / mu_s));

  const State rest{0, 0};
  const State on_axis{1, 0};
  const State at_wall{0, 1};
  const State vp = inertial ? State{plug, 0} : fluid.carry(rest, inner);
  const State up = solid.carry(rest, inner);
  const State vh = RadialEquation(tube, in_fluid, kappa_f, 0).carry(on_axis, inner);
  const State uh = RadialEquation(tube, in_solid, kappa_s, 0).carry(at_wall, inner);

  // v = vp + A vh and u = up + B uh meet both coupling conditions, by Cramer's rule.
  const WideComplex slip = i_omega * up.value - vp.value;
  const WideComplex imbalance = up.slope * mu_s - vp.slope * mu_f;
  const WideComplex determinant = i_omega * uh.value * vh.slope * mu_f - vh.value * uh.slope * mu_s;
  const WideComplex a = (i_omega * uh.value * imbalance - slip * uh.slope * mu_s) / determinant;
  const WideComplex b = (vh.value * imbalance - slip * vh.slope * mu_f) / determinant;

  const WideComplex lip = up.value + b * uh.value;
  Mode mode{harmonic,
            fluid.tabulate({a, 0}, plug),
            solid.tabulate({0, b}, 0),
            {static_cast<double>(lip.real()), static_cast<double>(lip.imag())}};
  if (in_fluid.start > 0) {
    auto& core = mode.velocity.pieces.front().coefficients;
    std::fill(core.begin() + 1, core.end(), std::array<double, 4>{});
  }
  mode.velocity.reach.low = 0;
  return mode;
}

}  // namespace fsi_analytic
