#include "norms/error_json.hpp"

#include "fsi_analytic/case.hpp"
#include "solution/parameters.hpp"
#include "support/names.hpp"
#include "support/text.hpp"

namespace fsi_analytic {
namespace {

constexpr int report_format_version = 1;

Json norms_json(const Norms& norms) {
  Json json;
  for (const Norm norm : all_norms) {
    json[std::string(name(norm))] = norms.absolute[slot(norm)];
    json[fmt::format("{}_relative", name(norm))] = norms.relative[slot(norm)];
  }
  return json;
}

double size_or_none(const JsonItem& item, const std::string& key) {
  const auto found = item.find(key);
  if (!found || found->json().is_null()) return no_value;
  if (found->number() < 0 && key != "from" && key != "to") found->reject("it cannot be negative");
  return found->number();
}

bool is_set(const JsonItem& item, const std::string& key) {
  const auto found = item.find(key);
  return found && found->json() == true;
}

std::vector<std::string> texts_at(const JsonItem& item, const std::string& key) {
  std::vector<std::string> texts;
  if (const auto list = item.find(key)) {
    for (const JsonItem& entry : list->list(10'000)) texts.push_back(entry.text());
  }
  return texts;
}

QuantityErrors read_errors(const JsonItem& item, double h) {
  QuantityErrors errors;
  for (const Norm norm : all_norms) {
    errors.norms.absolute[slot(norm)] = size_or_none(item, std::string(name(norm)));
    errors.norms.relative[slot(norm)] = size_or_none(item, fmt::format("{}_relative", name(norm)));
  }
  errors.h = item.find("h") ? size_or_none(item, "h") : h;
  errors.volume = size_or_none(item, "volume");
  errors.h_across = size_or_none(item, "h_across");
  errors.h_along = size_or_none(item, "h_along");
  errors.rounding = item.number_or("rounding", 0);
  if (const double degree = size_or_none(item, "degree"); degree < 100)
    errors.degree = static_cast<int>(degree);
  errors.at_nodes = size_or_none(item, "at_nodes_relative");
  errors.scaled = errors.norms.relative[slot(Norm::l2)];
  if (item.find("l2_scaled")) errors.scaled = size_or_none(item, "l2_scaled");
  errors.is_zero = is_set(item, "zero");
  return errors;
}

/// Calls `visit(name, a's value, b's value)` for each option that a report records.
template <class Options, class Visit>
void for_each_option(Options& a, const ErrorOptions& b, Visit visit) {
  visit("--fluid-frame", a.frames[0], b.frames[0]);
  visit("--solid-frame", a.frames[1], b.frames[1]);
  visit("--stress-form", a.stress_form, b.stress_form);
  visit("--field", a.fields, b.fields);
  visit("--scale", a.domain.scale, b.domain.scale);
  visit("--pressure-scale", a.pressure_scale, b.pressure_scale);
  visit("--free-pressure", a.free_pressure, b.free_pressure);
  visit("--shift", a.shift, b.shift);
  for (std::size_t i = 0; i < measured_quantities; ++i)
    visit(("--shift " + quantity_names()[i]).c_str(), a.own_shifts[i], b.own_shifts[i]);
  visit("--nodal", a.nodal, b.nodal);
  visit("--t0", a.times.t0, b.times.t0);
  visit("--dt", a.times.dt, b.times.dt);
  visit("--from", a.times.from, b.times.from);
  visit("--to", a.times.to, b.times.to);
  visit("--time", a.times.time, b.times.time);
  visit("--fluid", a.domain.regions.members[0], b.domain.regions.members[0]);
  visit("--solid", a.domain.regions.members[1], b.domain.regions.members[1]);
  visit("--region-array", a.domain.regions.array, b.domain.regions.array);
  visit("--ignore-tags", a.domain.regions.ignore_tags, b.domain.regions.ignore_tags);
}

const std::vector<std::string>& words_for(Frame /*value*/) { return frame_names(); }
const std::vector<std::string>& words_for(StressForm /*value*/) { return stress_form_names(); }

template <class Value>
Json option_json(const Value& value) {
  if constexpr (std::is_enum_v<Value>) {
    return words_for(value)[slot(value)];
  } else if constexpr (std::is_same_v<Value, TimeOffset>) {
    return value.is_in_steps ? Json(value.text()) : Json(value.amount);
  } else if constexpr (requires { value.has_value(); }) {
    return option_json(*value);
  } else {
    return value;
  }
}

template <class Value>
Value read_option(const JsonItem& options, const std::string& name) {
  if constexpr (std::is_enum_v<Value>) {
    return static_cast<Value>(choose(name, options[name].text(), words_for(Value{})));
  } else if constexpr (std::is_same_v<Value, bool>) {
    return options[name].boolean();
  } else if constexpr (std::is_same_v<Value, std::string>) {
    return options[name].text();
  } else if constexpr (std::is_same_v<Value, std::vector<std::string>>) {
    return texts_at(options, name);
  } else if constexpr (std::is_constructible_v<Value, TimeOffset>) {
    if (options[name].json().is_string()) return TimeOffset::parse(options[name].text());
    return options[name].number();
  } else {
    return options[name].number();
  }
}

}  // namespace

Json to_json(const ErrorOptions& options) {
  Json json = Json::object();
  for_each_option(options, {}, [&](const char* name, const auto& value, const auto& usual) {
    if (value != usual) json[name] = option_json(value);
  });
  return json;
}

Json to_json(const ErrorReport& report) {
  Json json{{"format_version", report_format_version},
            {"run", report.name},
            {"passed", report.failures.empty()},
            {"h", report.h},
            {"dt", report.dt},
            {"from", report.from},
            {"to", report.to},
            {"errors", Json::object()}};
  for (const auto& [quantity, errors] : report.errors) {
    Json& entry = json["errors"][traits(quantity).name] = norms_json(errors.norms);
    entry.update({{"source", errors.source},
                  {"cells", errors.cells},
                  {"volume", errors.volume},
                  {"h", errors.h},
                  {"h_across", errors.h_across},
                  {"h_along", errors.h_along},
                  {"rounding", errors.rounding},
                  {"degree", errors.degree ? Json(*errors.degree) : Json()},
                  {"at_nodes_relative", errors.at_nodes},
                  {"l2_scaled", errors.scaled},
                  {"zero", errors.is_zero}});
  }
  json.update(
      {{"failures", report.failures},
       {"hints", report.hints},
       {"warnings", report.warnings},
       {"omissions", report.omissions},
       {"assumptions", report.assumptions},
       {"case", report.parameters ? parse_json(to_json(Case{*report.parameters, {}, {}})) : Json()},
       {"options", to_json(report.options)},
       {"all_options", report.has_all_options},
       {"spacing", report.spacing},
       {"uneven", report.uneven},
       {"steps", Json::array()}});
  for (const auto& [time, errors] : report.steps) {
    Json& step = json["steps"].emplace_back(Json{{"time", time}});
    for (const auto& [quantity, norms] : errors)
      step["errors"][traits(quantity).name] = norms_json(norms);
  }
  return json;
}

ErrorReport read_error_report(const Json& json, std::string name) {
  const JsonItem root(json);
  if (!root.find("errors"))
    refuse("it has no \"errors\", so it is not a report of fsi-analytic error");
  if (root.number_or("format_version", report_format_version) != report_format_version)
    root["format_version"].reject("that report is from a newer release");
  ErrorReport report{.name = std::move(name),
                     .has_all_options = is_set(root, "all_options"),
                     .h = size_or_none(root, "h"),
                     .dt = size_or_none(root, "dt"),
                     .spacing = size_or_none(root, "spacing"),
                     .uneven = is_set(root, "uneven"),
                     .from = size_or_none(root, "from"),
                     .to = size_or_none(root, "to"),
                     .failures = texts_at(root, "failures"),
                     .hints = texts_at(root, "hints"),
                     .warnings = texts_at(root, "warnings"),
                     .omissions = texts_at(root, "omissions"),
                     .assumptions = texts_at(root, "assumptions")};
  if (const auto options = root.find("options")) {
    std::vector<std::string> known;
    for_each_option(report.options, {},
                    [&]<class Value>(const char* key, Value& value, const Value& /*usual*/) {
                      if (options->find(known.emplace_back(key)))
                        value = read_option<Value>(*options, key);
                    });
    options->allow_only(known);
  }
  if (const auto stored = root.find("case"); stored && !stored->json().is_null())
    report.parameters = parse_case(stored->json().dump()).parameters;
  for (const std::string& key : root["errors"].keys()) {
    report.errors[static_cast<Quantity>(choose("quantity", key, quantity_names()))] =
        read_errors(root["errors"][key], report.h);
  }
  return report;
}

}  // namespace fsi_analytic
