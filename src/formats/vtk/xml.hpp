// The small XML files that list other files: PVTU, VTM and PVD.
#pragma once

#include <filesystem>
#include <map>
#include <string>
#include <vector>

namespace fsi_analytic {

struct XmlElement {
  /// Empty if there is no such attribute.
  [[nodiscard]] std::string attribute(const std::string& key) const;

  std::string name;
  std::map<std::string, std::string> attributes;
  std::vector<XmlElement> children;
};

XmlElement read_xml(const std::filesystem::path& file);

/// A file that `index` names: relative to it, and perhaps with Windows's separators.
std::filesystem::path listed_file(const std::filesystem::path& index, std::string name);

/// The type of the VTKFile element in a file's first bytes; empty if there is none.
std::string vtk_file_type(std::string_view head);

}  // namespace fsi_analytic
