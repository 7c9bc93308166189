#pragma once

#include <map>
#include <string>
#include "mesh/mesh.hpp"

namespace fsi_analytic {

/// The meshes of a run's first step. Later steps often repeat them, and a reader that finds its
/// mesh here need not decode it again. Each reader makes its own keys.
class KnownMeshes {
 public:
  /// For reading a file on its own: it keeps nothing.
  static KnownMeshes& none() {
    static KnownMeshes closed = [] {
      KnownMeshes meshes;
      meshes.close();
      return meshes;
    }();
    return closed;
  }

  /// The known mesh, or else that from `read`.
  template <class Read>
  Mesh get(const std::string& key, Read read) {
    if (const auto known = meshes_.find(key); known != meshes_.end()) return known->second;
    Mesh mesh = read();
    if (is_open_) meshes_.emplace(key, mesh);
    return mesh;
  }

  /// From here on it takes no more, so its memory is bounded and threads may share it.
  void close() { is_open_ = false; }
  [[nodiscard]] bool is_open() const { return is_open_; }
  [[nodiscard]] bool empty() const { return meshes_.empty(); }

 private:
  std::map<std::string, Mesh> meshes_;
  bool is_open_ = true;
};

}  // namespace fsi_analytic
