#include "norms/comparison.hpp"

#include <deque>

#include "norms/rule_choice.hpp"
#include "parallel/threads.hpp"

namespace fsi_analytic {
namespace {

constexpr std::size_t comparison_grain = 4096;

/// The sums at one site of this weight.
Sums sums_at_site(const double* found, const double* exact, std::size_t width, double weight) {
  double square = 0;
  double exact_square = 0;
  for (std::size_t c = 0; c < width; ++c) {
    square += (found[c] - exact[c]) * (found[c] - exact[c]);
    exact_square += exact[c] * exact[c];
  }
  Sums sums{.size = weight, .exact = weight * exact_square, .exact_peak = std::sqrt(exact_square)};
  if (width == 1) {
    sums.mean = found[0] - exact[0];
    sums.range = {sums.mean, sums.mean};
  } else {
    sums.spread = weight * square;
    sums.range = {std::sqrt(square), std::sqrt(square)};
  }
  return sums;
}

/// Each site weighs its cell's size, or 1 if there are no `cells`.
Sums compare_at(const Model& model, const DiscreteFields& discrete, const FieldValues& field,
                std::span<const Vec3> sites, std::span<const CellMeasure> cells = {}) {
  const std::size_t width = traits(field.quantity).components;
  Sums sums;
  for (std::size_t first = 0; first < sites.size(); first += comparison_grain) {
    const auto some = sites.subspan(first, std::min(comparison_grain, sites.size() - first));
    const std::vector<double> exact =
        exact_values(model, field.quantity, discrete.conventions, some, discrete.time);
    for (std::size_t i = 0; i < some.size(); ++i) {
      sums.add(sums_at_site(&field.values[(first + i) * width], &exact[i * width], width,
                            cells.empty() ? 1 : cells[first + i].size));
    }
  }
  return sums;
}

/// Shares the elements among the threads, in pieces that do not depend on how many those are.
std::vector<Sums> integrate_batches(const Integrand& integrand) {
  constexpr std::size_t piece_size = 1024;
  const std::vector<CellBatch>& batches = integrand.discrete.subdomain->batches;
  std::vector<int> degrees(batches.size());
  parallel_for(batches.size(), 1, [&](std::size_t i, std::size_t /*count*/) {
    degrees[i] = choose_degree(integrand, batches[i]);
  });
  std::vector<std::pair<std::span<const Index>, int>> pieces;
  for (std::size_t i = 0; i < batches.size(); ++i) {
    const std::span<const Index> cells = batches[i].cells;
    for (std::size_t first = 0; first < cells.size(); first += piece_size)
      pieces.emplace_back(cells.subspan(first, std::min(piece_size, cells.size() - first)),
                          degrees[i]);
  }
  std::vector<std::vector<Sums>> parts(pieces.size());
  parallel_for(pieces.size(), 1, [&](std::size_t i, std::size_t /*count*/) {
    parts[i] = integrate_cells(integrand, pieces[i].first, pieces[i].second);
  });
  std::vector<Sums> sums(integrand.fields.size());
  for (const auto& part : parts) {
    for (std::size_t i = 0; i < sums.size(); ++i) sums[i].add(part[i]);
  }
  return sums;
}

/// Continues the nodes and values into polytopes first.
std::vector<Sums> integrate(const Model& model, const DiscreteFields& discrete,
                            std::vector<NodalField> fields) {
  const Subdomain& subdomain = *discrete.subdomain;
  std::span<const Vec3> points = discrete.points;
  std::deque<std::vector<double>> extended;
  if (subdomain.split) {
    const auto extend = [&](std::span<const double> values) -> const std::vector<double>& {
      subdomain.split->extend(extended.emplace_back(values.begin(), values.end()),
                              values.size() / discrete.points.size());
      return extended.back();
    };
    for (NodalField& field : fields) field.values = extend(field.values);
    points = {
        reinterpret_cast<const Vec3*>(extend({points.data()->data(), 3 * points.size()}).data()),
        subdomain.split->mesh.points.size()};
  }
  return integrate_batches({model, discrete, points, std::move(fields)});
}

/// The error is the interpolant of the nodal differences, and the solution that of the exact
/// values.
Sums integrate_from_interpolant(const Model& model, const DiscreteFields& discrete,
                                NodalField field) {
  const std::vector<double> exact =
      exact_values(model, field.quantity, discrete.conventions, discrete.points, discrete.time);
  std::vector<double> difference(exact.size());
  std::ranges::transform(field.values, exact, difference.begin(), std::minus());
  field.values = difference;
  const std::vector<Sums> both = integrate(model, discrete, {field, {field.quantity, exact}});
  Sums sums = both[0];
  sums.exact = both[1].square(0);
  sums.exact_slope = both[1].slope;
  sums.exact_peak = both[1].peak(0);
  return sums;
}

/// Whether a field is zero in its region. An array that both regions share has the other region's
/// values on the interface, so those nodes do not count if the solution shows at any other.
bool is_zero_inside(const Model& model, const DiscreteFields& discrete, const FieldValues& field) {
  const std::size_t width = traits(field.quantity).components;
  const Boundary* interface =
      field.on_cells ? nullptr : discrete.subdomain->boundary(Place::interface);
  std::vector<bool> is_shared(field.values.size() / width);
  if (interface != nullptr) {
    for (const Index node : interface->nodes) is_shared[node] = true;
  }
  bool has_shared_values = false;
  for (std::size_t i = 0; i < field.values.size(); ++i) {
    if (field.values[i] != 0 && !is_shared[i / width]) return false;
    has_shared_values |= field.values[i] != 0;
  }
  if (!has_shared_values || !std::ranges::all_of(discrete.points, is_finite))
    return !has_shared_values;
  const std::vector<double> exact =
      exact_values(model, field.quantity, discrete.conventions, discrete.points, discrete.time);
  std::array<double, 2> peaks{};  // Off the interface, and on it
  for (std::size_t i = 0; i < exact.size(); ++i) {
    double& peak = peaks[is_shared[i / width] ? 1 : 0];
    peak = std::max(peak, std::abs(exact[i]));
  }
  constexpr double shows = 1e-3;  // A wall of one cell has all its other nodes where it is held.
  return peaks[0] > shows * peaks[1];
}

std::vector<Sums> integrate_errors(const Model& model, const DiscreteFields& discrete,
                                   const std::vector<NodalField>& fields) {
  if (!discrete.against_interpolant) return integrate(model, discrete, fields);
  std::vector<Sums> sums(fields.size());
  for (std::size_t i = 0; i < fields.size(); ++i)
    sums[i] = integrate_from_interpolant(model, discrete, fields[i]);
  return sums;
}

}  // namespace

void FieldError::add(const FieldError& more) {
  over_cells.add(more.over_cells);
  at_sites.add(more.at_sites);
  sizes.add(more.sizes);
  rounding = std::max(rounding, more.rounding);
  degree = std::max(degree, more.degree);
  is_zero &= more.is_zero;
}

std::vector<FieldError> compare(const Model& model, const DiscreteFields& discrete) {
  const bool is_placed = std::ranges::all_of(discrete.points, is_finite);
  std::vector<FieldError> all;
  std::vector<NodalField> nodal;
  std::vector<CellMeasure> cells;
  for (const FieldValues& field : discrete.fields) {
    FieldError& comparison =
        all.emplace_back(FieldError{.sizes = discrete.subdomain->sizes,
                                    .rounding = field.rounding,
                                    .degree = field.on_cells ? 0 : discrete.subdomain->degree,
                                    .is_zero = is_zero_inside(model, discrete, field)});
    if (!is_placed) continue;
    if (field.on_cells) {
      if (cells.empty()) cells = measure_cells(discrete);
      comparison.over_cells = compare_at(model, discrete, field, centroids_of(cells), cells);
      comparison.over_cells.slope = std::nan("");
      comparison.at_sites = comparison.over_cells;
    } else {
      const Sums& at_nodes = comparison.at_sites =
          compare_at(model, discrete, field, discrete.points);
      comparison.over_cells = {.range = at_nodes.range, .exact_peak = at_nodes.exact_peak};
      const double offset = is_pressure(field.quantity) ? at_nodes.range.middle() : 0;
      nodal.push_back({field.quantity, field.values, offset, {}, at_nodes.peak(offset)});
    }
  }
  if (nodal.empty()) return all;
  const std::vector<Sums> integrals = integrate_errors(model, discrete, nodal);
  for (std::size_t i = 0, next = 0; i < all.size(); ++i) {
    if (!discrete.fields[i].on_cells) all[i].over_cells.add(integrals[next++]);
  }
  return all;
}

std::vector<double> error_by_cell(const Model& model, const DiscreteFields& discrete,
                                  const FieldValues& field) {
  const Subdomain& subdomain = *discrete.subdomain;
  std::vector<double> by_element(subdomain.elements().types.size());
  integrate_errors(model, discrete, {{field.quantity, field.values, 0, by_element}});
  std::vector<double> squares(subdomain.mesh.types.size());
  for (std::size_t i = 0; i < by_element.size(); ++i)
    squares[subdomain.split ? subdomain.split->parents[i] : i] += by_element[i];
  const std::vector<CellMeasure> measures = measure_cells(discrete);
  for (std::size_t cell = 0; cell < squares.size(); ++cell) {
    squares[cell] = measures[cell].size > 0
                        ? std::sqrt(squares[cell] / (measures[cell].size * subdomain.depth))
                        : 0;
  }
  return squares;
}

}  // namespace fsi_analytic
