#include "formats/xdmf/document.hpp"

#include <algorithm>

#include "formats/xml.hpp"
#include "support/encoding.hpp"
#include "support/regex.hpp"
#include "support/text.hpp"

namespace fsi_analytic {
namespace {

/// Under any prefix, since writers differ in theirs.
bool is_include(const pugi::xml_node& xml) {
  return std::string_view(xml.name()).ends_with(":include");
}

/// XDMF 2 files often name their data by an entity. Those that name a file or each other stay as
/// they are.
std::string expand_entities(std::string text) {
  static const Regex declaration(
      R"re(<!ENTITY\s{1,99}([\w.-]{1,99})\s{1,99}(?:"([^"&]{0,999})"|'([^'&]{0,999})'))re");
  const std::string prologue = text.substr(0, text.find("<Xdmf"));
  const std::size_t longest = 100 * text.size();
  std::string_view unread = prologue;
  while (const auto match = declaration.search(unread)) {
    unread.remove_prefix(match->end);
    const std::string use = "&" + match->groups[1] + ";";
    std::string expanded;
    std::size_t done = 0;
    for (auto at = text.find(use); at != std::string::npos; at = text.find(use, done)) {
      expanded.append(text, done, at - done).append(match->groups[2] + match->groups[3]);
      done = at + use.size();
      if (expanded.size() > longest) refuse("its entities expand to more than 100 times its size");
    }
    text = expanded.append(text, done);
  }
  return text;
}

/// From xpointer(PATH), or element(/1/2), which counts children.
std::string xpath_of(std::string_view pointer) {
  pointer = trim(pointer);
  if (pointer.empty()) return "/*";
  const auto inside = [&](std::string_view start) {
    return pointer.substr(start.size(), pointer.size() - start.size() - 1);
  };
  if (pointer.starts_with("xpointer(")) return std::string(inside("xpointer("));
  if (!pointer.starts_with("element(/"))
    refuse("an include has the xpointer {}; only xpointer(...) and element(/...) are read",
           quote(pointer));
  std::string path;
  for (const std::string& position : split(inside("element(/"), '/'))
    path += "/*[" + position + "]";
  return path;
}

}  // namespace

std::string_view XdmfNode::attribute(std::initializer_list<const char*> keys) const {
  for (const char* key : keys) {
    if (const pugi::xml_attribute found = xml.attribute(key)) return trim(found.value());
  }
  return "";
}

std::string XdmfNode::keyword(std::initializer_list<const char*> keys,
                              std::string_view otherwise) const {
  return lower_case(attribute(keys).empty() ? otherwise : attribute(keys));
}

Path XdmfNode::local_file(std::string_view name) const {
  if (contains(name, "://")) refuse("it names the URL {}; only local files are read", quote(name));
  Path named = listed_file(*file, std::string(name)).lexically_normal();
  std::error_code ignored;
  if (std::filesystem::exists(named, ignored) && !std::filesystem::is_regular_file(named, ignored))
    refuse("it names {}, which is not a plain file", quote(named.string()));
  return named;
}

XdmfDocument::XdmfDocument(const Path& file) {
  root_ = load(file.lexically_normal());
  root_.xml = root_.xml.child("Xdmf");
  if (!root_.xml) refuse("not an XDMF file: it has no <Xdmf> element");
}

XdmfNode XdmfDocument::load(const Path& file) {
  auto known = documents_.find(file);
  if (known == documents_.end()) {
    const std::string text = expand_entities(decode_text(read_bytes(file)));
    budget_ += 10 * text.size();
    known = documents_.emplace(file, parse_xml(text)).first;
  }
  return {known->second->root(), &known->first};
}

const std::vector<XdmfNode>& XdmfDocument::select(const XdmfNode& document,
                                                  const std::string& path) {
  const auto [entry, is_new] = selections_.try_emplace({document.file, path});
  try {
    for (const pugi::xpath_node& found :
         is_new ? document.xml.root().select_nodes(path.c_str()) : pugi::xpath_node_set()) {
      if (found.node().type() == pugi::node_element)
        entry->second.push_back({found.node(), document.file});
    }
  } catch (const pugi::xpath_exception& error) {
    refuse("the path {} cannot be read: {}", quote(path), error.what());
  }
  if (entry->second.empty())
    refuse("an include or reference asks for {}, which {} does not have", path,
           document.file->string());
  return entry->second;
}

std::vector<XdmfNode> XdmfDocument::included_by(const XdmfNode& include) {
  XdmfNode document = include;
  if (const std::string_view name = include.attribute({"href"}); !name.empty()) {
    const Path file = include.local_file(name);
    document = concerning(file.string(), [&] { return load(file); });
  }
  return select(document, xpath_of(include.attribute({"xpointer"})));
}

void XdmfDocument::add_resolved(const XdmfNode& node, int depth, std::vector<XdmfNode>& found) {
  constexpr int deepest = 16;
  if (depth > deepest)
    refuse("its includes or references go more than {} deep, or in a circle", deepest);
  if (budget_ == 0) refuse("its includes or references repeat each other without end");
  --budget_;
  const std::string_view reference = node.attribute({"Reference"});
  if (is_include(node.xml)) {
    if (node.attribute({"parse"}) == "text") return;
    for (const XdmfNode& target : included_by(node)) add_resolved(target, depth + 1, found);
  } else if (!reference.empty()) {
    add_resolved(
        select(node, std::string(reference == "XML" ? trim(node.xml.child_value()) : reference))[0],
        depth + 1, found);
  } else {
    found.push_back(node);
  }
}

std::vector<XdmfNode> XdmfDocument::children(const XdmfNode& parent, std::string_view name) {
  std::vector<XdmfNode> found;
  for (const pugi::xml_node& child : parent.xml.children()) {
    if (child.type() == pugi::node_element) add_resolved({child, parent.file}, 0, found);
  }
  std::erase_if(found, [&](const XdmfNode& child) {
    const std::string_view own = child.xml.name();
    return (own == "DataStructure" ? "DataItem" : own) != name;  // As XDMF 1 called it
  });
  return found;
}

std::string XdmfDocument::text(const XdmfNode& node) {
  std::string text;
  for (const pugi::xml_node& child : node.xml.children()) {
    text.append(child.value()).append(" ");
    if (!is_include(child)) continue;
    const Path file = text_files_.emplace_back(node.local_file(child.attribute("href").value()));
    text += concerning(file.string(), [&] { return decode_text(read_bytes(file)); });
  }
  return std::string(trim(text));
}

std::vector<Path> XdmfDocument::files() const {
  std::vector<Path> all = text_files_;
  for (const auto& entry : documents_) all.push_back(entry.first);
  return all;
}

}  // namespace fsi_analytic
