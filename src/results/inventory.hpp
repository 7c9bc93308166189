// The arrays that a series has. Its first step alone does not tell, since an initial state often
// lacks some, such as the pressure.
#pragma once

#include "results/source.hpp"

namespace fsi_analytic {

class Inventory {
 public:
  /// From the first step.
  Inventory(std::size_t series, std::string series_name, const ResultMesh& mesh,
            const std::vector<Mesh>& blocks);

  /// Adds those of a later step.
  void add(const ResultMesh& mesh, const std::vector<Mesh>& blocks);

  [[nodiscard]] const std::vector<Source>& sources() const { return sources_; }
  /// On a subdomain of the first step's mesh.
  [[nodiscard]] bool has_on(std::size_t subdomain, const Source& source) const {
    return source.is_within(by_subdomain_[subdomain]);
  }
  [[nodiscard]] bool has_in_first_step(const Source& source) const {
    return source.is_within(in_first_step_);
  }

  /// The arrays of a step that are not known, and the vectors that they make.
  [[nodiscard]] std::vector<Source> new_in(const ResultMesh& mesh,
                                           const std::vector<Mesh>& blocks) const;

 private:
  std::size_t series_;
  std::string series_name_;
  std::uint32_t topology_;
  std::vector<Source> sources_;
  std::vector<Source> in_first_step_;
  std::vector<std::vector<Source>> by_subdomain_;
};

}  // namespace fsi_analytic
