#include "formats/ensight/reader.hpp"

#include <vtkDataSet.h>
#include <vtkEnSightGoldBinaryReader.h>
#include <vtkEnSightGoldReader.h>
#include <vtkInformation.h>
#include <vtkMultiBlockDataSet.h>
#include <vtkNew.h>
#include <vtkSmartPointer.h>

#include <map>

#include "formats/ensight/case_file.hpp"
#include "formats/ensight/layout.hpp"
#include "formats/vtk/convert.hpp"
#include "formats/vtk/messages.hpp"
#include "support/encoding.hpp"
#include "support/same_time.hpp"
#include "support/text.hpp"

namespace fsi_analytic {
namespace {

/// The geometry and the variables of one instant, each with one file.
using EnsightStep = EnsightCase;

/// Gives VTK's reader the files of one step by their names. Asked for a time instead, it would fill
/// in a variable that the step lacks with that of another step.
template <class Plain>
class StepReader : public Plain {
 public:
  static void read(const EnsightStep& step, vtkMultiBlockDataSet* parts) {
    const auto reader = vtkSmartPointer<StepReader>::Take(new StepReader);
    reader->InitializeObjectBase();
    reader->ReadGeometryFile(step.geometry.files[0].c_str(), 1, parts);
    for (const EnsightVariable& variable : step.variables) reader->add(variable, parts);
  }

 private:
  int add(const EnsightVariable& variable, vtkMultiBlockDataSet* parts) {
    const char* const file = variable.files[0].c_str();
    const char* const name = variable.name.c_str();
    switch (variable.components) {
      case 1:
        return variable.on_cells ? this->ReadScalarsPerElement(file, name, 1, parts)
                                 : this->ReadScalarsPerNode(file, name, 1, parts);
      case 3:
        return variable.on_cells ? this->ReadVectorsPerElement(file, name, 1, parts)
                                 : this->ReadVectorsPerNode(file, name, 1, parts);
      default:
        return variable.on_cells ? this->ReadTensorsPerElement(file, name, 1, parts)
                                 : this->ReadTensorsPerNode(file, name, 1, parts);
    }
  }
};

Dataset read_ensight_step(const EnsightStep& step, std::optional<double> time) {
  const Path& geometry = step.geometry.files[0];
  Dataset dataset{.time = time, .sources = {geometry}};
  const EnsightLayout layout = concerning("the EnSight geometry " + geometry.string(), [&] {
    return check_ensight_geometry(read_bytes(geometry));
  });
  for (const EnsightVariable& variable : step.variables) {
    const Path& file = dataset.sources.emplace_back(variable.files[0]);
    concerning(file.string(), [&] {
      check_ensight_variable(read_bytes(file), layout, variable.components, variable.on_cells);
    });
  }
  const VtkMessages messages;
  const vtkNew<vtkMultiBlockDataSet> parts;
  VtkMessages::stop_at_first([&] {
    (layout.is_binary ? StepReader<vtkEnSightGoldBinaryReader>::read
                      : StepReader<vtkEnSightGoldReader>::read)(step, parts);
  });
  messages.check();
  for (unsigned i = 0; i < parts->GetNumberOfBlocks(); ++i) {
    auto* const part = vtkDataSet::SafeDownCast(parts->GetBlock(i));
    if (part == nullptr) continue;
    Mesh& block = dataset.blocks.emplace_back(convert_vtk(*part));
    block.number_nodes(1);
    if (const char* name = parts->GetMetaData(i)->Get(vtkCompositeDataSet::NAME()))
      block.name = valid_utf8(trim(name));
  }
  return dataset;
}

/// The geometry's file for a step of a series with these times.
const Path& geometry_at(const EnsightFiles& geometry, const std::vector<double>& times,
                        std::size_t step) {
  if (geometry.files.size() == 1) return geometry.files[0];
  if (geometry.times == times) return geometry.files[step];
  for (std::size_t i = geometry.times.size(); i-- > 0;) {
    if (same_time(geometry.times[i], times[step], std::nan(""))) return geometry.files[i];
  }
  refuse("its mesh changes in time, but is not given at t = {}, where a variable is", times[step]);
}

}  // namespace

bool is_ensight(std::string_view head) {
  return contains(head, "FORMAT") && contains(simplified(head), "formattypeensight");
}

OpenedFile open_ensight(const Path& file) {
  const EnsightCase whole = parse_ensight_case(read_bytes(file), file);
  std::map<std::vector<double>, std::vector<EnsightVariable>> by_times;
  for (const EnsightVariable& variable : whole.variables)
    by_times[variable.times].push_back(variable);
  // Variables without times go with those of the first series.
  std::vector<EnsightVariable> constants = std::move(by_times[{}]);
  by_times.erase(std::vector<double>());
  if (by_times.empty()) by_times[whole.geometry.times];
  std::ranges::move(constants, std::back_inserter(by_times.begin()->second));

  OpenedFile opened;
  for (const auto& [times, variables] : by_times) {
    std::vector<StoredStep> steps;
    for (std::size_t i = 0; i < std::max<std::size_t>(times.size(), 1); ++i) {
      EnsightStep step{{{geometry_at(whole.geometry, times, i)}}};
      for (const EnsightVariable& variable : variables) {
        step.variables.push_back({{{variable.files[variable.times.empty() ? 0 : i]}},
                                  variable.name,
                                  variable.components,
                                  variable.on_cells});
      }
      const std::optional<double> time = times.empty() ? std::nullopt : std::optional(times[i]);
      const auto read = [step, time](KnownMeshes& /*known*/) {
        return read_ensight_step(step, time);
      };
      steps.push_back({.files = {file},
                       .reader = read,
                       .time = time,
                       .series = by_times.size() > 1 ? "of " + quote(variables[0].name) : ""});
    }
    add_series(opened, std::move(steps));
  }
  return opened;
}

}  // namespace fsi_analytic
