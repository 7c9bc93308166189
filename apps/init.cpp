#include "arguments.hpp"
#include "commands.hpp"
#include "inspect/flow_fit.hpp"
#include "inspect/scales.hpp"
#include "output/atomic_file.hpp"
#include "report/table.hpp"
#include "support/encoding.hpp"
#include "support/text.hpp"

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
  Path flow_rate;
  std::string columns;
  int harmonics = 0;
};

bool is_recommended(std::string_view name) {
  return name.ends_with("-manufactured") || name.ends_with("-peristaltic");
}

/// Scripts read this list, so each of its lines starts with a name.
std::string list_presets() {
  Table table{{}, {}, "ll"};
  for (const auto& [name, text] : presets)
    table.rows.push_back({std::string(name), parse_case(text).description});
  std::ranges::stable_partition(table.rows,
                                [](const Table::Row& row) { return is_recommended(row[0]); });
  return table.text();
}

std::string presets_by_family() {
  constexpr std::array headings{"Start here", "Peristaltic: every term, any law, no body force",
                                "Manufactured: every term, with a body force",
                                "Wave: linear, no body force",
                                "Shear: the solutions of Hessenthaler and others"};
  std::array<Table, headings.size()> groups;
  for (const auto& [name, text] : presets) {
    const Case preset = parse_case(text);
    const Parameters& given = preset.parameters;
    const std::array belongs{is_recommended(name), given.peristaltic.has_value(),
                             given.manufactured.has_value(), given.wave.has_value(), true};
    groups[std::ranges::find(belongs, true) - belongs.begin()].rows.push_back(
        {"  " + std::string(name), preset.description});
  }
  std::vector<std::string> parts;
  for (std::size_t i = 0; i < groups.size(); ++i) {
    groups[i].alignment = "ll";
    parts.push_back(fmt::format("{}\n{}", headings[i], groups[i].text()));
  }
  return join(parts, "\n");
}

/// With the user's --set after the `first` changes.
Case changed_preset(std::string_view text, std::vector<std::string> first,
                    const InitArguments& arguments) {
  // The preset's times may not span the period.
  first.emplace_back("time=null");
  first.insert(first.end(), arguments.changes.overrides.begin(), arguments.changes.overrides.end());
  return parse_case(text, first);
}

Case case_for_flow_rate(std::string_view preset, const InitArguments& arguments,
                        const Context& context) {
  if (const Parameters plain = parse_case(preset).parameters;
      plain.pressure_gradient.harmonics.empty())
    refuse("--flow-rate needs a preset of the shear family, such as tube-aorta");
  const std::string name = arguments.flow_rate.string();
  const Waveform flow = concerning(
      name, [&] { return parse_waveform(read_bytes(arguments.flow_rate), arguments.columns); });
  for (const std::string& note : flow.notes) context.note(note);
  const bool closed = is_closed(flow);
  const std::string period = fmt::format("{:.12g}", period_of(flow, closed));
  Case fitted = changed_preset(
      preset, {"description=A measured flow rate", "pressure_gradient.period=" + period},
      arguments);
  const FlowFit fit = concerning(name, [&] {
    return fit_flow_rate(
        flow, fitted.parameters,
        arguments.harmonics > 0 ? std::optional(arguments.harmonics) : std::nullopt);
  });
  fitted.parameters.pressure_gradient.harmonics = fit.harmonics;
  const Solution solution(fitted.parameters);
  const CaseScales scales = case_scales(solution.model());
  context.note(
      fmt::format("the mean and {} fit the {} rows to {:.2g}% of their peak (root mean square), "
                  "and at worst {:.2g}%",
                  counted(fit.harmonics.size() - 1, "harmonic"), flow.times.size(),
                  100 * fit.rms_misfit, 100 * fit.largest_misfit));
  context.note(
      fmt::format("the period is {:g} and the peak velocity {:.3g}, with geometry.inner {:g}; the "
                  "file must be in the case's units",
                  fitted.parameters.pressure_gradient.period, scales.peaks.velocity,
                  fitted.parameters.geometry.inner));
  if (fitted.parameters.pressure_gradient.period == parse_number(period)) {
    context.note(fmt::format(
        "the last row is taken to {}; if it {}, add --set pressure_gradient.period={:.12g}",
        closed ? "repeat the first" : "lie one step before the cycle's end",
        closed ? "lies one step before the cycle's end" : "repeats the first",
        period_of(flow, !closed)));
  }
  context.warn(solution.warnings());
  return fitted;
}

void run_init(const InitArguments& arguments, const Context& context) {
  const bool fits = !arguments.flow_rate.empty();
  if (arguments.harmonics > 0 && !fits) refuse("--harmonics needs --flow-rate");
  if (!arguments.columns.empty() && !fits) refuse("--columns needs --flow-rate");
  if (arguments.list || (arguments.preset.empty() && !fits))
    return context.print((arguments.list ? list_presets() : presets_by_family()) +
                         "\nTo start from one: fsi-analytic init PRESET -o case.json\n");
  if (fits && is_one_of(arguments.file, {arguments.flow_rate}))
    refuse("{} is the waveform; choose another name with -o", arguments.file.string());
  std::vector<std::string> names(presets.size());
  std::ranges::transform(presets, names.begin(),
                         [](const Preset& preset) { return std::string(preset.name); });
  std::string text(
      presets[choose("preset", arguments.preset.empty() ? "tube-aorta" : arguments.preset, names)]
          .text);
  if (fits) {
    text = to_json(case_for_flow_rate(text, arguments, context));
  } else if (!arguments.changes.overrides.empty()) {
    const Case changed =
        changed_preset(text, {"description=Changed from " + arguments.preset}, arguments);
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
                  "init channel-manufactured -o case.json");
  command.argument("PRESET", arguments->preset, "Leave it out to list them", false);
  command.path("-o,--output FILE", arguments->file,
               "Where to write (default: case.json); - is standard output");
  arguments->changes.add_set_option(command);
  command.path("--flow-rate FILE", arguments->flow_rate,
               "Drive the preset (default: tube-aorta) so that it has this waveform: a table of "
               "time and flow rate");
  command.text("--columns TIME,FLOW", arguments->columns,
               "Its two columns, by heading or by number from 1 (default: from the headings)");
  command.count("--harmonics N", arguments->harmonics, 999,
                "How many to fit to it (default: 10, if the rows allow)");
  command.flag("--list", arguments->list, "List the presets without headings, for scripts");
  command.flag("-f,--force", arguments->force, "Replace the file if it exists");
  command.action([arguments, &context] { run_init(*arguments, context); });
}

}  // namespace fsi_analytic
