#include "results/field_names.hpp"

#include <map>

#include "support/regex.hpp"
#include "support/text.hpp"

namespace fsi_analytic {
namespace {

using Words = std::vector<std::string>;

/// The words by which a name says that it belongs to a support.
const Words& words_for(Support support) {
  static const std::array<Words, 3> words{Words{"fluid", "f"},
                                          Words{"solid", "s", "structure", "structural", "wall"},
                                          Words{"interface", "fluid", "f"}};
  return words[slot(support)];
}

/// Drops the words that say nothing about the quantity, as in COMSOL's "Velocity field".
std::string without_fillers(const std::string& name) {
  static const Regex filler("nodal|field|component|vector|tensor");
  return filler.replace(simplified(name), "");
}

/// Splits at punctuation, and where a capital follows a small letter.
Words words_in(const std::string& name) {
  static const Regex capital("([a-z])([A-Z])");
  static const Regex punctuation("[^a-z]+");
  return split(punctuation.replace(lower_case(capital.replace(name, "$1 $2")), " "), ' ');
}

/// Regular expressions recurse on each character, and no real name is longer.
constexpr std::size_t longest_name = 200;

}  // namespace

const Words& usual_names(Quantity quantity) {
  static const Words shear{"wallshearstress", "wallshear", "wss"};
  static const Words stress{"cauchystress", "cauchy", "stress", "sigma"};
  static const std::map<Field, Words> names{
      {Field::velocity, {"velocity", "velocities", "velo", "vel", "v"}},
      {Field::displacement,
       {"displacement", "displacements", "deformation", "disp", "displ", "eta", "d"}},
      {Field::pressure, {"pressure", "press", "pres", "p"}},
      {Field::stress, {"traction", "lagrangemultiplier", "multiplier", "lambda"}}};
  static const Words on_wall{"wallvelocity"};
  if (quantity == Quantity::interface_wall_shear_stress) return shear;
  if (quantity == Quantity::interface_velocity) return on_wall;
  return quantity == Quantity::solid_stress ? stress : names.at(traits(quantity).field);
}

int likeness(const Source& source, const Words& names) {
  if (source.name.size() > longest_name) return 0;
  Words qualifiers = words_for(source.support);
  if (source.support == Support::fluid && names == usual_names(Quantity::mesh_displacement))
    qualifiers.insert(qualifiers.end(), {"mesh", "ale"});
  const std::string name = without_fillers(source.name);
  for (const std::string& word : names) {
    if (name == word || name == word + "h") return word.starts_with("cauchy") ? 2 : 1;
    for (const std::string& qualifier : qualifiers) {
      // One letter counts at the end of a name, or before a long one: "f-velocity", but not "fv".
      const std::size_t first = qualifier.size() > 1 || word.size() > 4 ? 0 : word.size();
      for (std::size_t place = first; place <= word.size(); ++place) {
        if (name == std::string(word).insert(place, qualifier)) return 2;
      }
    }
  }
  return 0;
}

bool could_hold(const Source& source, Quantity quantity) {
  const std::size_t wanted = traits(quantity).components;
  const bool shaped = wanted == 9
                          ? !tensor_layouts(source.components).empty()
                          : source.components == wanted || (wanted == 3 && source.components == 2);
  return shaped && source.support == traits(quantity).support &&
         !(source.on_cells && quantity == Quantity::mesh_displacement) &&
         !(source.on_sides && quantity == Quantity::interface_velocity);
}

bool is_named_like(const Source& source, Quantity quantity) {
  const bool may_be_u =
      quantity == Quantity::fluid_velocity || quantity == Quantity::solid_displacement;
  return could_hold(source, quantity) &&
         (likeness(source, usual_names(quantity)) > 0 || (may_be_u && likeness(source, {"u"}) > 0));
}

bool resembles(const Source& source, Quantity quantity) {
  if (!could_hold(source, quantity) || source.name.size() > longest_name) return false;
  static const Words not_the_field{"exact", "analytic", "analytical",  "error", "residual",
                                   "grad",  "gradient", "magnitude",   "mag",   "norm",
                                   "mesh",  "ale",      "coefficient", "grid",  "cell",
                                   "old",   "previous"};
  const Words words = words_in(source.name);
  const auto has_one_of = [&](const Words& wanted) {
    return std::ranges::find_first_of(words, wanted) != words.end();
  };
  const Support other = source.support == Support::solid ? Support::fluid : Support::solid;
  return has_one_of(usual_names(quantity)) && !has_one_of(not_the_field) &&
         (source.support == Support::interface || !has_one_of(words_for(other)));
}

}  // namespace fsi_analytic
