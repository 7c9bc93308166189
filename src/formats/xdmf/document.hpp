// The XML of an XDMF file, and of those that it includes.
#pragma once

#include <map>
#include <memory>
#include <pugixml.hpp>
#include "formats/dataset.hpp"

namespace fsi_analytic {

/// An element, with the file in which it stands.
struct XdmfNode {
  /// The first of these attributes that it has, or else nothing. XDMF 2 and 3 name some
  /// differently.
  [[nodiscard]] std::string_view attribute(std::initializer_list<const char*> keys) const;
  /// That in lower case, as XDMF compares its keywords.
  [[nodiscard]] std::string keyword(std::initializer_list<const char*> keys,
                                    std::string_view otherwise = "") const;
  /// A file that it names. Refuses a URL, and all but a plain file. A missing one is left to its
  /// reader.
  [[nodiscard]] Path local_file(std::string_view name) const;

  pugi::xml_node xml;
  const Path* file;
};

class XdmfDocument {
 public:
  explicit XdmfDocument(const Path& file);

  [[nodiscard]] const XdmfNode& root() const { return root_; }

  /// The elements of this name within `parent`, with includes and references followed.
  std::vector<XdmfNode> children(const XdmfNode& parent, std::string_view name);

  /// An element's own text, with any that it includes.
  std::string text(const XdmfNode& node);

  /// Every file that was read.
  [[nodiscard]] std::vector<Path> files() const;

 private:
  XdmfNode load(const Path& file);
  const std::vector<XdmfNode>& select(const XdmfNode& document, const std::string& path);
  std::vector<XdmfNode> included_by(const XdmfNode& include);
  void add_resolved(const XdmfNode& node, int depth, std::vector<XdmfNode>& found);

  std::map<Path, std::unique_ptr<pugi::xml_document>> documents_;
  std::map<std::pair<const Path*, std::string>, std::vector<XdmfNode>> selections_;
  std::vector<Path> text_files_;
  std::size_t budget_ = 0;  ///< Of elements to visit, against includes that multiply without end
  XdmfNode root_;
};

}  // namespace fsi_analytic
