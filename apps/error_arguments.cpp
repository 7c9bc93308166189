#include "error_arguments.hpp"

#include <fmt/ranges.h>
#include <set>
#include "report/table.hpp"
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

std::string describe_matches(const Result& result) {
  Table table{{}, {}, "lll"};
  for (const auto& [quantity, source] : result.matches()) {
    table.rows.push_back(
        {table.rows.empty() ? "Matched" : "", traits(quantity).name,
         source.describe() +
             (quantity == Quantity::mesh_displacement ? ", to move the mesh" : "")});
  }
  std::set<std::string> timelines;
  for (std::size_t i = 0; i < result.series().size(); ++i) {
    if (result.is_measured(i)) timelines.insert(result.timeline(i).describe());
  }
  return fmt::format("{}Times    {}\n", table.text(), fmt::join(timelines, "; "));
}

}  // namespace fsi_analytic
