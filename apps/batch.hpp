// One mesh with one case or many, for the commands that write a folder.
#pragma once

#include "arguments.hpp"

namespace fsi_analytic {

/// One case on the mesh, and where its files go.
struct Job {
  const LoadedCase& loaded;
  const Dataset& dataset;
  const Domain& domain;
  Path folder;
  std::vector<Path> inputs;
};

struct Batch {
  /// The arguments CASE and MESH, -o, --sweep, and the options of case and mesh.
  void add_to(Command& command, const std::string& mesh_help);

  /// Calls `work`, which returns what to tell the user, for each case. With several cases or a
  /// sweep, each gets a folder and a row of index.csv, and one that fails does not stop the rest.
  void run(Context& context, const std::function<std::string(const Job&)>& work) const;

  /// Whether there is just one case, which then gets the output folder itself.
  [[nodiscard]] bool is_single() const;

  CaseArguments first_case;
  std::vector<std::string> files;  ///< More cases, and the meshes
  std::vector<std::string> sweeps;
  MeshArguments mesh;
  Path folder = "output";
  /// Replaces the usual readers.
  std::function<Dataset(const std::vector<std::string>&)> read;
};

}  // namespace fsi_analytic
