// The solutions against values computed elsewhere; data/README.md says where.
#include <cmath>

#include "helpers.hpp"
#include "solution/placement.hpp"

namespace fsi_analytic {
namespace {

/// The columns of values.csv, from the public fields.
std::map<std::string, double> our_columns(const Solution& solution, const CsvRow& row) {
  const Placement placement(solution.parameters());
  const bool fluid = row.at("region") == "fluid";
  const RegionSolution region = fluid ? solution.fluid() : solution.solid();
  const Vec3 x = placement.point(std::stod(row.at("s")), std::stod(row.at("axial")));
  const double t = std::stod(row.at("time"));
  const Vec3& a = placement.axis;
  const Vec3& r = placement.transverse;
  const Tensor stress = region.piola_stress(x, t);
  const Tensor gradient =
      fluid ? region.velocity_gradient(x, t) : region.displacement_gradient(x, t);
  return {{"velocity", dot(region.velocity(x, t), a)},
          {"displacement", dot(region.displacement(x, t), a)},
          {"slope", dot(a, gradient * r)},
          {"pressure", region.pressure(x, t)},
          {"stress_rr", dot(r, stress * r)},
          {"stress_ra", dot(r, stress * a)},
          {"stress_ar", dot(a, stress * r)}};
}

/// The largest error of any field of either region, over that field's peak in the table.
double worst_error(const Solution& solution, const std::vector<CsvRow>& rows) {
  std::map<std::string, std::pair<double, double>> error_and_peak;
  for (const CsvRow& row : rows) {
    for (const auto& [column, value] : our_columns(solution, row)) {
      const double expected = std::strtod(row.at(column).c_str(), nullptr);
      EXPECT_TRUE(std::isfinite(value));
      auto& [error, peak] = error_and_peak[row.at("region") + column];
      error = std::max(error, std::abs(value - expected));
      peak = std::max(peak, std::abs(expected));
    }
  }
  double worst = 0;
  for (const auto& [field, pair] : error_and_peak)
    worst = std::max(worst, pair.first / pair.second);
  return worst;
}

TEST(Reference, AllCasesMatchThe120DigitValues) {
  std::map<std::string, std::vector<CsvRow>> by_case;
  for (const CsvRow& row : test_table("values.csv")) by_case[row.at("case")].push_back(row);
  ASSERT_EQ(by_case.size(), 29U);
  std::array<double, 2> worst{};
  for (const auto& [name, rows] : by_case) {
    const bool from_paper =
        name.ends_with("-solid") || name == "tube-aorta" || name == "tube-heavy-wall";
    const double error = worst_error(Solution(test_case(name).parameters), rows);
    EXPECT_LE(error, 2e-15) << name;
    worst[from_paper ? 0 : 1] = std::max(worst[from_paper ? 0 : 1], error);
  }
  std::cout << "worst error over peak: paper " << worst[0] << ", hard " << worst[1] << "\n";
}

TEST(Reference, HeavyWallMatchesThePapersFigure) {
  const RegionSolution solid = Solution(test_case("tube-heavy-wall").parameters).solid();
  const auto rows = test_table("paper-figure.csv");
  ASSERT_EQ(rows.size(), 357U);
  double worst = 0;
  for (const CsvRow& row : rows) {
    const double ours =
        solid.displacement({std::stod(row.at("r")), 0, 0.5}, std::stod(row.at("time")))[2];
    EXPECT_NEAR(ours, std::stod(row.at("displacement")), 1e-14);
    worst = std::max(worst, std::abs(ours - std::stod(row.at("displacement"))));
  }
  std::cout << "worst difference from the figure: " << worst << "\n";
}

}  // namespace
}  // namespace fsi_analytic
