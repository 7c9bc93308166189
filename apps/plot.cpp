#include "arguments.hpp"
#include "commands.hpp"
#include "output/atomic_file.hpp"
#include "report/case_plots.hpp"

namespace fsi_analytic {
namespace {

struct PlotArguments {
  CaseArguments source;
  Path file;
  int phases = 8;
};

void run_plot(const PlotArguments& arguments, const Context& context) {
  const std::string extension = lower_case(arguments.file.extension().string());
  if (extension != ".svg" && extension != ".html")
    refuse("give -o a file name that ends in .svg or .html");
  const LoadedCase loaded = arguments.source.load(context);
  const std::string title = loaded.description.description.empty()
                                ? Path(arguments.source.file).filename().string()
                                : loaded.description.description;
  write_file(arguments.file,
             extension == ".svg" ? case_svg(loaded.solution, arguments.phases)
                                 : case_html(loaded.solution, arguments.phases, title),
             {arguments.source.file});
  context.print(fmt::format("Wrote {}\n", arguments.file.string()));
}

}  // namespace

void add_plot(CLI::App& app, Context& context) {
  const auto arguments = std::make_shared<PlotArguments>();
  Command command(app, "plot", "Draw a case's fields, or make a page with an animation",
                  "plot case.json -o case.html");
  arguments->source.add_to(command);
  command.path("-o,--output FILE", arguments->file, "An .svg figure or an .html page (required)");
  command.count("--phases N", arguments->phases, 16,
                "How many instants of the period to draw (default: 8)");
  command.action([arguments, &context] { run_plot(*arguments, context); });
}

}  // namespace fsi_analytic
