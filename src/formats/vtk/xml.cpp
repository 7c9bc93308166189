#include "formats/vtk/xml.hpp"

#include <vtkSmartPointer.h>
#include <vtkXMLParser.h>

#include <algorithm>

#include <regex>
#include "formats/vtk/messages.hpp"
#include "support/encoding.hpp"
#include "support/errors.hpp"

namespace fsi_analytic {
namespace {

class TreeParser : public vtkXMLParser {
 public:
  static constexpr std::size_t max_depth = 64;

  static TreeParser* New() {  // NOLINT(readability-identifier-naming): VTK's name
    auto* parser = new TreeParser;
    parser->InitializeObjectBase();
    return parser;
  }

  XmlElement document;
  bool too_deep = false;

 protected:
  void StartElement(const char* name, const char** attributes) override {
    too_deep |= open_.size() > max_depth;
    if (too_deep) return;
    XmlElement& element = open_.back()->children.emplace_back(XmlElement{name, {}, {}});
    for (; *attributes != nullptr; attributes += 2)
      element.attributes[attributes[0]] = attributes[1];
    open_.push_back(&element);
  }

  void EndElement(const char* /*name*/) override {
    if (!too_deep) open_.pop_back();
  }

 private:
  std::vector<XmlElement*> open_{&document};
};

}  // namespace

std::string XmlElement::attribute(const std::string& key) const {
  const auto found = attributes.find(key);
  return found == attributes.end() ? "" : found->second;
}

XmlElement read_xml(const std::filesystem::path& file) {
  const std::string bytes = read_bytes(file);
  const VtkMessages messages;
  const auto parser = vtkSmartPointer<TreeParser>::New();
  parser->Parse(bytes.data(), static_cast<unsigned>(bytes.size()));
  messages.check();
  if (parser->too_deep)
    refuse("the XML is nested deeper than the limit of {} levels", TreeParser::max_depth);
  if (parser->document.children.empty()) refuse("the file is empty");
  return std::move(parser->document.children.front());
}

std::filesystem::path listed_file(const std::filesystem::path& index, std::string name) {
  std::error_code ignored;
  if (!std::filesystem::exists(index.parent_path() / name, ignored))
    std::ranges::replace(name, '\\', '/');
  return index.parent_path() / name;
}

std::string vtk_file_type(std::string_view head) {
  static const std::regex pattern(R"(^<VTKFile[^>]*\stype\s*=\s*["'](\w+)["'])");
  const auto start = head.find("<VTKFile");
  if (start == std::string_view::npos) return "";
  const std::string element(head.substr(start, head.find('>', start) - start));
  std::smatch match;
  return std::regex_search(element, match, pattern) ? match.str(1) : "";
}

}  // namespace fsi_analytic
