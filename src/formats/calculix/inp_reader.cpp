#include "formats/calculix/inp_reader.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <set>
#include <span>

#include "formats/calculix/cards.hpp"
#include "formats/calculix/element_types.hpp"
#include "formats/numbering.hpp"
#include "mesh/reshape.hpp"
#include "support/encoding.hpp"
#include "support/text.hpp"
#include "support/vec3.hpp"

namespace fsi_analytic {
namespace {

using Cards = std::span<const Card>;

/// The numbers of the deck itself, or of one instance of a part.
struct InpScope {
  std::string prefix;  ///< Of its sets' names, such as "wall-1."
  Numbering nodes;
  Numbering cells;
  std::set<std::int64_t> skipped_cells;  ///< Springs and the like
};

/// By name in lower case. The members are nodes or cells.
using InpSets = std::map<std::string, Group>;

/// The cards after the first, up to the keyword that ends it.
Cards enclosed(Cards cards) {
  const auto end = std::ranges::find(cards, "end" + cards[0].keyword, &Card::keyword);
  if (end == cards.end())
    cards[0].start.fail(
        fmt::format("this {} has no end; the file may be truncated", cards[0].keyword));
  return {cards.begin() + 1, end};
}

/// An instance's lines are a translation, and then perhaps a rotation about a line.
void place_instance(std::span<Vec3> points, const Card& card) {
  for (const DeckLine& line : card.lines) {
    std::vector<double> numbers;
    for (const std::string_view field : line.fields()) numbers.push_back(line.real_number(field));
    const bool rotates = numbers.size() > 3;
    numbers.resize(7);
    const Vec3 first{numbers[0], numbers[1], numbers[2]};
    const Vec3 axis = unit(Vec3{numbers[3], numbers[4], numbers[5]} - first);
    const double angle = numbers[6] * std::numbers::pi / 180;
    for (Vec3& point : points) {
      const Vec3 sideways = cross(axis, point - first);
      point += rotates ? std::sin(angle) * sideways + (1 - std::cos(angle)) * cross(axis, sideways)
                       : first;
    }
  }
}

class InpReader {
 public:
  /// CalculiX sorts a deck's cards, so each kind may stand before those that it refers to.
  Dataset read(Cards cards) {
    for (const Reading reading : {&InpReader::read_nodes, &InpReader::read_elements,
                                  &InpReader::read_sets, &InpReader::read_surface})
      walk(cards, reading);
    if (mesh_.types.empty()) refuse("the deck has no *ELEMENT card with cells");
    add_node_groups();
    for (InpSets* sets : {&cell_sets_, &surfaces_, &node_sets_}) {
      for (auto& [key, group] : *sets) mesh_.groups.push_back(std::move(group));
    }
    Dataset dataset;
    dataset.blocks.push_back(std::move(mesh_));
    if (unknown_members_ > 0) {
      dataset.warnings.push_back(
          fmt::format("its sets name {} that the deck does not have, first {}; they are left out",
                      counted(unknown_members_, "number"), first_unknown_member_));
    }
    return dataset;
  }

 private:
  using Reading = void (InpReader::*)(const Card&, InpScope&);

  /// A part's cards count once for each of its instances.
  void walk(Cards cards, Reading reading) {
    std::map<std::string, Cards> parts;
    for (std::size_t i = 0; i < cards.size(); ++i) {
      const Card& card = cards[i];
      if (card.keyword != "part" && card.keyword != "instance") {
        (this->*reading)(card, scopes_[""]);
        continue;
      }
      const Cards inside = enclosed(cards.subspan(i));
      i += inside.size();
      if (card.keyword == "part") {
        parts[lower_case(card.parameter("name"))] = inside;
        continue;
      }
      const auto part = parts.find(lower_case(card.parameter("part")));
      if (part == parts.end())
        card.start.fail(fmt::format("there is no part {}", quote(card.parameter("part"))));
      InpScope& scope = scopes_[lower_case(card.parameter("name"))];
      scope.prefix = card.parameter("name") + ".";
      const std::size_t first = mesh_.points.size();
      for (const Cards own : {part->second, inside}) {
        for (const Card& each : own) (this->*reading)(each, scope);
      }
      place_instance(std::span(mesh_.points).subspan(first), card);
    }
  }

  void read_nodes(const Card& card, InpScope& scope) {
    static const std::set<std::string> generators{"ngen",  "nfill",  "ncopy", "nmap",
                                                  "elgen", "elcopy", "system"};
    if (generators.contains(card.keyword) && (!card.lines.empty() || card.keyword != "system"))
      card.start.fail(
          fmt::format("{} makes or moves nodes or elements, which is not supported; list them all",
                      quote(card.start.text)));
    if (card.keyword != "node") return;
    if (const std::string system = lower_case(card.parameter("system"));
        !system.empty() && system != "r")
      card.start.fail("the nodes must be in Cartesian coordinates");
    Group* const set = set_named(node_sets_, card.parameter("nset"), scope);
    for (const DeckLine& line : card.lines) {
      const std::vector<std::string_view> fields = line.fields();
      if (fields.size() < 2) line.fail("a node needs its number and coordinates, between commas");
      Vec3 point{};
      for (std::size_t k = 0; k < 3 && k + 1 < fields.size(); ++k)
        point[k] = line.real_number(fields[k + 1]);
      const std::int64_t number = line.whole_number(fields[0]);
      const Index node = scope.nodes.add(number, static_cast<Index>(mesh_.points.size()));
      if (node == std::ssize(mesh_.points)) {
        mesh_.add_point(point, number);
      } else if (mesh_.points[node] != point) {
        line.fail(fmt::format("node {} is defined twice, at different places", number));
      }
      if (set != nullptr) set->cells.push_back(node);
    }
  }

  void read_sets(const Card& card, InpScope& scope) {
    if (card.keyword == "elset") read_set(card, scope, cell_sets_);
    if (card.keyword == "nset") read_set(card, scope, node_sets_);
  }

  void read_elements(const Card& card, InpScope& scope) {
    if (card.keyword != "element") return;
    const Element* const element = concerning(fmt::format("line {}", card.start.number), [&] {
      return inp_element(lower_case(card.parameter("type")));
    });
    Group* const set = set_named(cell_sets_, card.parameter("elset"), scope);
    std::vector<std::int64_t> numbers;  // The element's, and then its nodes'
    for (const DeckLine& line : card.lines) {
      if (element == nullptr) {
        scope.skipped_cells.insert(
            line.whole_number(trim(line.text.substr(0, line.text.find(',')))));
        continue;
      }
      for (const std::string_view field : line.fields()) {
        const bool is_padding = numbers.size() > element->nodes.size() && field == "0";
        if (!is_padding) numbers.push_back(line.whole_number(field));
      }
      if (numbers.size() <= element->nodes.size()) continue;
      const Index cell = add_element(*element, numbers, line, scope);
      if (set != nullptr) set->cells.push_back(cell);
      numbers.clear();
    }
    if (!numbers.empty())
      card.lines.back().fail(
          fmt::format("element {} lacks nodes; the file may be truncated", numbers[0]));
    is_shell_.resize(mesh_.types.size(), is_inp_shell(lower_case(card.parameter("type"))));
  }

  Index add_element(const Element& element, std::span<const std::int64_t> numbers,
                    const DeckLine& line, InpScope& scope) {
    if (numbers.size() != element.nodes.size() + 1)
      line.fail(fmt::format("element {} does not have the {} nodes of its type", numbers[0],
                            element.nodes.size()));
    std::vector<Index> nodes;
    for (const std::int64_t number : numbers.subspan(1)) {
      nodes.push_back(scope.nodes.find(number));
      if (nodes.back() < 0)
        line.fail(fmt::format("element {} uses node {}, but the deck has no such node", numbers[0],
                              number));
    }
    if (element.type == CellType::line3) std::swap(nodes[1], nodes[2]);
    if (scope.cells.add(numbers[0], mesh_.cell_count()) != mesh_.cell_count())
      line.fail(fmt::format("element {} is defined twice", numbers[0]));
    return mesh_.add_cell(element.type, nodes);
  }

  /// Null without a name.
  static Group* set_named(InpSets& sets, const std::string& name, const InpScope& scope) {
    if (name.empty()) return nullptr;
    return &sets.try_emplace(lower_case(scope.prefix + name), Group{scope.prefix + name})
                .first->second;
  }

  /// The nodes or cells of a set's name, a number, or INSTANCE.NUMBER.
  std::vector<Index> members(std::string_view field, const DeckLine& line, const InpScope& scope,
                             const InpSets& sets) {
    std::string name = lower_case(field);
    std::erase(name, '"');
    for (const std::string& key : {lower_case(scope.prefix) + name, name}) {
      if (sets.contains(key)) return sets.at(key).cells;
    }
    const auto dot = name.rfind('.');
    const auto instance =
        dot == std::string::npos ? scopes_.end() : scopes_.find(name.substr(0, dot));
    if (instance != scopes_.end()) name.erase(0, dot + 1);
    if (!parse_number(name))
      line.fail(fmt::format("there is no set {} before this line", quote(field)));
    const InpScope& owner = instance == scopes_.end() ? scope : instance->second;
    const std::int64_t number = line.whole_number(name);
    const bool of_nodes = &sets == &node_sets_;
    if (const Index found = (of_nodes ? owner.nodes : owner.cells).find(number); found >= 0)
      return {found};
    if ((of_nodes || !owner.skipped_cells.contains(number)) && unknown_members_++ == 0)
      first_unknown_member_ =
          fmt::format("{} {} in line {}", of_nodes ? "node" : "element", number, line.number);
    return {};
  }

  void read_set(const Card& card, const InpScope& scope, InpSets& sets) {
    Group* const set = set_named(sets, card.parameter(card.keyword), scope);
    if (set == nullptr) card.start.fail("the set has no name");
    const auto instance = scopes_.find(lower_case(card.parameter("instance")));
    if (instance == scopes_.end() && card.parameters.contains("instance"))
      card.start.fail(fmt::format("there is no instance {}", quote(card.parameter("instance"))));
    const InpScope& owner = card.parameters.contains("instance") ? instance->second : scope;
    for (const DeckLine& line : card.lines) {
      if (card.parameters.contains("generate")) {
        add_range(*set, line, &sets == &node_sets_ ? owner.nodes : owner.cells);
        continue;
      }
      for (const std::string_view field : line.fields()) {
        if (!field.empty())
          std::ranges::copy(members(field, line, owner, sets), std::back_inserter(set->cells));
      }
      if (set->cells.size() > mesh_.points.size() + mesh_.types.size()) drop_repeats(set->cells);
    }
    drop_repeats(set->cells);
  }

  static void drop_repeats(std::vector<Index>& members) {
    std::ranges::sort(members);
    members.erase(std::ranges::unique(members).begin(), members.end());
  }

  /// A range may hold numbers that are not in use.
  static void add_range(Group& set, const DeckLine& line, const Numbering& numbering) {
    const std::vector<std::string_view> fields = line.fields();
    if (fields.size() < 2) line.fail("a range needs its first and last number");
    const std::int64_t first = line.whole_number(fields[0]);
    const std::int64_t step = fields.size() > 2 ? line.whole_number(fields[2]) : 1;
    for (const auto& [number, position] : numbering.between(first, line.whole_number(fields[1]))) {
      if ((number - first) % step == 0) set.cells.push_back(position);
    }
  }

  /// Each line has elements and a side, which is S1, S2, ... or, for a shell's edges in Abaqus, E1,
  /// E2, ... Other kinds of surface are left out, and so are the faces of flat elements.
  void read_surface(const Card& card, InpScope& scope) {
    if (card.keyword != "surface" || card.parameter("name").empty()) return;
    for (const DeckLine& line : card.lines) {
      const std::vector<std::string_view> fields = line.fields();
      const std::string label = fields.size() == 2 ? lower_case(fields[1]) : "";
      if (label.size() != 2 || !contains("se", label.substr(0, 1))) continue;
      for (const Index cell : members(fields[0], line, scope, cell_sets_)) {
        const auto side =
            static_cast<std::size_t>(label[1] - (is_shell_[cell] && label[0] == 's' ? '3' : '1'));
        const std::vector<int> sides = inp_sides(mesh_.element(cell).shape);
        if (mesh_.dimension(cell) < 3 && side >= sides.size()) continue;
        if (side >= sides.size())
          line.fail(fmt::format("these elements have no side {}", quote(fields[1])));
        set_named(surfaces_, card.parameter("name"), scope)
            ->cells.push_back(add_side(mesh_, cell, sides[side]));
      }
    }
  }

  /// A group holds cells, so the nodes become vertices. A set of all nodes marks nothing.
  void add_node_groups() {
    std::erase_if(node_sets_, [&](const auto& entry) {
      return entry.second.cells.size() >= mesh_.points.size();
    });
    std::vector<Index> vertices(mesh_.points.size(), -1);
    for (auto& [key, set] : node_sets_) {
      for (Index& member : set.cells) {
        if (vertices[member] < 0)
          vertices[member] = mesh_.add_cell(CellType::vertex, std::array{member});
        member = vertices[member];
      }
    }
  }

  Mesh mesh_;
  std::map<std::string, InpScope> scopes_;  ///< By instance, in lower case
  InpSets node_sets_;
  InpSets cell_sets_;
  InpSets surfaces_;
  std::vector<bool> is_shell_;       ///< By element
  std::size_t unknown_members_ = 0;  ///< CalculiX only warns of those.
  std::string first_unknown_member_;
};

}  // namespace

bool is_inp(std::string_view head) {
  const std::string text = "\n" + lower_case(decode_text(head));
  return trim(text).starts_with('*') ||
         std::ranges::any_of(std::array{"\n*node", "\n*heading", "\n*include"},
                             [&](const char* keyword) { return contains(text, keyword); });
}

Dataset parse_inp(std::string_view bytes, const Path& file) {
  const Deck deck(bytes, file);
  Dataset dataset = InpReader().read(deck.cards);
  dataset.sources = {deck.includes.begin(), deck.includes.end()};
  return dataset;
}

Dataset read_inp(const Path& file) { return parse_inp(read_bytes(file), file); }

}  // namespace fsi_analytic
