// Every field is a trigonometric polynomial in time, or is one to within a tolerance. So a discrete
// Fourier transform of enough instants gives its coefficients exactly, and no formula has to be
// written a second time.
#include <boost/math/special_functions/cos_pi.hpp>
#include <boost/math/special_functions/sin_pi.hpp>
#include <set>

#include "evaluate/node_tables.hpp"
#include "export/export.hpp"
#include "formats/number_text.hpp"
#include "solution/parameters.hpp"
#include "support/names.hpp"
#include "support/text.hpp"

namespace fsi_analytic {
namespace {

constexpr int max_frequency = 4096;

/// The multiples of the base frequency, above zero, that a field holds.
std::vector<int> frequencies(const ExportSource& source, Region region, Field field) {
  const auto spectrum = source.solution.model().family->spectrum(
      region, field, source.conventions.frame, source.tolerance);
  if (!spectrum && source.description.parameters.peristaltic)
    refuse(
        "a point that is fixed in space leaves its region for a part of each period, so it has no "
        "series; give --frame reference, or use eval");
  if (!spectrum)
    refuse(
        "export harmonics cannot hold the manufactured solution, which has infinitely many; use "
        "eval, or the library");
  std::set<int> found{0};
  for (int factor = 0; factor < spectrum->degree; ++factor) {
    for (const int before : std::set(found)) {
      for (const int n : spectrum->harmonics) found.insert({before + n, std::abs(before - n)});
    }
    if (*found.rbegin() > max_frequency)
      refuse("the fields hold the harmonic {}, and export harmonics stops at {}; use eval instead",
             *found.rbegin(), max_frequency);
  }
  return {std::next(found.begin()), found.end()};
}

struct FourierField {
  using Sampler = std::function<void(std::span<const Vec3> points, std::span<const Vec3> normals,
                                     double time, std::span<double> values)>;

  [[nodiscard]] std::size_t terms() const { return 1 + 2 * multiples.size(); }

  [[nodiscard]] std::string columns() const {
    std::string text;
    for (const std::string& column : split(column_names(name, components).substr(1), ',')) {
      text += fmt::format(",{}_mean", column);
      for (const int n : multiples) text += fmt::format(",{0}_cos{1},{0}_sin{1}", column, n);
    }
    return text;
  }

  /// By point, then by component, then by term.
  [[nodiscard]] std::vector<double> transform(std::span<const Vec3> points,
                                              std::span<const Vec3> normals, double period) const {
    const int instants = multiples.empty() ? 1 : 2 * multiples.back() + 1;
    std::vector<double> values(points.size() * components);
    std::vector<double> weights(terms(), 1.0 / instants);
    std::vector<double> sums(values.size() * weights.size());
    for (int j = 0; j < instants; ++j) {
      sample(points, normals, period * j / instants, values);
      for (std::size_t k = 0; k < multiples.size(); ++k) {
        const double half_turns = 2.0 * (multiples[k] * j % instants) / instants;
        weights[2 * k + 1] = 2 * boost::math::cos_pi(half_turns) / instants;
        weights[2 * k + 2] = 2 * boost::math::sin_pi(half_turns) / instants;
      }
      auto sum = sums.begin();
      for (const double value : values) {
        for (const double weight : weights) *sum++ += weight * value;
      }
    }
    return sums;
  }

  std::string name;
  std::size_t components;
  std::vector<int> multiples;
  Sampler sample;
};

std::vector<FourierField> fourier_fields(const ExportSource& source, Region region,
                                         bool with_traction) {
  const RegionSolution exact = source.solution.region(region, source.conventions);
  const auto field = [&](const char* label, Field which) {
    return FourierField{label, components(which), frequencies(source, region, which),
                        [=](auto points, auto /*normals*/, double time, auto values) {
                          exact.evaluate(which, points, time, values);
                        }};
  };
  std::vector<FourierField> fields{field("velocity", Field::velocity),
                                   field("displacement", Field::displacement),
                                   field("pressure", Field::pressure)};
  if (has_body_force(source.description.parameters) && !with_traction)
    fields.push_back(field("body_force", Field::body_force));
  if (with_traction) {
    fields.push_back({"traction", 3, frequencies(source, region, Field::piola_stress),
                      [=](auto points, auto normals, double time, std::span<double> values) {
                        std::vector<Vec3> tractions(points.size());
                        exact.traction(points, normals, time, tractions);
                        std::ranges::copy(flat(tractions), values.begin());
                      }});
  }
  return fields;
}

/// `normals` is empty in the table of a whole region.
void write_coefficients(Sink& file, const std::vector<FourierField>& fields, double period,
                        std::span<const std::int64_t> ids, std::span<const Vec3> points,
                        std::span<const Vec3> normals) {
  file.write("node_id,x,y,z" + (normals.empty() ? "" : column_names("normal", 3)));
  for (const FourierField& field : fields) file.write(field.columns());
  file.write("\n");
  constexpr std::size_t block = 256;
  for (std::size_t first = 0; first < points.size(); first += block) {
    std::vector<std::string> rows(std::min(block, points.size() - first));
    const auto directions = normals.empty() ? normals : normals.subspan(first, rows.size());
    for (std::size_t i = 0; i < rows.size(); ++i) {
      rows[i] = std::to_string(ids[first + i]);
      append_numbers(rows[i], points[first + i]);
      if (!directions.empty()) append_numbers(rows[i], directions[i]);
    }
    for (const FourierField& field : fields) {
      const auto sums = field.transform(points.subspan(first, rows.size()), directions, period);
      const std::size_t width = field.components * field.terms();
      for (std::size_t i = 0; i < rows.size(); ++i)
        append_numbers(rows[i], std::span(sums).subspan(i * width, width));
    }
    for (const std::string& row : rows) file.print("{}\n", row);
  }
}

double table_bytes(const std::vector<FourierField>& fields, std::size_t rows) {
  std::size_t numbers = 4;
  for (const FourierField& field : fields) numbers += field.terms();  // Most components are zero.
  return text_bytes(numbers * rows);
}

}  // namespace

Export plan_harmonics(const ExportSource& source) {
  const double period = source.solution.model().family->period();
  require_series_tolerance(source.tolerance);
  const Placement& placement = source.solution.model().placement;
  Export plan{.advice =
                  fmt::format("Use      f(t) = f_mean + the sum over N of f_cosN cos(N w t) + "
                              "f_sinN sin(N w t), with w = 2 pi / {}\n",
                              period)};
  for (const RegionMesh& part : source.domain.regions) {
    const Mesh& mesh = part.mesh;
    const auto inner = fourier_fields(source, part.region, false);
    const auto outer = fourier_fields(source, part.region, true);
    plan.files.push_back({fmt::format("{}.csv", name(part.region)),
                          table_bytes(inner, mesh.points.size()), [=, &mesh](Sink& file) {
                            write_coefficients(file, inner, period, mesh.node_ids, mesh.points, {});
                          }});
    for (const Boundary& boundary : part.boundaries) {
      const BoundaryPoints nodes(mesh, boundary, placement);
      plan.files.push_back(
          {boundary.name() + ".csv", table_bytes(outer, nodes.ids.size()), [=](Sink& file) {
             write_coefficients(file, outer, period, nodes.ids, nodes.points, nodes.normals);
           }});
    }
  }
  return plan;
}

}  // namespace fsi_analytic
