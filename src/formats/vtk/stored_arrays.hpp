// What VTK's XML readers pass over in a file.
#pragma once

#include <cstdint>
#include <filesystem>
#include <fstream>
#include <map>
#include <vector>

#include "mesh/mesh.hpp"

class vtkXMLDataElement;  // NOLINT(readability-identifier-naming): VTK's name
class vtkXMLDataParser;   // NOLINT(readability-identifier-naming)

namespace fsi_analytic {

/// The arrays of one file, through the parser of a reader that has read its XML.
class StoredArrays {
 public:
  /// `room` bounds the number of values that an array can have.
  StoredArrays(vtkXMLDataParser& parser, const std::filesystem::path& file, double room);
  StoredArrays(const StoredArrays&) = delete;
  StoredArrays& operator=(const StoredArrays&) = delete;
  ~StoredArrays();

  /// VTK takes as many values as it needs, and drops the rest without a word.
  void require_no_surplus();
  /// The polyhedra's faces, by cell, as VTK 9.4 and later store them; none in older files.
  std::map<Index, std::vector<std::vector<Index>>> polyhedron_faces();

 private:
  std::size_t read(vtkXMLDataElement& array, void* values, std::size_t first, std::size_t count);
  std::vector<std::int64_t> whole_numbers(vtkXMLDataElement& cells, const char* name,
                                          std::int64_t count);

  vtkXMLDataParser& parser_;
  std::ifstream stream_;
  double room_;
};

/// Whether no piece has points, as a rank without cells writes it.
bool has_only_empty_pieces(vtkXMLDataElement& root);

}  // namespace fsi_analytic
