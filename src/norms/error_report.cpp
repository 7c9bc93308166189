#include "norms/error_report.hpp"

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

}  // namespace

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
  json.update({{"failures", report.failures},
               {"hints", report.hints},
               {"warnings", report.warnings},
               {"omissions", report.omissions},
               {"case", report.parameters},
               {"options", report.options},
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

ErrorReport read_error_report(const Json& json) {
  const JsonItem root(json);
  if (!root.find("errors"))
    refuse("it has no \"errors\", so it is not a report of fsi-analytic error");
  if (root.number_or("format_version", report_format_version) != report_format_version)
    root["format_version"].reject("that report is from a newer release");
  ErrorReport report{.has_all_options = is_set(root, "all_options"),
                     .h = size_or_none(root, "h"),
                     .dt = size_or_none(root, "dt"),
                     .spacing = size_or_none(root, "spacing"),
                     .uneven = is_set(root, "uneven"),
                     .from = size_or_none(root, "from"),
                     .to = size_or_none(root, "to"),
                     .failures = texts_at(root, "failures"),
                     .hints = texts_at(root, "hints"),
                     .warnings = texts_at(root, "warnings"),
                     .omissions = texts_at(root, "omissions")};
  if (const auto options = root.find("options")) {
    if (!options->json().is_object()) options->reject("it must be an object");
    report.options = options->json();
  }
  if (const auto parameters = root.find("case")) report.parameters = parameters->json();
  for (const std::string& key : root["errors"].keys()) {
    report.errors[static_cast<Quantity>(choose("quantity", key, quantity_names()))] =
        read_errors(root["errors"][key], report.h);
  }
  return report;
}

}  // namespace fsi_analytic
