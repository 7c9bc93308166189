// What the C++ tests share.
#pragma once

#include <gmock/gmock.h>

#include <filesystem>
#include <fstream>
#include <map>
#include <string>
#include <vector>

#include <cstdlib>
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
auto refuses_with(const Words&... words) {
  return testing::ThrowsMessage<InputError>(testing::AllOf(testing::HasSubstr(words)...));
}

/// Matches a list of numbers that are these, to rounding.
inline auto are_near(const std::vector<double>& expected, double tolerance = 1e-12) {
  return testing::Pointwise(testing::NanSensitiveDoubleNear(tolerance), expected);
}

/// An empty folder that is removed with its content.
class ScratchFolder {
 public:
  ScratchFolder() {
    std::string name = std::filesystem::temp_directory_path() / "fsi-analytic-test-XXXXXX";
    path_ = mkdtemp(name.data());
  }
  ScratchFolder(const ScratchFolder&) = delete;
  ScratchFolder& operator=(const ScratchFolder&) = delete;
  ~ScratchFolder() { std::filesystem::remove_all(path_); }

  [[nodiscard]] const std::filesystem::path& path() const { return path_; }

  [[nodiscard]] std::filesystem::path write(const std::string& name, std::string_view text) const {
    std::ofstream(path_ / name) << text;
    return path_ / name;
  }

 private:
  std::filesystem::path path_;
};

}  // namespace fsi_analytic
