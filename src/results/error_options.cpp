#include "results/error_options.hpp"

#include "solution/parameters.hpp"
#include "support/names.hpp"

namespace fsi_analytic {

Json measuring_options(const ErrorOptions& options) {
  Json json = Json::object();
  for (const Region region : both_regions) {
    if (options.frames[slot(region)] == Frame::current)
      json[fmt::format("--{}-frame", name(region))] = "current";
  }
  if (options.stress_form != StressForm::deviatoric)
    json["--stress-form"] = stress_form_names()[slot(options.stress_form)];
  if (!options.fields.empty()) json["--field"] = options.fields;
  if (options.domain.scale != 1) json["--scale"] = options.domain.scale;
  if (options.pressure_scale != 1) json["--pressure-scale"] = options.pressure_scale;
  if (options.free_pressure) json["--free-pressure"] = true;
  if (options.shift != 0) json["--shift"] = options.shift;
  if (options.nodal) json["--nodal"] = true;

  const TimeOptions& times = options.times;
  for (const auto& [option, value] : {std::pair("--t0", times.t0),
                                      {"--dt", times.dt},
                                      {"--from", times.from},
                                      {"--to", times.to},
                                      {"--time", times.time}}) {
    if (value) json[option] = *value;
  }
  const RegionChoice& regions = options.domain.regions;
  for (const Region region : both_regions) {
    if (const auto& tags = regions.members[slot(region)]; !tags.empty())
      json[fmt::format("--{}", name(region))] = tags;
  }
  if (!regions.array.empty()) json["--region-array"] = regions.array;
  if (regions.ignore_tags) json["--ignore-tags"] = true;
  return json;
}

}  // namespace fsi_analytic
