#include "case/overrides.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <set>

#include "support/errors.hpp"
#include "support/text.hpp"

namespace fsi_analytic {
namespace {

Json override_value(std::string_view text) {
  if (const auto number = parse_number(text); number && std::isfinite(*number)) return *number;
  if (text.find_first_of("[{\"") == 0 || text == "true" || text == "false" || text == "null")
    return parse_json(text);
  return std::string(text);
}

Json& child(Json& parent, const std::string& key) {
  if (parent.is_object() || parent.is_null()) return parent[key];
  if (!parent.is_array()) refuse("{} is inside a plain value, which has no keys", quote(key));
  const double index = parse_number(key).value_or(-1);
  if (!(index >= 0 && index < static_cast<double>(parent.size()) && index == std::floor(index))) {
    refuse("{} is not an index into a list of {}, counted from 0", quote(key), parent.size());
  }
  return parent[static_cast<std::size_t>(index)];
}

void assign(Json& document, std::string key, const Json& value) {
  std::erase(key, ']');
  std::ranges::replace(key, '[', '.');
  const auto path = split(key, '.');
  if (path.size() > 8) refuse("no key of a case is nested that deep");
  Json* parent = &document;
  for (std::size_t i = 0; i + 1 < path.size(); ++i) parent = &child(*parent, path[i]);
  if (!value.is_null()) {
    child(*parent, path.back()) = value;
  } else if (!parent->is_object() || parent->erase(path.back()) == 0) {
    refuse("the case has no such key to remove");
  }
}

/// A new way to give the times replaces the file's way, with which it would conflict.
void drop_rival_time_keys(Json& document, const std::set<std::string>& keys) {
  static const std::map<std::string, std::vector<std::string>> rivals{
      {"time.step", {"steps", "values"}},
      {"time.steps", {"step", "values"}},
      {"time.values", {"start", "end", "step", "steps"}}};
  if (!document.contains("time") || !document["time"].is_object()) return;
  Json& time = document["time"];
  if (keys.contains("time.step") && keys.contains("time.steps") && !keys.contains("time.end"))
    time.erase("end");
  for (const auto& [key, others] : rivals) {
    for (const std::string& other : others) {
      if (keys.contains(key) && !keys.contains("time." + other)) time.erase(other);
    }
  }
}

/// The file may give its end as a number of steps of some size; an override of either keeps it.
void make_end_explicit(Json& document) {
  const Json time = document.value("time", Json::object());
  const auto is_number = [&](const char* key) {
    return time.contains(key) && time[key].is_number();
  };
  if (time.contains("end") || !is_number("step") || !is_number("steps")) return;
  const double start = is_number("start") ? time["start"].get<double>() : 0;
  document["time"]["end"] = start + time["step"].get<double>() * time["steps"].get<double>();
}

}  // namespace

void apply_overrides(Json& document, const std::vector<std::string>& overrides) {
  std::set<std::string> keys;
  for (const std::string& text : overrides) keys.emplace(trim(text.substr(0, text.find('='))));
  if (!document.is_object()) return;
  if (keys.contains("time.step") != keys.contains("time.steps")) make_end_explicit(document);
  drop_rival_time_keys(document, keys);
  for (const std::string_view text : overrides) {
    concerning("--set " + quote(text), [&] {
      const auto equals = text.find('=');
      if (equals == std::string::npos || equals == 0)
        refuse("write it as KEY=VALUE, such as fluid.viscosity=0.04");
      assign(document, std::string(trim(text.substr(0, equals))),
             override_value(trim(text.substr(equals + 1))));
    });
  }
}

}  // namespace fsi_analytic
