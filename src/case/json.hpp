// JSON as people write it, and checked access to its values.
#pragma once

#include <nlohmann/json.hpp>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "fsi_analytic/core.hpp"

namespace fsi_analytic {

using Json = nlohmann::ordered_json;

/// Accepts any Unicode encoding, and comments. Refuses duplicate keys and deep nesting.
Json parse_json(std::string_view bytes);

/// Indented text with a final newline.
std::string json_text(const Json& value);

/// A value with the dotted key that leads to it, so that each refusal can name key and value.
class JsonItem {
 public:
  explicit JsonItem(const Json& value, std::string key = "")
      : value_(&value), key_(std::move(key)) {}

  /// Refuses keys of this object that are not `known`, and suggests the nearest.
  void allow_only(const std::vector<std::string>& known) const;

  [[nodiscard]] std::vector<std::string> keys() const;
  [[nodiscard]] std::optional<JsonItem> find(const std::string& key) const;
  [[nodiscard]] JsonItem operator[](const std::string& key) const;
  [[nodiscard]] std::vector<JsonItem> list(std::size_t most) const;

  [[nodiscard]] double number() const;
  [[nodiscard]] double number_or(const std::string& key, double fallback) const;
  [[nodiscard]] int integer(int low, int high) const;
  [[nodiscard]] bool boolean() const;
  [[nodiscard]] std::string text() const;
  [[nodiscard]] const Json& json() const { return *value_; }

  /// Refuses with "KEY is VALUE; ADVICE".
  [[noreturn]] void reject(std::string_view advice) const;

 private:
  [[nodiscard]] std::string child_key(const std::string& key) const;
  void require_object() const;

  const Json* value_;
  std::string key_;
};

}  // namespace fsi_analytic
