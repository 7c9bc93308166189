#include "results/matching.hpp"

#include <filesystem>
#include <iterator>
#include <set>
#include <utility>

#include "results/components.hpp"
#include "results/field_names.hpp"
#include "support/escape.hpp"
#include "support/regex.hpp"
#include "support/text.hpp"

namespace fsi_analytic {
namespace {

using Words = std::vector<std::string>;

[[noreturn]] void refuse_with_list(const std::string& cause, const std::vector<Source>& sources) {
  std::set<std::string> arrays;
  for (const Source& source : sources)
    arrays.insert(
        fmt::format("{} with {}", source.describe(), counted(source.components, "component")));
  refuse("{}. Choose with --field QUANTITY=NAME (or =none); the arrays are: {}", cause,
         arrays.empty() ? "none" : join({arrays.begin(), arrays.end()}, "; "));
}

/// The source with the highest score above zero. Cell data beats point data of the same name, which
/// a finite-volume code only interpolates from it.
template <class Score>
std::optional<Source> best_source(const std::vector<Source>& sources, Quantity quantity,
                                  Score score) {
  std::multimap<int, Source, std::greater<>> ranked;
  for (const Source& source : sources) {
    Source twin = source;
    twin.on_cells = true;
    twin.on_sides = false;
    const bool outdone = !source.on_cells && could_hold(twin, quantity) &&
                         std::ranges::count(sources, twin) > 0 && score(twin) > 0;
    if (could_hold(source, quantity) && score(source) > 0 && !outdone)
      ranked.emplace(score(source), source);
  }
  if (ranked.empty()) return std::nullopt;
  if (ranked.count(ranked.begin()->first) > 1) {
    const Source& first = ranked.begin()->second;
    const Source& second = std::next(ranked.begin())->second;
    refuse_with_list(
        fmt::format("{} could be {} or {}{}", traits(quantity).name, first.describe(),
                    second.describe(),
                    first.name == second.name ? ". If these are parts of one run, with one instant "
                                                "to a file, list all its files in one PVD"
                                              : ""),
        sources);
  }
  return ranked.begin()->second;
}

/// Whether `wanted` is the array's name, perhaps with its file and its kind of data in front.
bool answers_to(const Source& source, const std::string& wanted) {
  const std::string file = std::filesystem::path(source.series_name).filename().string();
  return std::ranges::any_of(
      Words{"", source.series_name + ":", file + ":"}, [&](const std::string& prefix) {
        return wanted == prefix + source.name ||
               wanted == prefix + (source.on_cells ? "cell:" : "point:") + source.name;
      });
}

/// The arrays that have this name. If none has, a leading "-" or "2.5*" is a factor on those of the
/// rest.
std::vector<Source> answering(const std::vector<Source>& sources, const std::string& wanted) {
  std::vector<Source> found;
  std::ranges::copy_if(sources, std::back_inserter(found),
                       [&](const Source& each) { return answers_to(each, wanted); });
  if (!found.empty()) return found;
  const std::size_t star = wanted.find('*');
  const bool has_factor = star != std::string::npos && parse_number(trim(wanted.substr(0, star)));
  if (!has_factor && !wanted.starts_with('-')) return found;
  const double factor = has_factor ? parse_number(trim(wanted.substr(0, star))).value_or(1) : -1;
  if (!std::isfinite(factor) || factor == 0)
    refuse("the factor in {} must be finite, and not zero", quote(wanted));
  found = answering(sources, std::string(trim(wanted.substr(has_factor ? star + 1 : 1))));
  for (Source& source : found) {
    for (Source::Part& part : source.parts) part.factor *= factor;
  }
  return found;
}

/// The scalars of this name, or else the components that it picks, as "S[3]" does.
std::vector<Source> scalars_answering(const std::vector<Source>& sources, const std::string& word) {
  std::vector<Source> found = answering(sources, word);
  std::erase_if(found, [](const Source& source) { return source.components != 1; });
  if (!found.empty()) return found;
  const auto match = Regex(R"((.+)\[(\d{1,3})\])").match(word);
  if (!match) return found;
  const std::size_t component = std::stoul(match->groups[2]);
  for (Source& array : answering(sources, match->groups[1])) {
    array.parts[0].component = component;
    if (component < std::exchange(array.components, 1)) found.push_back(std::move(array));
  }
  return found;
}

/// The vectors of these scalars or zeros: one for each place that has them all.
std::vector<Source> composed_of(const std::vector<Source>& sources, const Words& components) {
  const auto named =
      std::ranges::find_if(components, [](const std::string& word) { return word != "0"; });
  if (named == components.end()) return {};
  std::vector<Source> vectors;
  for (Source vector : scalars_answering(sources, *named)) {
    vector.name = join(components, ",");
    vector.components = components.size();
    vector.parts.clear();
    for (const std::string& word : components) {
      if (word == "0") vector.parts.emplace_back();
      for (const Source& scalar : scalars_answering(sources, word)) {
        if (word != "0" && scalar.series == vector.series && scalar.support == vector.support &&
            scalar.on_cells == vector.on_cells)
          vector.parts.push_back(scalar.parts[0]);
      }
    }
    if (vector.parts.size() == components.size()) vectors.push_back(std::move(vector));
  }
  return vectors;
}

/// Splits a list of components at its commas, but not at those within an array's name.
Words split_components(const std::vector<Source>& sources, const std::string& list) {
  const Words pieces = split(list, ',');
  Words components;
  for (auto first = pieces.begin(), end = first; first != pieces.end(); first = end) {
    const auto text = [&] { return std::string(trim(join({first, end}, ","))); };
    end = pieces.end();
    while (end != first + 1 && scalars_answering(sources, text()).empty()) --end;
    components.push_back(text());
  }
  return components;
}

Source chosen_source(const std::vector<Source>& sources, Quantity quantity,
                     const std::string& wanted) {
  for (const std::vector<Source>& candidates :
       {answering(sources, wanted), answering(join_components(sources), wanted),
        composed_of(sources, split_components(sources, wanted))}) {
    auto source = best_source(candidates, quantity, [](const Source& /*each*/) { return 1; });
    if (!source) continue;
    // Who picks six entries of an array has put them in order, and the fit must not undo that.
    if (source->parts.size() == 6 && source->parts[0].component && source->layout.empty())
      source->layout = tensor_layouts(6).front();
    return *source;
  }
  refuse_with_list(fmt::format("no array {} there has the shape and region of {}", quote(wanted),
                               traits(quantity).name),
                   sources);
}

/// Whether an array, or one of its components, has been matched to a quantity already.
bool is_taken(const Source& source, const QuantitySources& matches) {
  return std::ranges::any_of(matches, [&](const auto& match) {
    const Source& taken = match.second;
    const auto is_picked = [&](const Source::Part& part) {
      return (part.component || part.factor != 1) && part.array == source.name;
    };
    return taken == source || (taken.series == source.series && taken.support == source.support &&
                               std::ranges::any_of(taken.parts, is_picked));
  });
}

/// Among equally good names, an array that is a vector goes before one that we would join.
int rank_of(const Source& source, Quantity quantity) {
  const int score = likeness(source, usual_names(quantity));
  return 2 * score + (score > 0 && source.parts.size() == 1 ? 1 : 0);
}

void match_usual_names(const std::vector<Source>& sources, const FieldChoices& choices,
                       QuantitySources& matches) {
  for (const Quantity quantity : all_quantities()) {
    if (choices.contains(quantity) || matches.contains(quantity) || traits(quantity).is_derived)
      continue;
    const auto score = [&](const Source& each) {
      // A volume's displacement is measured in the volume.
      const bool measured_inside =
          quantity == Quantity::interface_displacement &&
          (each.on_sides || matches.contains(Quantity::solid_displacement));
      return is_taken(each, matches) || measured_inside ? 0 : rank_of(each, quantity);
    };
    if (const auto source = best_source(sources, quantity, score))
      matches.emplace(quantity, *source);
  }
}

/// "u" is a velocity to some and a displacement to others, so what else is there must decide.
void match_letter_u(const std::vector<Source>& sources, const FieldChoices& choices,
                    QuantitySources& matches) {
  const auto take = [&](Quantity quantity) {
    if (choices.contains(quantity) || matches.contains(quantity)) return false;
    const auto source = best_source(sources, quantity, [&](const Source& each) {
      return is_taken(each, matches) ? 0 : likeness(each, {"u"});
    });
    return source && matches.emplace(quantity, *source).second;
  };
  take(Quantity::fluid_velocity);
  const auto in_fluid = matches.find(Quantity::fluid_velocity);
  const bool solid_known =
      matches.contains(Quantity::solid_velocity) || choices.contains(Quantity::solid_velocity);
  if (!take(Quantity::solid_displacement)) {
    take(Quantity::solid_velocity);
  } else if (const Source& found = matches.at(Quantity::solid_displacement);
             !solid_known && in_fluid != matches.end() && in_fluid->second.name == found.name &&
             in_fluid->second.series == found.series) {
    refuse_with_list(
        fmt::format("in the solid, {} could be the velocity or the displacement", found.describe()),
        sources);
  }
}

/// Stresses that a solver derives are extras, so one that cannot be measured only gets a warning.
void match_derived(Quantity quantity, const std::vector<Source>& sources, QuantitySources& matches,
                   Warnings& warnings) {
  const auto score = [&](const Source& each) { return rank_of(each, quantity); };
  try {
    if (const auto source = best_source(sources, quantity, score)) {
      matches.emplace(quantity, *source);
      return;
    }
  } catch (const InputError& doubt) {
    warnings.emplace_back(doubt.what());
    return;
  }
  for (const Source& source : sources) {
    if (source.support == traits(quantity).support && !source.on_sides && score(source) > 0)
      add_to(warnings, {fmt::format("{} is not measured, since {} has {}", traits(quantity).name,
                                    quote(source.name), counted(source.components, "component"))});
  }
}

/// Whether one of a source's arrays holds a quantity, in any region and as either kind of data.
bool is_used(const Source& source, const QuantitySources& matches) {
  return std::ranges::any_of(matches, [&](const auto& match) {
    return std::ranges::any_of(match.second.parts, [&](const Source::Part& part) {
      return part.array == source.parts[0].array && !part.component;
    });
  });
}

void warn_of_unused(Quantity missing, const std::vector<Source>& sources,
                    const QuantitySources& matches, Warnings& warnings) {
  std::set<std::string> unused;
  for (const Source& source : sources) {
    if (source.support == traits(missing).support && !is_used(source, matches))
      unused.insert(quote(source.name));
  }
  if (unused.empty()) return;
  warnings.push_back(fmt::format(
      "{0} is not measured, since no vector has a usual name for it; the unused arrays are {1}. "
      "Add --field {0}=NAME, =X,Y,Z for scalar components, or =none",
      traits(missing).name, join({unused.begin(), unused.end()})));
}

void warn_of_lookalikes(Quantity quantity, const std::vector<Source>& candidates,
                        const QuantitySources& matches, Warnings& warnings) {
  for (const Source& source : candidates) {
    if (source.on_sides || !resembles(source, quantity) || is_used(source, matches)) continue;
    const std::string& name = traits(quantity).name;
    add_to(warnings, {fmt::format("{} is left out, though it could be {}; if it is, add --field {}",
                                  quote(source.spelling()), name,
                                  shell_word(name + "=" + source.spelling()))});
  }
}

void require_a_match(const std::vector<Source>& sources, const QuantitySources& matches) {
  const auto lie_on = [&](Support support) {
    return std::ranges::count(sources, support, &Source::support);
  };
  if (matches.size() > matches.count(Quantity::mesh_displacement)) return;
  if (!matches.empty() && lie_on(Support::solid) == 0)
    refuse(
        "{} is a displacement, but all cells were taken as fluid, where that is not measured. If "
        "they are the wall's, check the case's geometry, geometry.origin and --scale",
        matches.begin()->second.describe());
  if (lie_on(Support::interface) == std::ssize(sources))
    refuse_with_list(
        "on a surface, interface.traction, interface.displacement and interface.wall_shear_stress "
        "are measured, and no array has the usual name of one",
        sources);
  refuse_with_list("no array has the usual name of a velocity, displacement or pressure", sources);
}

}  // namespace

FieldChoices parse_field_choices(const std::vector<std::string>& options) {
  FieldChoices choices;
  for (const std::string& option : options) {
    const auto equals = option.find('=');
    if (equals == std::string::npos)
      refuse("--field {} needs the form QUANTITY=NAME, such as fluid.velocity=U", quote(option));
    const auto quantity = static_cast<Quantity>(
        choose("quantity", option.substr(0, equals), quantity_names(all_quantities().size())));
    if (!choices.try_emplace(quantity).second)
      refuse("--field names {} twice", traits(quantity).name);
    if (option.substr(equals + 1) != "none") choices[quantity] = option.substr(equals + 1);
  }
  return choices;
}

QuantitySources match_fields(const std::vector<Source>& sources, const FieldChoices& choices,
                             Warnings& warnings) {
  QuantitySources matches;
  for (const auto& [quantity, wanted] : choices) {
    if (wanted) matches.emplace(quantity, chosen_source(sources, quantity, *wanted));
  }
  const std::vector<Source> joined = join_components(sources);
  std::vector<Source> all = sources;
  std::ranges::copy(joined, std::back_inserter(all));
  // A vector called u goes before one that we would join, unless that one names its region.
  std::vector<Source> preferred = sources;
  std::ranges::copy_if(joined, std::back_inserter(preferred), [](const Source& vector) {
    return std::ranges::any_of(all_quantities(), [&](Quantity quantity) {
      return likeness(vector, usual_names(quantity)) > 1;
    });
  });
  for (const std::vector<Source>& candidates : {preferred, joined}) {
    match_usual_names(candidates, choices, matches);
    match_letter_u(candidates, choices, matches);
  }
  for (const Quantity quantity : all_quantities()) {
    if (traits(quantity).is_derived && !choices.contains(quantity))
      match_derived(quantity, all, matches, warnings);
  }
  require_a_match(sources, matches);
  for (const Quantity quantity : std::span(all_quantities()).first(measured_quantities)) {
    if (choices.contains(quantity) || traits(quantity).is_derived) continue;
    if (quantity == motion_of(traits(quantity).region()) && !matches.contains(quantity)) {
      warn_of_unused(quantity, sources, matches, warnings);
    } else {
      warn_of_lookalikes(quantity, all, matches, warnings);
    }
  }
  return matches;
}

}  // namespace fsi_analytic
