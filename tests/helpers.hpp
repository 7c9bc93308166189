// What the C++ tests share.
#pragma once

#include <gmock/gmock.h>

#include <filesystem>
#include <fstream>
#include <map>
#include <string>
#include <vector>

#include "fsi_analytic/case.hpp"
#include "support/text.hpp"

namespace fsi_analytic {

inline std::filesystem::path test_data(const std::string& name) {
  return std::filesystem::path(TEST_DATA) / name;
}

/// A preset, or else one of the tests' own cases.
inline Case test_case(const std::string& name, const std::vector<std::string>& overrides = {}) {
  const auto preset = std::filesystem::path(PRESETS) / (name + ".json");
  return load_case(exists(preset) ? preset : test_data("cases/" + name + ".json"), overrides);
}

using CsvRow = std::map<std::string, std::string>;

inline std::vector<CsvRow> test_table(const std::string& name) {
  std::ifstream file(test_data(name));
  std::string line;
  std::getline(file, line);
  const auto header = split(trim(line), ',');
  std::vector<CsvRow> rows;
  while (std::getline(file, line)) {
    const auto cells = split(trim(line), ',');
    CsvRow& row = rows.emplace_back();
    for (std::size_t i = 0; i < header.size(); ++i) row[header[i]] = cells.at(i);
  }
  return rows;
}

/// Matches an action that throws InputError with all of these words in its message.
template <class... Words>
auto refuses_with(Words... words) {
  return testing::ThrowsMessage<InputError>(testing::AllOf(testing::HasSubstr(words)...));
}

}  // namespace fsi_analytic
