// One OpenFOAM file: a header, then lists.
#pragma once

#include <map>
#include <string>
#include <vector>

#include "formats/scanner.hpp"
#include "mesh/mesh.hpp"

namespace fsi_analytic {

/// An entry of a field's file.
struct FoamEntry {
  std::string words;           ///< All but its numbers for cells or faces, with spaces between them
  std::vector<double> values;  ///< Those numbers, with the components of each side by side
  std::size_t components = 0;
  bool is_uniform = false;  ///< It has one value for all cells or faces.
};

class FoamFile {
 public:
  using Dictionary = std::map<std::string, std::string>;

  /// Reads the header. The bytes must outlive the object.
  explicit FoamFile(std::string_view bytes);

  std::vector<Vec3> points();
  /// `most` bounds a list that gives one value for all its entries.
  std::vector<Index> labels(std::size_t most);
  std::vector<std::vector<Index>> faces();
  std::vector<std::pair<std::string, Dictionary>> dictionaries();
  /// The entries of a field as the solver writes it, by paths such as "boundaryField/inlet/type".
  std::map<std::string, FoamEntry> field();

  /// By the banner above the header
  [[nodiscard]] bool is_from_foundation() const { return from_foundation_; }
  [[nodiscard]] bool single_precision() const { return in_.binary && !wide_scalars_; }

 private:
  void skip_comments();
  std::string word();
  Dictionary dictionary();
  FoamEntry entry(std::string first_word);
  void read_uniform(FoamEntry& entry);
  void read_list(FoamEntry& entry, const std::string& type);
  std::int64_t list_size();
  Index label();
  [[nodiscard]] bool holds_wide_labels(std::int64_t size) const;
  template <class Read>
  auto list(std::int64_t size, std::string_view items, Read read);

  Scanner in_;
  bool from_foundation_ = false;
  bool states_sizes_ = false;
  bool compact_ = false;
  bool wide_labels_ = false;
  bool wide_scalars_ = true;
};

}  // namespace fsi_analytic
