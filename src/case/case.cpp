#include "fsi_analytic/case.hpp"

#include "case/json.hpp"
#include "case/overrides.hpp"
#include "case/times.hpp"
#include "solution/parameters.hpp"
#include "support/encoding.hpp"
#include "support/errors.hpp"
#include "support/names.hpp"
#include "support/text.hpp"

namespace fsi_analytic {
namespace {

constexpr int case_format_version = 1;
constexpr std::size_t max_case_bytes = 64 << 20;

Vec3 read_vector(const JsonItem& item) {
  if (!item.json().is_array() || item.json().size() < 2 || item.json().size() > 3) {
    item.reject("give two or three numbers, such as [1, 0, 0]");
  }
  const auto entries = item.list(3);
  Vec3 vector{};
  for (std::size_t i = 0; i < entries.size(); ++i) vector[i] = entries[i].number();
  return vector;
}

std::optional<Vec3> read_direction(const std::optional<JsonItem>& item) {
  if (!item) return std::nullopt;
  if (!item->json().is_string()) return read_vector(*item);
  const std::string word = item->text();
  const bool backwards = word.starts_with('-');
  if (word.size() != (backwards ? 2 : 1) || word.back() < 'x' || word.back() > 'z') {
    item->reject(
        R"(give "x", "y", "z", one of them with a minus sign, or a vector such as [1, 1, 0])");
  }
  Vec3 vector{};
  vector[word.back() - 'x'] = backwards ? -1 : 1;
  return vector;
}

Geometry read_geometry(const JsonItem& item) {
  item.allow_only({"length", "inner", "outer", "origin", "axis", "transverse"});
  const auto origin = item.find("origin");
  return {item["length"].number(),
          item["inner"].number(),
          item["outer"].number(),
          origin ? read_vector(*origin) : Vec3{},
          read_direction(item.find("axis")),
          read_direction(item.find("transverse"))};
}

template <class Material>
void read_inertia(const JsonItem& item, Material& material) {
  const auto transient = item.find("transient");
  material.transient = !transient || transient->boolean();
  material.density = material.transient ? item["density"].number() : item.number_or("density", 0);
  if (material.density < 0) item["density"].reject("it must be positive");
}

/// Reads a material's formula, with the constants that stand beside it.
Formula read_formula(const JsonItem& material, Region region) {
  const bool is_viscosity = region == Region::fluid;
  const std::string key = is_viscosity ? "viscosity" : "energy";
  Formula::Constants constants;
  if (const auto item = material.find("constants")) {
    for (const std::string& constant : item->keys())
      constants[constant] = (*item)[constant].number();
  }
  const std::string text = material[key].text();
  return concerning(fmt::format("{}.{}", name(region), key), [&] {
    return Formula(is_viscosity ? Formula::viscosity : Formula::strain_energy, text, constants);
  });
}

Fluid read_fluid(const JsonItem& item) {
  item.allow_only({"transient", "density", "viscosity", "constants"});
  Fluid fluid;
  // A single word, or a number in quotes, is more likely a slip than a formula.
  const Json& viscosity = item["viscosity"].json();
  const std::string text = viscosity.is_string() ? viscosity.get<std::string>() : "";
  if (!parse_number(text) && (text.find_first_of("+-*/^(_") != std::string::npos ||
                              (!text.empty() && item.find("constants")))) {
    fluid.viscosity_law = read_formula(item, Region::fluid);
  } else {
    fluid.viscosity = item["viscosity"].number();
    if (item.find("constants"))
      refuse(
          "fluid.constants belong to a formula, but fluid.viscosity is a number; remove them, as "
          "by --set fluid.constants=null");
  }
  read_inertia(item, fluid);
  return fluid;
}

Solid read_hyperelastic(const JsonItem& item) {
  for (const char* key : {"shear_modulus", "youngs_modulus", "poisson_ratio", "volumetric"}) {
    if (item.find(key))
      refuse(
          "solid.law hyperelastic takes its stiffness from solid.energy alone; remove solid.{0}, "
          "as by --set solid.{0}=null",
          key);
  }
  item.allow_only(
      {"law", "transient", "density", "energy", "constants", "incompressible", "fibre_angle"});
  Solid solid{.law = Law::hyperelastic, .energy = read_formula(item, Region::solid)};
  if (const auto incompressible = item.find("incompressible"))
    solid.incompressible = incompressible->boolean();
  if (const auto angle = item.find("fibre_angle")) solid.fibre_angle = angle->number();
  read_inertia(item, solid);
  return solid;
}

Solid read_solid(const JsonItem& item) {
  const auto law = static_cast<Law>(choose("solid.law", item["law"].text(), law_names()));
  if (law == Law::hyperelastic) return read_hyperelastic(item);
  if (item.find("energy"))
    refuse("solid.energy belongs to solid.law hyperelastic; set that, or remove the energy");
  item.allow_only({"law", "transient", "density", "shear_modulus", "youngs_modulus",
                   "poisson_ratio", "volumetric"});
  Solid solid{.law = law, .poisson_ratio = item.number_or("poisson_ratio", 0.5)};
  if (const auto young = item.find("youngs_modulus")) {
    if (item.find("shear_modulus"))
      refuse(
          "solid has both shear_modulus and youngs_modulus; remove one, as by --set "
          "solid.shear_modulus=null");
    if (!(young->number() > 0)) young->reject("it must be positive");
    solid.shear_modulus = young->number() / (2 * (1 + std::max(solid.poisson_ratio, 0.0)));
  } else {
    solid.shear_modulus = item["shear_modulus"].number();
  }
  if (const auto form = item.find("volumetric"))
    solid.volumetric =
        static_cast<Volumetric>(choose("solid.volumetric", form->text(), volumetric_names()));
  read_inertia(item, solid);
  return solid;
}

PressureGradient read_forcing(const JsonItem& item) {
  item.allow_only({"amplitude", "phase", "period", "harmonics", "as"});
  PressureGradient forcing{item["period"].number(), {}};
  if (const auto as = item.find("as"))
    forcing.as_body_force =
        choose("pressure_gradient.as", as->text(), {"pressure", "body-force"}) == 1;
  const auto harmonics = item.find("harmonics");
  if (!harmonics) {
    forcing.harmonics.push_back({1, item["amplitude"].number(), item.number_or("phase", 0)});
    return forcing;
  }
  if (item.find("amplitude") || item.find("phase")) {
    refuse(
        "pressure_gradient has both harmonics and amplitude or phase; keep one form, and give each "
        "harmonic its own amplitude and phase");
  }
  for (const JsonItem& entry : harmonics->list(max_harmonics)) {
    entry.allow_only({"n", "amplitude", "phase"});
    forcing.harmonics.push_back({entry["n"].integer(0, max_harmonic_number),
                                 entry["amplitude"].number(), entry.number_or("phase", 0)});
  }
  return forcing;
}

void read_family(const JsonItem& root, Parameters& parameters) {
  if (const auto item = root.find("manufactured")) {
    item->allow_only({"period", "amplitude"});
    parameters.manufactured = {(*item)["period"].number(), (*item)["amplitude"].number()};
  }
  if (const auto item = root.find("wave")) {
    item->allow_only({"period", "amplitude", "phase", "wavelength"});
    parameters.wave = {(*item)["period"].number(), (*item)["amplitude"].number(),
                       item->number_or("phase", 0), std::nullopt};
    if (const auto wavelength = item->find("wavelength"))
      parameters.wave->wavelength = wavelength->number();
  }
  if (const auto item = root.find("peristaltic")) {
    item->allow_only({"period", "amplitude", "wavelength"});
    parameters.peristaltic = {(*item)["period"].number(), (*item)["amplitude"].number()};
    if (const auto wavelength = item->find("wavelength"))
      parameters.peristaltic->wavelength = wavelength->number();
  }
  if (const auto item = root.find("pressure_gradient")) {
    parameters.pressure_gradient = read_forcing(*item);
  } else if (!parameters.manufactured && !parameters.wave && !parameters.peristaltic) {
    refuse(
        "pressure_gradient is missing; a case has that key, or manufactured, wave or peristaltic");
  }
}

Json write_geometry(const Geometry& geometry) {
  Json json{{"length", geometry.length}, {"inner", geometry.inner}, {"outer", geometry.outer}};
  if (geometry.origin != Vec3{}) json["origin"] = geometry.origin;
  if (geometry.axis) json["axis"] = *geometry.axis;
  if (geometry.transverse) json["transverse"] = *geometry.transverse;
  return json;
}

Json write_forcing(const PressureGradient& forcing) {
  if (forcing.harmonics.size() == 1 && forcing.harmonics[0].n == 1) {
    return {{"amplitude", forcing.harmonics[0].amplitude},
            {"phase", forcing.harmonics[0].phase},
            {"period", forcing.period}};
  }
  Json json{{"period", forcing.period}, {"harmonics", Json::array()}};
  for (const auto& [n, amplitude, phase] : forcing.harmonics) {
    json["harmonics"].push_back({{"n", n}, {"amplitude", amplitude}, {"phase", phase}});
  }
  return json;
}

/// A formula takes the place of the numbers that it has set.
void write_formulas(const Parameters& parameters, Json& json) {
  const auto write = [](Json& material, const char* key, const Formula& formula) {
    material[key] = formula.text();
    if (!formula.constants().empty()) material["constants"] = formula.constants();
  };
  if (parameters.fluid.viscosity_law)
    write(json["fluid"], "viscosity", *parameters.fluid.viscosity_law);
  const Solid& solid = parameters.solid;
  if (!solid.energy) return;
  for (const char* key : {"shear_modulus", "poisson_ratio"}) json["solid"].erase(key);
  write(json["solid"], "energy", *solid.energy);
  json["solid"]["incompressible"] = solid.incompressible;
  if (solid.fibre_angle) json["solid"]["fibre_angle"] = *solid.fibre_angle;
}

void write_family(const Parameters& parameters, Json& json) {
  if (const auto& manufactured = parameters.manufactured) {
    json["manufactured"] = {{"period", manufactured->period},
                            {"amplitude", manufactured->amplitude}};
  } else if (const auto& peristaltic = parameters.peristaltic) {
    json["peristaltic"] = {{"period", peristaltic->period}, {"amplitude", peristaltic->amplitude}};
    if (peristaltic->wavelength) json["peristaltic"]["wavelength"] = *peristaltic->wavelength;
  } else if (const auto& wave = parameters.wave) {
    json["wave"] = {
        {"period", wave->period}, {"amplitude", wave->amplitude}, {"phase", wave->phase}};
    if (wave->wavelength) json["wave"]["wavelength"] = *wave->wavelength;
  } else {
    json["pressure_gradient"] = write_forcing(parameters.pressure_gradient);
    if (parameters.pressure_gradient.as_body_force) json["pressure_gradient"]["as"] = "body-force";
  }
}

}  // namespace

Case parse_case(std::string_view text, const std::vector<std::string>& overrides) {
  if (text.size() > max_case_bytes)
    refuse("a case may be at most {} MiB; is this a mesh?", max_case_bytes >> 20);
  Json document = parse_json(text);
  apply_overrides(document, overrides);
  const JsonItem root(document);
  if (root.number_or("format_version", case_format_version) != case_format_version) {
    root["format_version"].reject(
        fmt::format("this release reads version {}; use a newer one", case_format_version));
  }
  root.allow_only({"dimension", "geometry", "fluid", "solid", "pressure_gradient", "manufactured",
                   "wave", "peristaltic", "time", "description", "format_version", "$schema"});

  Case result;
  result.parameters = {root["dimension"].integer(2, 3),
                       read_geometry(root["geometry"]),
                       read_fluid(root["fluid"]),
                       read_solid(root["solid"]),
                       {}};
  read_family(root, result.parameters);
  result.parameters = settled(result.parameters);
  result.times = read_times(root.find("time"), period_of(result.parameters));
  if (const auto description = root.find("description")) result.description = description->text();
  return result;
}

Case load_case(const std::filesystem::path& file, const std::vector<std::string>& overrides) {
  return concerning(file.string(),
                    [&] { return parse_case(read_bytes(file, max_case_bytes + 1), overrides); });
}

std::string to_json(const Case& description) {
  const Parameters& parameters = description.parameters;
  const Fluid& fluid = parameters.fluid;
  const Solid& solid = parameters.solid;
  Json json = Json::object();
  if (!description.description.empty()) json["description"] = description.description;
  json["dimension"] = parameters.dimension;
  json["geometry"] = write_geometry(parameters.geometry);
  json["fluid"] = {
      {"transient", fluid.transient}, {"density", fluid.density}, {"viscosity", fluid.viscosity}};
  json["solid"] = {{"law", law_names()[slot(solid.law)]},
                   {"transient", solid.transient},
                   {"density", solid.density},
                   {"shear_modulus", solid.shear_modulus}};
  for (const char* region : {"fluid", "solid"}) {
    if (json[region]["density"] == 0) json[region].erase("density");
  }
  if (is_compressible(solid) || parameters.pressure_gradient.harmonics.empty())
    json["solid"]["poisson_ratio"] = solid.poisson_ratio;
  if (traits(solid.law).has_volumetric_form)
    json["solid"]["volumetric"] = volumetric_names()[slot(solid.volumetric)];
  write_formulas(parameters, json);
  write_family(parameters, json);
  if (!description.times.empty()) json["time"] = write_times(description.times);
  return json_text(json);
}

}  // namespace fsi_analytic
