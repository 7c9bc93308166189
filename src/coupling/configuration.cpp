#include "coupling/configuration.hpp"

#include <cmath>
#include <sstream>

#include "formats/xml.hpp"
#include "support/encoding.hpp"
#include "support/errors.hpp"
#include "support/text.hpp"

namespace fsi_analytic {
namespace {

using Configuration = PreciceConfiguration;
using Tag = pugi::xml_node;

/// Removing a tag takes a stack, and writing it an indent, as deep as the tags inside it.
void require_shallow(const Tag& tag, int depth = 0) {
  constexpr int deepest = 16;  // Those of preCICE are four deep.
  if (depth > deepest)
    refuse("its tags are nested more than {} deep, so it is no configuration of preCICE", deepest);
  for (const Tag& child : tag.children()) require_shallow(child, depth + 1);
}

Tag root_of(const pugi::xml_document& document) {
  require_shallow(document);
  const Tag root = document.document_element();
  if (std::string_view(root.name()) != "precice-configuration")
    refuse("it starts with the tag {}, so it is no configuration of preCICE", quote(root.name()));
  if (root.child("solver-interface"))
    refuse("it has <solver-interface>, so it is for preCICE 2 or earlier; port it to preCICE 3");
  return root;
}

/// Returns the children such as <mapping:rbf>, for the family "mapping".
std::vector<Tag> tags_of(const Tag& parent, const std::string& family) {
  std::vector<Tag> tags;
  for (const Tag& child : parent.children()) {
    if (std::string_view(child.name()).starts_with(family + ":")) tags.push_back(child);
  }
  return tags;
}

std::string kind_of(const Tag& tag) { return split(tag.name(), ':').back(); }

std::string text_of(const Tag& tag, const char* attribute) {
  std::string text = tag.attribute(attribute).value();
  if (text.empty()) refuse("<{}> has no {}", tag.name(), attribute);
  return text;
}

/// preCICE takes a fraction such as "1/32" wherever it takes a real number.
std::optional<double> parse_fraction(std::string_view text) {
  const std::size_t bar = text.find('/');
  const std::optional<double> numerator = parse_number(trim(text.substr(0, bar)));
  if (bar == std::string_view::npos || !numerator) return numerator;
  const std::optional<double> denominator = parse_number(trim(text.substr(bar + 1)));
  if (denominator.value_or(0) == 0) return std::nullopt;
  return *numerator / *denominator;
}

/// Returns nothing if the tag or its attribute is missing.
std::optional<double> positive_number(const Tag& tag, const char* attribute = "value") {
  if (!tag.attribute(attribute)) return std::nullopt;
  const std::optional<double> number = parse_fraction(tag.attribute(attribute).value());
  if (!number || !(*number > 0) || std::isinf(*number))
    refuse("<{}> has the {} {}; it must be a positive number", tag.name(), attribute,
           quote(tag.attribute(attribute).value()));
  return number;
}

bool is_on(const Tag& tag, const char* attribute, bool by_default) {
  const std::string word = lower_case(tag.attribute(attribute).as_string(by_default ? "1" : "0"));
  return word == "1" || word == "true" || word == "yes" || word == "on";
}

/// Returns an attribute that must name one of the things defined so far.
template <class Value>
std::string name_among(const std::map<std::string, Value>& defined, const Tag& tag,
                       const char* attribute) {
  std::string word = text_of(tag, attribute);
  if (defined.contains(word)) return word;
  std::vector<std::string> names;
  names.reserve(defined.size());
  for (const auto& entry : defined) names.push_back(entry.first);
  refuse("<{}> names {}, which is not defined; {}", tag.name(), quote(word),
         names.empty() ? "nothing of that kind is" : suggestion(word, names));
}

Configuration::Participant read_participant(const Tag& tag, const Configuration& known) {
  Configuration::Participant participant;
  for (const Tag& mesh : tag.children("provide-mesh"))
    participant.provided_meshes.push_back(name_among(known.mesh_dimensions, mesh, "name"));
  for (const auto& [accesses, tag_name] :
       {std::pair(&participant.reads, "read-data"), {&participant.writes, "write-data"}}) {
    for (const Tag& access : tag.children(tag_name))
      accesses->push_back({name_among(known.data, access, "name"),
                           name_among(known.mesh_dimensions, access, "mesh")});
  }
  for (const Tag& mapping : tags_of(tag, "mapping"))
    participant.mappings.push_back({kind_of(mapping), text_of(mapping, "direction") == "write",
                                    mapping.attribute("from").value(),
                                    mapping.attribute("to").value(),
                                    text_of(mapping, "constraint")});
  for (const Tag& action : tags_of(tag, "action")) {
    const std::filesystem::path folder = action.child("path").attribute("name").value();
    participant.actions.push_back(
        {kind_of(action), action.child("target-data").attribute("name").value(),
         (folder / action.child("module").attribute("name").value()).string()});
  }
  return participant;
}

bool is_set_by_first_participant(const Tag& window) {
  return std::string_view(window.attribute("method").value()) == "first-participant";
}

Configuration::Scheme read_scheme(const Tag& tag, const Configuration& known) {
  Configuration::Scheme scheme{.kind = kind_of(tag),
                               .max_time = positive_number(tag.child("max-time")),
                               .max_windows = positive_number(tag.child("max-time-windows"))};
  for (const Tag& participant : tag.children("participant"))
    scheme.participants.push_back(name_among(known.participants, participant, "name"));
  if (const Tag pair = tag.child("participants"))
    scheme.participants = {name_among(known.participants, pair, "first"),
                           name_among(known.participants, pair, "second")};
  for (const Tag& exchange : tag.children("exchange"))
    scheme.exchanges.push_back({name_among(known.data, exchange, "data"),
                                name_among(known.mesh_dimensions, exchange, "mesh"),
                                name_among(known.participants, exchange, "from"),
                                name_among(known.participants, exchange, "to"),
                                is_on(exchange, "initialize", false),
                                is_on(exchange, "substeps", scheme.is_implicit())});
  if (const Tag window = tag.child("time-window-size"); !is_set_by_first_participant(window)) {
    scheme.window = positive_number(window);
    if (!scheme.window) refuse("<{}> has no <time-window-size> with a value", tag.name());
  }
  for (const Tag& acceleration : tags_of(tag, "acceleration"))
    scheme.acceleration = kind_of(acceleration);
  scheme.min_iterations = tag.child("min-iterations").attribute("value").as_int(1);
  scheme.max_iterations = tag.child("max-iterations").attribute("value").as_int(0);
  for (const Tag& measure : tag.children("relative-convergence-measure")) {
    if (const auto limit = positive_number(measure, "limit"))
      scheme.tolerance = std::min(*limit, scheme.tolerance.value_or(*limit));
  }
  return scheme;
}

template <class Test>
void remove_children(Tag parent, const Test& has_unwanted_name) {
  while (const Tag child = parent.find_child(
             [&](const Tag& each) { return has_unwanted_name(std::string_view(each.name())); }))
    parent.remove_child(child);
}

void add_value(Tag parent, const char* name, double value) {
  parent.prepend_child(name).append_attribute("value") = fmt::to_string(value).c_str();
}

std::string text_of(const pugi::xml_document& document) {
  std::ostringstream text;
  document.save(text, "  ");
  return text.str();
}

}  // namespace

std::optional<double> PreciceConfiguration::Scheme::duration() const {
  if (!max_windows) return max_time;
  if (!window) return std::nullopt;
  return std::min(*max_windows * *window, max_time.value_or(INFINITY));
}

PreciceConfiguration parse_configuration(std::string_view bytes) {
  const auto document = parse_xml(decode_text(bytes));
  const Tag root = root_of(*document);
  Configuration result;
  for (const Tag& data : tags_of(root, "data"))
    result.data[text_of(data, "name")] = {kind_of(data) == "vector",
                                          data.attribute("waveform-degree").as_int(1)};
  for (const Tag& mesh : root.children("mesh")) {
    const int dimensions = mesh.attribute("dimensions").as_int();
    if (dimensions != 2 && dimensions != 3)
      refuse("the mesh {} must have dimensions=\"2\" or \"3\"", quote(text_of(mesh, "name")));
    result.mesh_dimensions[text_of(mesh, "name")] = dimensions;
  }
  for (const Tag& participant : root.children("participant"))
    result.participants[text_of(participant, "name")] = read_participant(participant, result);
  for (const Tag& m2n : tags_of(root, "m2n")) {
    const std::string directory = m2n.attribute("exchange-directory").value();
    result.connections.push_back({kind_of(m2n), name_among(result.participants, m2n, "acceptor"),
                                  name_among(result.participants, m2n, "connector"),
                                  m2n.attribute("network").as_string("lo"),
                                  directory.empty() ? "." : directory});
  }
  for (const Tag& scheme : tags_of(root, "coupling-scheme"))
    result.schemes.push_back(read_scheme(scheme, result));
  if (result.schemes.empty()) refuse("it has no <coupling-scheme:...>");
  return result;
}

std::string with_windows(std::string_view bytes, double size, std::size_t count,
                         const std::filesystem::path& folder) {
  const auto document = parse_xml(decode_text(bytes));
  const Tag root = root_of(*document);
  for (Tag m2n : tags_of(root, "m2n")) {
    m2n.remove_attribute("exchange-directory");
    m2n.append_attribute("exchange-directory") = folder.c_str();
  }
  for (const Tag& scheme : tags_of(root, "coupling-scheme")) {
    const bool is_fixed = !is_set_by_first_participant(scheme.child("time-window-size"));
    remove_children(scheme, [&](std::string_view name) {
      return name.starts_with("max-time") || (is_fixed && name == "time-window-size");
    });
    if (is_fixed) {
      add_value(scheme, "max-time-windows", static_cast<double>(count));
      add_value(scheme, "time-window-size", size);
    } else {
      add_value(scheme, "max-time", static_cast<double>(count) * size);
    }
  }
  return text_of(*document);
}

std::string with_repeated_windows(std::string_view bytes) {
  const auto document = parse_xml(decode_text(bytes));
  const Tag root = root_of(*document);
  document->prepend_child(pugi::node_comment)
      .set_value(fmt::format(" {} ", mark_of_repeated_windows).c_str());
  for (const Tag& scheme : tags_of(root, "coupling-scheme")) {
    if (kind_of(scheme).ends_with("explicit")) continue;
    remove_children(scheme, [](std::string_view name) {
      return name.starts_with("acceleration:") || name.ends_with("-iterations") ||
             name.ends_with("convergence-measure");
    });
    for (const char* limit : {"max-iterations", "min-iterations"})
      add_value(scheme, limit, iterations_to_test_checkpoints);
  }
  return text_of(*document);
}

}  // namespace fsi_analytic
