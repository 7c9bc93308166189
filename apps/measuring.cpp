#include "measuring.hpp"

#include "results/file_run.hpp"
#include "solution/parameters.hpp"

namespace fsi_analytic {

namespace {

/// Takes "OFFSET" for all quantities, or "QUANTITY=OFFSET" for one.
void add_shift(ErrorOptions& options, const std::string& word) {
  const std::size_t equals = word.find('=');
  if (equals == std::string::npos) {
    options.shift = TimeOffset::parse(word);
  } else {
    options.own_shifts[choose("quantity", word.substr(0, equals), quantity_names())] =
        TimeOffset::parse(word.substr(equals + 1));
  }
}

}  // namespace

void ErrorArguments::add_to(Command& command) {
  command.option(
      "--t0 T", [this](const std::string& word) { options.times.t0 = TimeOffset::parse(word); },
      "The time of file number 0, or 1dt if it holds the first step; it overrides the files' "
      "times");
  command.number("--from T", options.times.from, "Measure the steps after this time");
  command.number("--to T", options.times.to, "Measure the steps up to this time");
  command.number("--time T", options.times.time, "Measure this instant alone");
  command.repeated(
      "--shift DT", [this](const std::string& word) { add_shift(options, word); },
      "Compare the file at t with the solution at t + DT; also in steps, and for one quantity, as "
      "in fluid.pressure=-0.5dt");
  command.repeated(
      "--field QUANTITY=NAME", options.fields,
      "The array of a quantity, as in fluid.velocity=U; also =u,v, =-U, =2*U or =none");
  command.number("--pressure-scale FACTOR", options.pressure_scale,
                 "Multiply the pressures, as by the density for OpenFOAM");
  command.flag("--free-pressure", options.free_pressure,
               "Take the best constant off the pressure at each instant");
  command.flag("--nodal", options.nodal,
               "Measure from the exact solution's interpolant on the result's cells");
  command.choice<Frame>(
      "--frame", frame, frame_names(),
      "Whether coordinates are undeformed or deformed (default: deformed if the nodes move)");
  add_stress_form_option(command, options.stress_form);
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
  for (const Region region : both_regions) {
    const std::optional<Frame> given = frames[slot(region)] ? frames[slot(region)] : frame;
    result.frames[slot(region)] = given.value_or(Frame::reference);
    result.is_frame_given[slot(region)] = given.has_value();
  }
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
