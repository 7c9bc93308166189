#include "solution/peristaltic/patch_table.hpp"

namespace fsi_analytic {
namespace {

/// Returns the extreme points of some patches in a row.
std::vector<Precise> patch_nodes(Precise start, Precise width, std::size_t count) {
  std::vector<Precise> nodes;
  for (std::size_t patch = 0; patch < count; ++patch) {
    for (std::size_t i = 0; i < patch_terms; ++i)
      nodes.push_back(
          start +
          width *
              (patch + (1 - std::cos(std::numbers::pi_v<Precise> * i / (patch_terms - 1))) / 2));
  }
  return nodes;
}

/// Takes a matrix with a row for each of those nodes, and returns one for each coefficient.
Dense<double> as_patch_terms(const Dense<Precise>& values) {
  static const RadialBasis basis(patch_nodes(0, 1, 1), {0, 1}, 0, 1);
  Dense<double> terms(values.rows, values.columns);
  for (std::size_t first = 0; first < values.rows; first += patch_terms)
    std::ranges::copy((basis.to_coefficients * values.block(first, patch_terms)).values,
                      terms[first]);
  return terms;
}

template <class T>
Dense<T> transpose_of(const Dense<T>& matrix) {
  return tabulated<T>(matrix.columns, matrix.rows,
                      [&](std::size_t i, std::size_t j) { return matrix[j][i]; });
}

double peak_of(const GridField& field) {
  Precise peak = 0;
  for (const Dense<Precise>& component : field) {
    for (const Precise value : component.values) peak = std::max(peak, std::abs(value));
  }
  return static_cast<double>(peak);
}

}  // namespace

PatchTable::PatchTable(const SpectralGrid& grid, Region region,
                       const std::vector<GridField>& fields) {
  std::size_t components = 0;
  for (const GridField& field : fields) components += field.size();
  packs_ = in_whole_packs(components) / lanes;
  // What a patch leaves out is about a twentieth of its last term, or less.
  constexpr double negligible = 2e-12;
  constexpr std::size_t most_patches = 20'000;  // They take 50 MB for each four components.
  while (true) {
    const auto [along, across] = fit(grid, region, fields);
    const auto enough = [&](std::size_t count, double last) {
      const double growth =
          last > negligible ? 1.1 * std::pow(last / negligible, 1.0 / (patch_terms - 1)) : 1;
      return static_cast<std::size_t>(
          std::ceil(static_cast<double>(count) * std::min(growth, 3.0)));
    };
    if (std::max(along, across) <= negligible || rows_ * columns_ > most_patches) return;
    columns_ = enough(columns_, along);
    rows_ = 2 + enough(rows_ - 2, across);
  }
}

std::array<double, 2> PatchTable::fit(const SpectralGrid& grid, Region region,
                                      const std::vector<GridField>& fields) {
  const std::vector<Precise>& distances = grid.distances[slot(region)];
  const Precise low = region == Region::fluid ? 0 : distances.front();
  const Precise width = (distances.back() - low) / (rows_ - 2);
  low_ = static_cast<double>(low - width);
  per_width_ = static_cast<double>(1 / width);
  const std::vector<Precise> phases =
      patch_nodes(0, 2 * std::numbers::pi_v<Precise> / columns_, columns_);
  const Dense<double> along =
      transpose_of(as_patch_terms(transpose_of(fourier_synthesis(grid.size.harmonics, phases))));
  terms_.assign(rows_ * columns_ * packs_, {});
  std::array<double, 2> last{};
  std::size_t component = 0;
  for (const GridField& field : fields) {
    const double peak = std::max(peak_of(field), std::numeric_limits<double>::min());
    for (std::size_t c = 0; c < field.size(); ++c, ++component) {
      const RadialBasis& basis = grid.basis(region, parity_of(c, field.size()));
      Dense<double> series(grid.coefficients(basis, field[c]));
      // Outside the region, polynomials of high degree would magnify the rounding in their terms.
      std::ranges::replace_if(
          series.values, [&](double term) { return std::abs(term) < 1e-16 * peak; }, 0.0);
      const Dense<double> terms =
          as_patch_terms(basis.at(patch_nodes(low - width, width, rows_))) * (series * along);
      store(terms, component);
      for (std::size_t i = patch_terms; i < terms.rows - patch_terms; i += patch_terms) {
        for (std::size_t j = 0; j < terms.columns; j += patch_terms) {
          last[0] = std::max(last[0], std::abs(terms[i][j + patch_terms - 1]) / peak);
          last[1] = std::max(last[1], std::abs(terms[i + patch_terms - 1][j]) / peak);
        }
      }
    }
  }
  return last;
}

void PatchTable::store(const Dense<double>& terms, std::size_t component) {
  for (std::size_t i = 0; i < terms.rows; ++i) {
    for (std::size_t j = 0; j < terms.columns; ++j) {
      const std::size_t patch = i / patch_terms * columns_ + j / patch_terms;
      terms_[patch * packs_ + component / lanes][i % patch_terms][j % patch_terms]
          .lane[component % lanes] = terms[i][j];
    }
  }
}

// Newton's method finds the theta for which theta + k U(theta) is each phase.
InterfaceTable::InterfaceTable(const GridFields& fields) : pieces_(8 * fields.grid.size.harmonics) {
  const SpectralGrid& grid = fields.grid;
  const Precise k = 2 * std::numbers::pi / wavelength_of(fields.parameters);
  const GridField displacement = fields.field(Region::solid, Field::displacement);
  const Dense<Precise> series =
      tabulated<Precise>(2, grid.phases.size(),
                         [&](std::size_t c, std::size_t j) { return displacement[c][0][j]; }) *
      grid.to_harmonics;
  const std::vector<Precise> phases =
      patch_nodes(0, 2 * std::numbers::pi_v<Precise> / pieces_.size(), pieces_.size());
  Dense<Precise> values(phases.size(), lanes);
  Precise lag = 0;  // Each phase starts from that of the one before.
  for (std::size_t i = 0; i < phases.size(); ++i) {
    constexpr int most_steps = 30;
    for (int step = 0; step < most_steps; ++step) {
      const Dense<Precise> motion =
          series * fourier_synthesis(grid.size.harmonics, {phases[i] + lag});
      const Dense<Precise> slopes =
          series * fourier_synthesis(grid.size.harmonics, {phases[i] + lag}, true);
      const Precise stretch = 1 + k * slopes[0][0];
      const Precise miss = (lag + k * motion[0][0]) / stretch;
      lag -= miss;
      std::ranges::copy(std::array{lag, 1 / (1 + motion[1][0] / fields.parameters.geometry.inner),
                                   k * slopes[1][0] / stretch},
                        values[i]);
      if (std::abs(miss) < 1e-15) break;
    }
  }
  const Dense<double> terms = as_patch_terms(values);
  for (std::size_t i = 0; i < terms.rows; ++i)
    pieces_[i / patch_terms][i % patch_terms] = Pack::load(terms[i]);
}

}  // namespace fsi_analytic
