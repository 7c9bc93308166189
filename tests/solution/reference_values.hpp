// Holds a family's fields against a table of values that were computed independently.
#pragma once

#include <functional>
#include <iostream>

#include "helpers.hpp"
#include "solution/parameters.hpp"

namespace fsi_analytic {

inline std::vector<double> values_at(const RegionSolution& region, Field field, const Vec3& point,
                                     double time) {
  std::vector<double> values(components(field));
  region.evaluate(field, {&point, 1}, time, values);
  return values;
}

/// The tolerance is a share of each field's peak in each case.
inline void expect_reference_values(const std::string& table, std::size_t case_count,
                                    double tolerance,
                                    const std::function<Case(const std::string&)>& case_named) {
  std::map<std::string, Solution> solutions;
  std::map<std::string, std::pair<double, double>> error_and_peak;
  for (const CsvRow& row : test_table(table)) {
    const std::string& name = row.at("case");
    if (!solutions.contains(name)) solutions.emplace(name, case_named(name).parameters);
    const auto ours = values_at(
        solutions.at(name).region(row.at("region") == "fluid" ? Region::fluid : Region::solid),
        static_cast<Field>(choose("field", row.at("field"), field_names())),
        {std::stod(row.at("x")), std::stod(row.at("y")), std::stod(row.at("z"))},
        std::stod(row.at("time")));
    const std::vector<std::string> expected = split(row.at("values"), ' ');
    ASSERT_EQ(ours.size(), expected.size());
    auto& [error, peak] = error_and_peak[name + " " + row.at("region") + " " + row.at("field")];
    for (std::size_t i = 0; i < ours.size(); ++i) {
      ASSERT_TRUE(std::isfinite(ours[i]));
      error = std::max(error, std::abs(ours[i] - std::stod(expected[i])));
      peak = std::max(peak, std::abs(std::stod(expected[i])));
    }
  }
  double worst = 0;
  for (const auto& [field, sizes] : error_and_peak) {
    EXPECT_LE(sizes.first, tolerance * sizes.second) << field;
    worst = std::fmax(worst, sizes.first / sizes.second);
  }
  EXPECT_EQ(solutions.size(), case_count);
  std::cout << "worst error over peak: " << worst << "\n";
}

}  // namespace fsi_analytic
