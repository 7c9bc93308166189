#include <optional>
#include "arguments.hpp"
#include "commands.hpp"
#include "evaluate/evaluation.hpp"
#include "evaluate/sampling.hpp"
#include "output/atomic_file.hpp"
#include "reports.hpp"
#include "support/encoding.hpp"

namespace fsi_analytic {
namespace {

struct SampleArguments {
  CaseArguments source;
  std::string points;
  Path file = "-";
  double scale = 1;
  SampleOptions options{.fields = {Field::velocity, Field::displacement, Field::pressure}};
};

void run_sample(SampleArguments& arguments, const Context& context) {
  const LoadedCase loaded = arguments.source.load(context);
  add_body_force(arguments.options.fields, loaded.description.parameters);
  std::optional<AtomicFile> file;
  if (arguments.file != "-") {
    require_replaceable(arguments.file, "-o");
    prepare_target(arguments.file, {arguments.source.file, arguments.points});
    file.emplace(arguments.file);
  }
  concerning(arguments.points, [&] {
    PointList list =
        parse_points(read_bytes(arguments.points == "-" ? "/dev/stdin" : arguments.points));
    scale_points(list.points, arguments.scale);
    std::vector<double>& times = arguments.options.times;
    if (!list.times.empty() && !times.empty())
      refuse("the file has a time column; leave out --time, or remove the column");
    if (times.empty()) times = loaded.description.times;
    write_samples(loaded.solution, list, arguments.options,
                  [&](std::string_view text) { file ? file->write(text) : context.emit(text); });
  });
  if (file) file->commit();
}

}  // namespace

void add_sample(CLI::App& app, Context& context) {
  const auto arguments = std::make_shared<SampleArguments>();
  SampleOptions& options = arguments->options;
  Command command(app, "sample", "Print the exact fields at listed points, as CSV",
                  "sample case.json points.csv --time 0.25 -o values.csv");
  arguments->source.add_to(command);
  command.argument("POINTS", arguments->points,
                   "A CSV with x, y, z, and optionally node_id, time, region, normal_x, _y, _z; - "
                   "is standard input");
  command.path("-o,--output FILE", arguments->file, "Where to write (default: standard output)");
  command.list(
      "--time T1,T2,...",
      [&options](const std::string& word) {
        options.times.push_back(Command::finite_number(word));
      },
      "Instants to use in place of the case's");
  add_region_option(command, options.region, "The region of all points (default: by position)");
  add_fields_option(command, options.fields);
  add_convention_options(command, options.conventions);
  add_scale_option(command, arguments->scale);
  command.action([arguments, &context] { run_sample(*arguments, context); });
}

}  // namespace fsi_analytic
