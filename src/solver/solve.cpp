#include "solver/solve.hpp"

#include "evaluate/case_mesh.hpp"
#include "io/output_folder.hpp"
#include "io/vtu_writer.hpp"
#include "solver/memory.hpp"
#include "solver/nodal_fields.hpp"
#include "solver/stepper.hpp"
#include "support/text.hpp"

namespace fsi_analytic {
namespace {

/// The fluid, the solid and the interface as one time series, written as the run goes.
class ResultSeries {
 public:
  ResultSeries(const Case& description, const Spaces& spaces, const Placement& placement,
               const SolveOptions& options, Ranks& ranks)
      : times_(description.times),
        spaces_(spaces),
        placement_(placement),
        first_step_(options.last_cycle ? start_of_last_cycle(description) : 0),
        meshes_{spaces.grids[0].mesh, spaces.grids[1].mesh, spaces.interface.mesh},
        folder_(plan(description, options), ranks) {
    for (Mesh& mesh : meshes_) {
      place(mesh, placement);
      writers_.emplace_back(mesh, options.encoding);
    }
  }

  [[nodiscard]] std::size_t instants() const { return index_.size() / parts.size(); }

  void write(std::size_t step, const State& state) {
    if (step < first_step_) return;
    for (std::size_t part = 0; part < parts.size(); ++part) {
      const std::vector<DataArray> arrays =
          part < both_regions.size() ? region_fields(spaces_, both_regions[part], state, placement_)
                                     : std::vector{interface_traction(spaces_, state, placement_)};
      std::vector<FieldSource> fields;
      fields.reserve(arrays.size());
      for (const DataArray& array : arrays)
        fields.push_back(stored_field(array.name, array.components, array.values));
      const std::string name = step_file(parts[part], step, times_.size());
      folder_.write(name,
                    [&](AtomicFile& file) { writers_[part].write(file, fields, times_[step]); });
      index_.push_back({times_[step], static_cast<int>(part), parts[part], name});
    }
  }

  void finish() {
    if (!index_.empty())
      folder_.write(index_name, [&](AtomicFile& file) { write_pvd(file, index_); });
    folder_.finish();
  }

 private:
  static constexpr std::array parts{"fluid", "solid", "interface"};
  static constexpr const char* index_name = "solution.pvd";

  /// The last instant that is at least a period before the end, or else the first.
  static std::size_t start_of_last_cycle(const Case& description) {
    const std::vector<double>& times = description.times;
    const double period = description.parameters.pressure_gradient.period;
    const auto later = std::ranges::upper_bound(times, times.back() - period * (1 - 1e-9));
    return std::max<std::ptrdiff_t>(later - times.begin() - 1, 0);
  }

  [[nodiscard]] OutputPlan plan(const Case& description, const SolveOptions& options) const {
    OutputPlan result{.writer = "solve",
                      .folder = options.folder,
                      .texts = {{"case.json", to_json(description)}},
                      .inputs = options.inputs};
    // Computed numbers hardly compress, so the size follows from their count.
    const double bytes_per_node = options.encoding == Encoding::ascii ? 200 : 100;
    for (std::size_t step = first_step_; step < times_.size(); ++step) {
      for (std::size_t part = 0; part < parts.size(); ++part) {
        result.files[step_file(parts[part], step, times_.size())] =
            bytes_per_node * static_cast<double>(meshes_[part].points.size());
      }
    }
    result.files[index_name] = 100 * static_cast<double>(result.files.size());
    return result;
  }

  const std::vector<double>& times_;
  const Spaces& spaces_;
  const Placement& placement_;
  std::size_t first_step_;
  std::array<Mesh, parts.size()> meshes_;
  OutputFolder folder_;
  std::vector<VtuWriter> writers_;
  std::vector<PvdEntry> index_;
};

void march(Stepper& stepper, const std::vector<double>& times, ResultSeries& series,
           const Progress& progress) {
  const std::size_t steps = times.size() - 1;
  series.write(0, stepper.state());
  progress(0, steps);
  for (std::size_t step = 1; step <= steps; ++step) {
    try {
      stepper.advance_to(times[step]);
    } catch (const StepFailure& failure) {
      series.finish();
      throw std::runtime_error(fmt::format(
          "step {} of {}, to t = {:g}: {}. Shorter steps, other cells or a smaller pressure "
          "gradient may help. The output keeps {}",
          step, steps, times[step], failure.what(), counted(series.instants(), "earlier instant")));
    }
    series.write(step, stepper.state());
    progress(step, steps);
  }
  series.finish();
}

void validate_request(const Case& description, const SolveOptions& options) {
  if (description.times.size() < 2)
    refuse("the case's time has one instant; solve needs a start and at least one step");
  if (options.tolerance <= 0 || options.tolerance > 1e-3)
    refuse("--tolerance is {}; it must be positive and at most 0.001", options.tolerance);
  if (options.gigabytes && *options.gigabytes <= 0)
    refuse("--memory is {}; it must be positive", *options.gigabytes);
}

}  // namespace

SolveReport solve(const Case& description, const Model& model, const Domain& domain,
                  const SolveOptions& options, Ranks& ranks, const Progress& progress) {
  validate_request(description, options);
  const Spaces spaces(domain, model);
  const Equations equations(spaces, model.parameters);
  Factors factors(equations, options.gigabytes ? 1e9 * *options.gigabytes : available_memory());
  SolveReport report{static_cast<std::size_t>(spaces.size), factors.forecast()};
  if (options.dry_run) return report;
  factors.require_room();

  ResultSeries series(description, spaces, model.placement, options, ranks);
  Stepper stepper(equations, factors, description.times.front(),
                  model.parameters.pressure_gradient.period, options.tolerance);
  march(stepper, description.times, series, progress);
  report.effort = factors.effort();
  report.instants_written = series.instants();
  return report;
}

}  // namespace fsi_analytic
