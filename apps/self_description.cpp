// The commands that print the man page and the shell completion. Both are made from the commands'
// own definitions, so they cannot fall behind.
#include <CLI/CLI.hpp>

#include "commands.hpp"
#include "support/regex.hpp"

namespace fsi_analytic {
namespace {

/// Calls `visit` with each command and the words that lead to it, children first.
void for_each_command(const CLI::App& app, const std::string& path,
                      const std::function<void(const CLI::App&, const std::string&)>& visit) {
  for (const CLI::App* child : app.get_subcommands({}))
    for_each_command(*child, std::string(trim(path + " " + child->get_name())), visit);
  visit(app, path);
}

std::string roff(const std::string& text) {
  const std::string escaped = Regex(R"([\\-])").replace(text, "\\$&");
  return "\\&" + Regex("\n").replace(escaped, "\n\\&") + "\n";
}

std::string manual_page(const CLI::App& app) {
  std::string page =
      ".TH FSI-ANALYTIC 1 \"\" \"fsi-analytic " FSI_ANALYTIC_VERSION
      "\" \"User Commands\"\n.SH NAME\nfsi-analytic \\- " +
      app.get_description() +
      "\n.SH SYNOPSIS\n.B fsi-analytic\n.I COMMAND\n[options]\n.SH DESCRIPTION\n.nf\n" +
      roff(app.get_footer()) + ".fi\n.SH COMMANDS\n";
  for_each_command(app, "", [&](const CLI::App& command, const std::string& path) {
    if (!command.get_subcommands({}).empty()) return;
    page += fmt::format(".SS {}\n{}", path, roff(command.get_description() + "."));
    for (const CLI::Option* option : command.get_options()) {
      if (option != command.get_help_ptr())
        page += ".TP\n.B " + roff(option->get_name(true, true) + " " + option->get_option_text()) +
                roff(option->get_description());
    }
    page += ".PP\n.nf\n" + roff(command.get_footer()) + ".fi\n";
  });
  return page;
}

std::string completion_script(const CLI::App& app, bool zsh) {
  std::string commands;
  std::map<std::string, std::string> choices;
  for_each_command(app, "", [&](const CLI::App& command, const std::string& path) {
    std::vector<std::string> children;
    std::vector<std::string> options;
    for (const CLI::App* child : command.get_subcommands({})) children.push_back(child->get_name());
    for (const CLI::Option* option : command.get_options()) {
      if (option->nonpositional()) options.push_back(option->get_name());
      if (contains(option->get_option_text(), "|"))
        choices[option->get_name()] = join(split(option->get_option_text(), '|'), " ");
    }
    commands +=
        fmt::format("    \"{}\"*) offer=\"{}\" options=\"{}\" ;;\n", path.empty() ? "" : path + " ",
                    join(children, " "), join(options, " "));
  });
  std::string values;
  for (const auto& [option, words] : choices)
    values += fmt::format("    {}) offer=\"{}\" ;;\n", option, words);
  const std::string choose_offer = fmt::format(R"(  case "$line" in
{}  esac
  case "$previous" in
    init) offer=$(fsi-analytic init --list | grep -oE '^(channel|tube)[^ ]*') ;;
{}  esac
  case "$current" in -*) offer=$options ;; esac
)",
                                               commands, values);
  if (zsh) {
    return "#compdef fsi-analytic\n  local line=\"${words[2,-1]}\" current=$words[CURRENT] "
           "previous=$words[CURRENT-1] offer options\n" +
           choose_offer + "  if [[ -n $offer ]]; then compadd -- ${=offer}; else _files; fi\n";
  }
  return "_fsi_analytic() {\n  local line=\"${COMP_WORDS[*]:1}\" current=$2 previous=$3 offer "
         "options\n" +
         choose_offer +
         "  mapfile -t COMPREPLY < <(compgen -W \"$offer\" -- \"$current\")\n}\ncomplete -o "
         "default -F _fsi_analytic fsi-analytic\n";
}

}  // namespace

void add_self_description(CLI::App& app, Context& context) {
  const auto shell = std::make_shared<std::string>();
  Command completion(app, "completion", "Print a script for shell completion",
                     "completion bash > ~/.local/share/bash-completion/completions/fsi-analytic");
  completion.argument("SHELL", *shell, "bash or zsh");
  completion.action([&app, shell, &context] {
    context.print(completion_script(app, choose("shell", *shell, {"bash", "zsh"}) == 1));
  });
  Command(app, "manual", "Print the man page", "manual | man -l -").action([&app, &context] {
    context.print(manual_page(app));
  });
}

}  // namespace fsi_analytic
