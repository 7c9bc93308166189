#include "solver/solve.hpp"

#include "domain/case_mesh.hpp"
#include "output/series_writer.hpp"
#include "solver/memory.hpp"
#include "solver/nodal_fields.hpp"
#include "solver/stepper.hpp"
#include "support/same_time.hpp"
#include "support/text.hpp"

namespace fsi_analytic {
namespace {

/// The last instant that is at least a period before the end, or else the first.
std::size_t start_of_last_cycle(const std::vector<double>& times, double period) {
  const double start = times.back() - period;
  std::size_t first = 0;
  while (first + 1 < times.size() &&
         (times[first + 1] < start || same_time(times[first + 1] + period, times.back(), 0)))
    ++first;
  return first;
}

/// Of the fluid, the solid and the interface, where the case lies.
std::vector<Mesh> placed_meshes(const Spaces& spaces, const Placement& placement) {
  std::vector<Mesh> meshes{spaces.grids[0].mesh, spaces.grids[1].mesh, spaces.interface.mesh};
  for (Mesh& mesh : meshes) place(mesh, placement);
  return meshes;
}

/// Each part gives the stepper's present state, whatever step it is asked for.
std::vector<SeriesPart> result_series(const std::vector<Mesh>& meshes, const Spaces& spaces,
                                      const Placement& placement, const Stepper& stepper,
                                      const std::vector<double>& times, std::size_t first_step,
                                      Encoding encoding) {
  // Computed numbers hardly compress, so the size follows from their count.
  const double bytes_per_node = encoding == Encoding::ascii ? 200 : 100;
  std::vector<SeriesPart> parts;
  for (std::size_t part = 0; part < meshes.size(); ++part) {
    const auto content = [&, part](std::size_t /*step*/) {
      if (part == both_regions.size())
        return StepContent{{stored_field(interface_traction(spaces, stepper.state(), placement))}};
      StepContent fields;
      for (DataArray& array : region_fields(spaces, both_regions[part], stepper.state(), placement))
        fields.fields.push_back(stored_field(std::move(array)));
      return fields;
    };
    parts.push_back({std::array{"fluid", "solid", "interface"}[part], steps_from(first_step, times),
                     times.size(), &meshes[part], content,
                     bytes_per_node * static_cast<double>(meshes[part].points.size())});
  }
  return parts;
}

void march(Stepper& stepper, const std::vector<double>& times, std::size_t first_written,
           SeriesWriter& series, const Progress& progress) {
  const std::size_t steps = times.size() - 1;
  series.write_step(0);
  progress(0, steps);
  for (std::size_t step = 1; step <= steps; ++step) {
    try {
      stepper.advance_to(times[step]);
    } catch (const StepFailure& failure) {
      series.finish();
      throw std::runtime_error(
          fmt::format("step {} of {}, to t = {:g}: {}. Shorter steps, other cells or a smaller "
                      "amplitude may help. The output keeps {}",
                      step, steps, times[step], failure.what(),
                      counted(step - std::min(step, first_written), "earlier instant")));
    }
    series.write_step(step);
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

  const std::vector<double>& times = description.times;
  const double period = model.family->period();
  const std::size_t first_written = options.last_cycle ? start_of_last_cycle(times, period) : 0;
  Stepper stepper(equations, factors, times.front(), period, options.tolerance, options.scheme);
  const std::vector<Mesh> meshes = placed_meshes(spaces, model.placement);
  SeriesWriter series({.writer = "solve",
                       .folder = options.folder,
                       .texts = {{"case.json", to_json(description)}},
                       .inputs = options.inputs},
                      "solution.pvd",
                      result_series(meshes, spaces, model.placement, stepper, times, first_written,
                                    options.encoding),
                      options.encoding, ranks);
  march(stepper, times, first_written, series, progress);
  report.timings = factors.timings();
  report.instants_written = times.size() - first_written;
  return report;
}

}  // namespace fsi_analytic
