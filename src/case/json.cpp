#include "case/json.hpp"

#include <algorithm>
#include <cmath>
#include <set>

#include "support/encoding.hpp"
#include "support/errors.hpp"
#include "support/text.hpp"

namespace fsi_analytic {
namespace {

/// Follows the parser, which would otherwise let the last of two equal keys win.
class KeyWatch {
 public:
  bool operator()(int depth, Json::parse_event_t event, const Json& parsed) {
    constexpr int max_depth = 32;
    constexpr std::size_t max_keys = 1000;
    if (depth > max_depth)
      refuse("the JSON is nested deeper than the limit of {} levels", max_depth);
    if (event == Json::parse_event_t::object_start) open_.emplace_back();
    if (event == Json::parse_event_t::object_end) open_.pop_back();
    if (event == Json::parse_event_t::key) {
      Object& object = open_.back();
      object.current = parsed.get<std::string>();
      if (!object.keys.insert(object.current).second)
        refuse("duplicate key {}; keep one of the two", quote(path()));
      if (object.keys.size() > max_keys)
        refuse("an object has more than the limit of {} keys", max_keys);
    }
    return true;
  }

 private:
  struct Object {
    std::set<std::string> keys;
    std::string current;
  };

  [[nodiscard]] std::string path() const {
    std::vector<std::string> keys(open_.size());
    std::ranges::transform(open_, keys.begin(), &Object::current);
    return join(keys, ".");
  }

  std::vector<Object> open_;
};

std::string explain(const Json::exception& error) {
  std::string message = valid_utf8(std::string_view(error.what()).substr(0, 300));
  message.erase(0, message.find("] ") + 2);
  if (contains(message, "unexpected '}'") || contains(message, "unexpected ']'")) {
    message += " (is there a comma before the closing bracket?)";
  }
  return message;
}

}  // namespace

Json parse_json(std::string_view bytes) {
  std::string text = decode_text(bytes);
  if (trim(text).empty()) refuse("the file is empty");
  if (contains(text, std::string_view("\0", 1))) refuse("not valid JSON: the file is binary");
  try {
    return Json::parse(text, KeyWatch(), /*allow_exceptions=*/true, /*ignore_comments=*/true);
  } catch (const Json::exception& error) {
    refuse("not valid JSON: {}", explain(error));
  }
}

std::string json_text(const Json& value) {
  return value.dump(2, ' ', false, Json::error_handler_t::replace) + '\n';
}

void JsonItem::allow_only(const std::vector<std::string>& known) const {
  for (const std::string& key : keys()) {
    if (std::ranges::find(known, key) == known.end()) {
      refuse("unknown key {}; {}", quote(child_key(key)), suggestion(key, known));
    }
  }
}

std::vector<std::string> JsonItem::keys() const {
  require_object();
  std::vector<std::string> result;
  for (const auto& item : value_->items()) result.push_back(item.key());
  return result;
}

std::optional<JsonItem> JsonItem::find(const std::string& key) const {
  require_object();
  const auto found = value_->find(key);
  if (found == value_->end()) return std::nullopt;
  return JsonItem(*found, child_key(key));
}

JsonItem JsonItem::operator[](const std::string& key) const {
  const auto found = find(key);
  if (!found) refuse("the key {} is missing; add it", child_key(key));
  return *found;
}

std::vector<JsonItem> JsonItem::list(std::size_t most) const {
  if (!value_->is_array()) reject("it must be a list in square brackets");
  if (value_->size() > most)
    refuse("{} has {} entries; the limit is {}", key_, value_->size(), most);
  std::vector<JsonItem> items;
  for (const Json& item : *value_)
    items.emplace_back(item, fmt::format("{}[{}]", key_, items.size()));
  return items;
}

double JsonItem::number() const {
  if (!value_->is_number())
    reject(value_->is_string() ? "it must be a finite number, without quotes and with a decimal "
                                 "point rather than a comma"
                               : "it must be a number");
  return value_->get<double>();
}

double JsonItem::number_or(const std::string& key, double fallback) const {
  const auto found = find(key);
  return found ? found->number() : fallback;
}

int JsonItem::integer(int low, int high) const {
  const double value = number();
  if (value != std::floor(value) || value < low || value > high) {
    reject(fmt::format("it must be a whole number from {} to {}", low, high));
  }
  return static_cast<int>(value);
}

bool JsonItem::boolean() const {
  if (!value_->is_boolean()) reject("it must be true or false, without quotes");
  return value_->get<bool>();
}

std::string JsonItem::text() const {
  if (!value_->is_string()) reject("it must be text in double quotes");
  return value_->get<std::string>();
}

void JsonItem::reject(std::string_view advice) const {
  constexpr std::size_t longest = 60;
  std::string shown = value_->dump(-1, ' ', true, Json::error_handler_t::replace);
  if (shown.size() > longest) shown = shown.substr(0, longest) + "...";
  refuse("{} is {}; {}", key_.empty() ? "the document" : key_, shown, advice);
}

std::string JsonItem::child_key(const std::string& key) const {
  return key_.empty() ? key : key_ + '.' + key;
}

void JsonItem::require_object() const {
  if (!value_->is_object()) reject("it must be an object in curly brackets");
}

}  // namespace fsi_analytic
