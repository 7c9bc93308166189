// The configurations of tests/data/precice, with changes.
#pragma once

#include "coupling/role.hpp"
#include "helpers.hpp"
#include "support/encoding.hpp"

namespace fsi_analytic {

/// Pairs of a text and what replaces it everywhere.
using Replacements = std::vector<std::pair<std::string, std::string>>;

inline std::string configuration_text(const std::string& name, const Replacements& changes = {}) {
  std::string text = read_bytes(test_data("precice/" + name + ".xml"));
  for (const auto& [old_text, new_text] : changes) {
    EXPECT_THAT(text, testing::HasSubstr(old_text));
    for (std::size_t at = text.find(old_text); at != std::string::npos;
         at = text.find(old_text, at + new_text.size()))
      text.replace(at, old_text.size(), new_text);
  }
  return text;
}

inline Role role_in(const std::string& name, const RoleChoices& choices,
                    const Replacements& changes = {}) {
  return {parse_configuration(configuration_text(name, changes)), choices};
}

}  // namespace fsi_analytic
