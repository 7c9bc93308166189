#include "arguments.hpp"
#include "commands.hpp"
#include "output/atomic_file.hpp"
#include "report/table.hpp"

namespace fsi_analytic {
namespace {

struct Preset {
  std::string_view name;
  std::string_view text;
};

/// The files of cases/.
constexpr std::array presets{
#include "presets.inc"
};

struct InitArguments {
  std::string preset;
  CaseArguments changes;
  Path file = "case.json";
  bool list = false;
  bool force = false;
};

std::string list_presets() {
  Table table{{}, {}, "ll"};
  for (const auto& [name, text] : presets)
    table.rows.push_back({std::string(name), parse_case(text).description});
  return table.text();
}

void run_init(const InitArguments& arguments, const Context& context) {
  if (arguments.list || arguments.preset.empty())
    return context.print(list_presets() +
                         "\nTo start from one: fsi-analytic init PRESET -o case.json\n");
  std::vector<std::string> names(presets.size());
  std::ranges::transform(presets, names.begin(),
                         [](const Preset& preset) { return std::string(preset.name); });
  std::string text(presets[choose("preset", arguments.preset, names)].text);
  if (!arguments.changes.overrides.empty()) {
    // The preset's description would no longer be true, and its times may not span the period.
    std::vector<std::string> overrides{"description=Changed from " + arguments.preset, "time=null"};
    overrides.insert(overrides.end(), arguments.changes.overrides.begin(),
                     arguments.changes.overrides.end());
    const Case changed = parse_case(text, overrides);
    context.warn(Solution(changed.parameters).warnings());
    text = to_json(changed);
  }
  if (arguments.file == "-") return context.print(text);
  if (!arguments.force &&
      std::filesystem::exists(std::filesystem::symlink_status(arguments.file))) {
    refuse("{} exists; choose another name with -o, or replace it with --force",
           arguments.file.string());
  }
  write_file(arguments.file, text, {});
  context.print(fmt::format("Wrote {0}\nNext: fsi-analytic info {0}\n", arguments.file.string()));
}

}  // namespace

void add_init(CLI::App& app, Context& context) {
  const auto arguments = std::make_shared<InitArguments>();
  Command command(app, "init", "Write a case file from a preset, or list the presets",
                  "init tube-aorta -o case.json");
  command.argument("PRESET", arguments->preset, "Leave it out to list them", false);
  command.path("-o,--output FILE", arguments->file,
               "Where to write (default: case.json); - is standard output");
  arguments->changes.add_set_option(command);
  command.flag("--list", arguments->list, "List the presets");
  command.flag("-f,--force", arguments->force, "Replace the file if it exists");
  command.action([arguments, &context] { run_init(*arguments, context); });
}

}  // namespace fsi_analytic
