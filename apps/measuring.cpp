#include "measuring.hpp"

#include "results/file_run.hpp"
#include "solution/parameters.hpp"

namespace fsi_analytic {

void ErrorArguments::add_to(Command& command) {
  command.number("--t0 T", options.times.t0,
                 "The time of file number 0; with --dt it overrides the files' times");
  command.number("--from T", options.times.from, "Measure the steps after this time");
  command.number("--to T", options.times.to, "Measure the steps up to this time");
  command.number("--time T", options.times.time, "Measure this instant alone");
  command.number("--shift DT", options.shift, "Compare the file at t with the solution at t + DT");
  command.repeated("--field QUANTITY=NAME", options.fields,
                   "The array of a quantity, as in fluid.velocity=U; also =u,v or =-U, or =none");
  command.number("--pressure-scale FACTOR", options.pressure_scale,
                 "Multiply the pressures, as by the density for OpenFOAM");
  command.flag("--free-pressure", options.free_pressure,
               "Take the best constant off the pressure at each instant");
  command.flag("--nodal", options.nodal,
               "Measure from the exact solution's interpolant on the result's cells");
  add_convention_options(command, conventions);
  for (const Region region : both_regions) {
    command.choice<Frame>(fmt::format("--{}-frame", name(region)), frames[slot(region)],
                          frame_names(),
                          fmt::format("Like --frame, for the {} alone", name(region)));
  }
  mesh.add_to(command);
  add_threads_option(command);
}

ErrorOptions ErrorArguments::resolved() const {
  ErrorOptions result = options;
  result.domain = mesh.options;
  result.stress_form = conventions.stress_form;
  for (const Region region : both_regions)
    result.frames[slot(region)] = frames[slot(region)].value_or(conventions.frame);
  return result;
}

Measurement OneRunArguments::measure(Context& context) const {
  const auto run = std::make_shared<FileRun>(join(results, " "),
                                             std::vector<Path>(results.begin(), results.end()),
                                             source.load(context), reading.resolved());
  Measurement measurement =
      fsi_analytic::measure(run, context.ranks, context.progress("Measuring " + run->name));
  measurement.files.push_back(source.file);
  if (!outputs.empty()) outputs.check(measurement.paths());
  return measurement;
}

void add_verdict_options(Command& command, VerdictOptions& options) {
  command.list(
      "--expect QUANTITY=ORDER",
      [&options](const std::string& text) {
        options.expectations.push_back(parse_expectation(text));
      },
      "Exit with 1 below this order; add .h1 or .max to the quantity for those norms");
  command.number("--tolerance X", options.tolerance,
                 "By how much an order may fall short (default: 0.25)");
  command.number(
      "--floor X", options.floor,
      "A relative error that counts as right, such as the solver's tolerance (default: 1e-7)");
}

}  // namespace fsi_analytic
