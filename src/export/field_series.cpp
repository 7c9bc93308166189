#include "export/field_series.hpp"

#include <numbers>
#include <random>

#include "parallel/threads.hpp"
#include "solution/parameters.hpp"

namespace fsi_analytic {
namespace {

using Amplitude = std::complex<double>;
/// The numbers of samples in time, along the axis and across it. The last varies fastest.
using SampleCounts = std::array<int, 3>;

constexpr double full_turn = 2 * std::numbers::pi;

double chebyshev_node(int j, int count) { return std::cos(std::numbers::pi * (j + 0.5) / count); }

/// Applies a matrix to the fastest index of an array, and makes the new index the slowest.
std::vector<Amplitude> transformed(const std::vector<Amplitude>& values, int from, int to,
                                   const std::function<Amplitude(int, int)>& entry) {
  const std::size_t lines = values.size() / from;
  std::vector<Amplitude> result(lines * to);
  std::vector<Amplitude> row(from);
  for (int k = 0; k < to; ++k) {
    for (int j = 0; j < from; ++j) row[j] = entry(k, j);
    for (std::size_t line = 0; line < lines; ++line) {
      double real = 0;
      double imag = 0;
      for (int j = 0; j < from; ++j) {
        const Amplitude& value = values[line * from + j];
        real += row[j].real() * value.real() - row[j].imag() * value.imag();
        imag += row[j].real() * value.imag() + row[j].imag() * value.real();
      }
      result[k * lines + line] = {real, imag};
    }
  }
  return result;
}

/// Returns the terms that interpolate samples at Chebyshev's nodes and at equal steps in phase.
TermList interpolating_terms(std::vector<Amplitude> values, const SampleCounts& counts,
                             bool is_periodic) {
  const auto chebyshev = [](int count) {
    return [count](int k, int j) {
      return Amplitude((k == 0 ? 1.0 : 2.0) / count *
                       std::cos(std::numbers::pi * k * (j + 0.5) / count));
    };
  };
  const auto fourier = [](int count, int lowest) {
    return [=](int k, int j) {
      return std::polar(1.0 / count, -full_turn * ((k + lowest) * j % count) / count);
    };
  };
  const auto [instants, columns, rows] = counts;
  const int lowest = is_periodic ? -columns / 2 : 0;
  values = transformed(values, rows, rows, chebyshev(rows));
  values = is_periodic ? transformed(values, columns, columns, fourier(columns, lowest))
                       : transformed(values, columns, columns, chebyshev(columns));
  values = transformed(values, instants, instants / 2 + 1, fourier(instants, 0));
  TermList terms;
  for (int place = 0; place < std::ssize(values); ++place) {
    const SeriesTerm term{place / rows % columns + lowest, place / rows / columns, place % rows,
                          values[place]};
    // Of a term and its complex conjugate, one stands for both.
    const bool has_twin = term.harmonic > 0 || (is_periodic && term.along != 0);
    if (term.harmonic > 0 || term.along >= 0)
      terms.emplace_back(term).coefficient *= has_twin ? 2 : 1;
  }
  return terms;
}

/// Drops the smallest terms, as long as their magnitudes add up to less than `allowed`.
void drop_small_terms(TermList& terms, double allowed) {
  std::ranges::stable_sort(terms, std::greater(),
                           [](const SeriesTerm& term) { return std::norm(term.coefficient); });
  while (!terms.empty() && std::abs(terms.back().coefficient) <= allowed) {
    allowed -= std::abs(terms.back().coefficient);
    terms.pop_back();
  }
}

/// Gives a direction more samples if a kept term lies near the end of its series, and returns
/// whether any got more.
bool add_samples(SampleCounts& counts, const std::vector<TermList>& parts, bool is_periodic) {
  SampleCounts needed{};
  for (const TermList& terms : parts) {
    for (const auto& [along, harmonic, across, coefficient] : terms) {
      const SampleCounts own{2 * harmonic + 5, is_periodic ? 2 * std::abs(along) + 5 : along + 3,
                             across + 3};
      for (std::size_t i = 0; i < 3; ++i) needed[i] = std::max(needed[i], own[i]);
    }
  }
  const SampleCounts before = counts;
  for (std::size_t i = 0; i < 3; ++i)
    counts[i] += needed[i] > counts[i] ? 2 * (counts[i] / 4 + 1) : 0;
  return counts != before;
}

/// Samples one field of one region, and fits its parts.
class FieldFitter {
 public:
  FieldFitter(const Model& model, const SolutionSeries& series, const SeriesRequest& request,
              FieldSeries& fitted)
      : model_(model), series_(series), request_(request), fitted_(fitted) {}

  void fit() {
    constexpr double most_samples = 2e6;
    // Products of the case's harmonics reach three times as high, and must not pass for lower ones.
    SampleCounts counts{6 * model_.family->highest_harmonic() + 5, 9, 9};
    do {
      if (1.0 * counts[0] * counts[1] * counts[2] > most_samples || counts[2] > 400)
        refuse(
            "the series of {} does not reach {} of its peak; give a larger --tolerance, or use the "
            "library",
            fitted_.name(), request_.tolerance);
      interpolate(counts);
    } while (add_samples(counts, fitted_.parts, series_.wavenumber.has_value()));
    fitted_.error = error_between_samples();
    if (!(fitted_.error <= request_.tolerance))
      refuse(
          "the series of {} reaches only {:.1g} of its peak; give a larger --tolerance, or use the "
          "library",
          fitted_.name(), fitted_.error);
  }

 private:
  [[nodiscard]] std::size_t part_count() const { return (components(fitted_.field) + 1) / 2; }

  [[nodiscard]] double distance_at(double z, double y, double time) const {
    const auto& [low, high] = series_.bounds[slot(fitted_.region)];
    return std::sqrt(
        std::lerp(series_.sum(low, z, 0, time), series_.sum(high, z, 0, time), (y + 1) / 2));
  }

  /// Returns the parts at one point, each times its power of the distance.
  [[nodiscard]] std::array<double, 5> parts_at(const Instant& instant, double z, double s) const {
    const Placement& place = series_.placement;
    const auto values_of = [&](Field field) {
      Tensor values{};
      instant.evaluate(field, std::array<Vec3, 1>{place.point(s, z)},
                       std::span(values).first(components(field)));
      return values;
    };
    const Tensor t = values_of(fitted_.field);
    const Vec3& e = place.axis;
    const Vec3& r = place.transverse;
    if (part_count() == 1) return {t[0]};
    if (part_count() == 2) {
      const bool is_converted = fitted_.field == Field::body_force && request_.force_measure;
      const Vec3 v = (is_converted ? force_factor(values_of(Field::displacement_gradient)) : 1) *
                     Vec3{t[0], t[1], t[2]};
      return {dot(v, e), dot(v, r)};
    }
    const double across = dot(r, t * r);
    const double around = place.tube ? dot(place.binormal, t * place.binormal) : across;
    return {dot(e, t * e), dot(e, t * r), dot(r, t * e), across - around, around};
  }

  /// Our force is per deformed volume in the fluid, and per undeformed volume in the wall. The
  /// displacement's gradient is F - I in the reference frame, and I - F⁻¹ in the current one.
  [[nodiscard]] double force_factor(const Tensor& gradient) const {
    const Parameters& parameters = model_.parameters;
    const bool is_fluid = fitted_.region == Region::fluid;
    if (request_.force_measure == ForceMeasure::mass)
      return 1 / (is_fluid ? parameters.fluid.density : parameters.solid.density);
    if (is_fluid == (request_.force_measure == ForceMeasure::deformed_volume) ||
        !is_geometrically_nonlinear(parameters))
      return 1;
    const double sign = request_.conventions.frame == Frame::reference ? 1 : -1;
    const auto column = [&](const Vec3& direction) {
      return direction + sign * (gradient * direction);
    };
    const double determinant = dot(column({1, 0, 0}), cross(column({0, 1, 0}), column({0, 0, 1})));
    return std::pow(determinant, is_fluid ? sign : -sign);
  }

  void interpolate(const SampleCounts& counts) {
    const auto [instants, columns, rows] = counts;
    std::vector<std::vector<Amplitude>> samples(part_count());
    double farthest = 0;
    for (int n = 0; n < instants; ++n) {
      const double time = model_.family->period() * n / instants;
      const auto instant = model_.at(fitted_.region, time, request_.conventions);
      for (int i = 0; i < columns; ++i) {
        const double z = series_.wavenumber ? full_turn / *series_.wavenumber * i / columns
                                            : std::lerp(series_.along.low, series_.along.high,
                                                        (chebyshev_node(i, columns) + 1) / 2);
        const double low = distance_at(z, -1, time);
        const double high = distance_at(z, 1, time);
        farthest = std::max(farthest, high);
        for (int j = 0; j < rows; ++j) {
          const double s =
              std::sqrt(std::lerp(low * low, high * high, (chebyshev_node(j, rows) + 1) / 2));
          const std::array<double, 5> parts = parts_at(*instant, z, s);
          for (std::size_t k = 0; k < samples.size(); ++k) {
            samples[k].emplace_back(parts[k] / std::pow(s, part_powers[k]));
            fitted_.peak = std::max(fitted_.peak, std::abs(parts[k]));
          }
        }
      }
    }
    // The parts' errors add up, and half of the tolerance is left for what the samples have missed.
    const double allowed =
        request_.tolerance * fitted_.peak / static_cast<double>(2 * samples.size());
    fitted_.parts.clear();
    for (std::size_t k = 0; k < samples.size(); ++k) {
      drop_small_terms(fitted_.parts.emplace_back(interpolating_terms(
                           std::move(samples[k]), counts, series_.wavenumber.has_value())),
                       allowed / std::pow(farthest, part_powers[k]));
    }
  }

  /// Half of the points lie on the region's sides, where a polynomial errs most.
  [[nodiscard]] double error_between_samples() const {
    constexpr int point_count = 200;
    std::mt19937 random(1);  // NOLINT(cert-msc32-c,cert-msc51-cpp): an export must repeat.
    const auto share = [&] { return std::ldexp(static_cast<double>(random()), -32); };
    double worst = 0;
    for (int i = 0; i < point_count && fitted_.peak > 0; ++i) {
      const double time = share() * model_.family->period();
      const double z = std::lerp(series_.along.low, series_.along.high, share());
      const double y = std::clamp(4 * share() - 2, -1.0, 1.0);
      const double s = distance_at(z, y, time);
      const std::array<double, 5> parts =
          parts_at(*model_.at(fitted_.region, time, request_.conventions), z, s);
      double error = 0;
      for (std::size_t k = 0; k < part_count(); ++k)
        error += std::abs(series_.sum(fitted_.parts[k], z, y, time) * std::pow(s, part_powers[k]) -
                          parts[k]);
      worst = std::max(error / fitted_.peak, worst);
    }
    return worst;
  }

  const Model& model_;
  const SolutionSeries& series_;
  const SeriesRequest& request_;
  FieldSeries& fitted_;
};

std::optional<double> axial_period(const Parameters& parameters) {
  if (parameters.manufactured) return parameters.geometry.length;
  if (parameters.peristaltic) return wavelength_of(parameters);
  return parameters.wave ? parameters.wave->wavelength : std::nullopt;
}

/// Returns the square of a moving boundary's distance. A rough series will do, since the fields are
/// sampled within it, and go on smoothly beyond their region.
TermList moving_bound(const Model& model, double CrossSection::*side, double period) {
  constexpr int count = 41;
  constexpr double rough = 1e-3;
  const Geometry& geometry = model.parameters.geometry;
  std::vector<Amplitude> samples;
  for (int n = 0; n < count; ++n) {
    for (int i = 0; i < count; ++i)
      samples.emplace_back(std::pow(
          model.family->cross_section(period * i / count, model.family->period() * n / count).*side,
          2));
  }
  TermList terms = interpolating_terms(samples, {count, count, 1}, true);
  drop_small_terms(
      terms, rough * geometry.inner * std::min(geometry.inner, geometry.outer - geometry.inner));
  return terms;
}

}  // namespace

std::string FieldSeries::name() const {
  return fmt::format("{}.{}", fsi_analytic::name(region), field_names()[slot(field)]);
}

SolutionSeries::SolutionSeries(const Model& model, const SeriesRequest& request)
    : placement(model.placement), omega(full_turn / model.family->period()) {
  const Geometry& geometry = model.parameters.geometry;
  const bool is_deformed =
      request.conventions.frame == Frame::current && is_geometrically_nonlinear(model.parameters);
  const double beyond_ends = is_deformed ? model.family->excursion().along : 0;
  along = {-beyond_ends, geometry.length + beyond_ends};
  const std::optional<double> period = axial_period(model.parameters);
  if (period) wavenumber = full_turn / *period;
  const auto bound = [&](double CrossSection::*side, double at_rest) {
    return is_deformed && model.interface_moves() && period
               ? moving_bound(model, side, *period)
               : TermList{{0, 0, 0, at_rest * at_rest}};
  };
  const TermList interface = bound(&CrossSection::inner, geometry.inner);
  bounds = {{{TermList{}, interface}, {interface, bound(&CrossSection::outer, geometry.outer)}}};
  for (const Region region : both_regions) {
    if (request.region.value_or(region) != region) continue;
    for (const Field field : request.fields) fields.push_back({region, field});
  }
  run_tasks(fields.size(),
            [&](std::size_t i) { FieldFitter(model, *this, request, fields[i]).fit(); });
}

double SolutionSeries::sum(const TermList& terms, double z, double y, double time) const {
  const auto angle_of = [](double x) { return std::acos(std::clamp(x, -1.0, 1.0)); };
  const double axial_angle =
      wavenumber ? *wavenumber * z : angle_of(2 * (z - along.low) / along.width() - 1);
  const double radial_angle = angle_of(y);
  double total = 0;
  for (const auto& [i, n, j, coefficient] : terms) {
    const double phase = n * omega * time + (wavenumber ? i * axial_angle : 0);
    total += (coefficient.real() * std::cos(phase) - coefficient.imag() * std::sin(phase)) *
             std::cos(j * radial_angle) * (wavenumber ? 1 : std::cos(i * axial_angle));
  }
  return total;
}

}  // namespace fsi_analytic
