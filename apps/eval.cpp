#include "batch.hpp"
#include "commands.hpp"
#include "evaluate/evaluation.hpp"
#include "solution/parameters.hpp"

namespace fsi_analytic {
namespace {

struct EvalArguments {
  Batch batch;
  EvalOptions options;
  std::set<OutputKind> only;
  bool asks_for_vtu = false;
};

std::string evaluate(const Job& job, EvalOptions options, Context& context) {
  options.folder = job.folder;
  options.inputs = job.inputs;
  add_body_force(options.fields, job.loaded.description.parameters);
  const std::vector<double>& times = job.loaded.description.times;
  const FileCounts counts =
      write_evaluation(job.loaded.description, job.loaded.solution, job.domain, options,
                       context.ranks, context.progress("Writing"));
  std::string text = fmt::format("Times    {} from {} to {}\nWrote    {} in {}{}\n",
                                 counted(times.size(), "instant"), times.front(), times.back(),
                                 counted(counts.written, "file"), job.folder.string(),
                                 counts.kept == 0 ? "" : fmt::format(", and kept {}", counts.kept));
  if (has_body_force(job.loaded.description.parameters))
    text +=
        "Force    body_force is per deformed volume in the fluid, and per undeformed volume in the "
        "solid\n";
  if (job.loaded.model().interface_moves()) {
    text += fmt::format(
        "Frame    x, y, z are {} positions. traction is per undeformed area, with the undeformed "
        "normal;\n"
        "         cauchy_traction is per deformed area, with deformed_normal\n",
        options.conventions.frame == Frame::reference ? "undeformed" : "deformed");
  }
  if (options.kinds.contains(OutputKind::vtu))
    text += fmt::format("Open     {} in ParaView\n",
                        (job.folder / index_name(options.format)).string());
  return text;
}

}  // namespace

void add_eval(CLI::App& app, Context& context) {
  const auto arguments = std::make_shared<EvalArguments>();
  EvalOptions& options = arguments->options;
  Command command(app, "eval", "Write the exact fields on a mesh, with boundary and initial data",
                  "eval case.json mesh.vtu -o output --fields stress");
  arguments->batch.add_to(command,
                          "Meshes: " + describe_formats({Content::cells, Content::points}));
  add_fields_option(command, options.fields);
  add_convention_options(command, options.conventions);
  command.choice<SeriesFormat>(
      "--format", options.format, {"vtu", "xdmf"},
      "Of the series (default: vtu); xdmf stores the mesh once, and is the fastest");
  add_encoding_option(command, options.encoding);
  const auto add_kind = [arguments](const std::string& word) {
    // The series goes by the name of either format.
    arguments->only.insert(static_cast<OutputKind>(
        choose("kind of file", word, {"vtu", "traction", "initial", "xdmf"}) % 3));
    if (word == "xdmf") arguments->options.format = SeriesFormat::xdmf;
    arguments->asks_for_vtu |= word == "vtu";
  };
  command.list("--only vtu|xdmf|traction|initial", add_kind, "Write only these files");
  command.flag("--resume", options.resume, "Keep the whole files of an interrupted run");
  add_threads_option(command);
  add_quiet_option(command, context);
  command.action([arguments, &context] {
    if (arguments->options.format == SeriesFormat::xdmf &&
        arguments->options.encoding == Encoding::ascii)
      refuse("--encoding ascii is for VTU; XDMF keeps its arrays in HDF5");
    if (arguments->options.format == SeriesFormat::xdmf && arguments->asks_for_vtu)
      refuse("a run writes one series; ask for either vtu or xdmf");
    if (!arguments->only.empty()) arguments->options.kinds = arguments->only;
    arguments->batch.mesh.options.frame = arguments->options.conventions.frame;
    arguments->batch.run(
        context, [&](const Job& job) { return evaluate(job, arguments->options, context); });
  });
}

}  // namespace fsi_analytic
