#include "command.hpp"

#include <CLI/CLI.hpp>
#include <cmath>

namespace fsi_analytic {
namespace {

CLI::Option* add_valued(CLI::App& app, const std::string& spec, const Command::Handler& handler,
                        const std::string& help) {
  const std::string names = spec.substr(0, spec.find(' '));
  const auto take = [handler, name = split(names, ',').back()](const CLI::results_t& words) {
    for (const std::string& word : words) concerning(name, [&] { handler(word); });
    return true;
  };
  return app.add_option(names, take, help)
      ->option_text(spec.substr(names.size() + 1))
      ->type_size(1)
      ->expected(1);
}

}  // namespace

Command::Command(CLI::App& parent, const std::string& name, const std::string& summary,
                 const std::string& example)
    : app_(parent.add_subcommand(name, summary)) {
  app_->footer("Example:\n  fsi-analytic " + example);
}

Command Command::subcommand(const std::string& name, const std::string& summary,
                            const std::string& example) {
  app_->require_subcommand(1);
  return {*app_, name, summary, example};
}

void Command::argument(const std::string& name, std::string& value, const std::string& help,
                       bool required) {
  app_->add_option(name, value, help)
      ->option_text(required ? "(required)" : "(optional)")
      ->required(required);
}

void Command::arguments(const std::string& name, std::vector<std::string>& values,
                        const std::string& help, bool required) {
  app_->add_option(name, values, help)
      ->option_text(required ? "... (required)" : "... (optional)")
      ->required(required);
}

void Command::flag(const std::string& names, bool& value, const std::string& help) {
  app_->add_flag(names, value, help);
}

void Command::option(const std::string& spec, const Handler& handler, const std::string& help) {
  add_valued(*app_, spec, handler, help);
}

void Command::text(const std::string& spec, std::string& value, const std::string& help) {
  option(
      spec, [&value](const std::string& word) { value = word; }, help);
}

void Command::path(const std::string& spec, std::filesystem::path& value, const std::string& help) {
  const auto take = [&value, is_folder = spec.ends_with("DIR")](const std::string& word) {
    if (word.empty()) refuse("the name is empty");
    if (word == "-" && is_folder)
      refuse("a folder cannot go to standard output; for one called -, give ./-");
    value = word;
  };
  option(spec, take, help);
}

void Command::count(const std::string& spec, int& value, int most, const std::string& help) {
  option(
      spec, [&value, most](const std::string& word) { value = whole_number(word, most); }, help);
}

void Command::repeated(const std::string& spec, const Handler& handler, const std::string& help) {
  add_valued(*app_, spec, handler, help)->multi_option_policy(CLI::MultiOptionPolicy::TakeAll);
}

void Command::repeated(const std::string& spec, std::vector<std::string>& values,
                       const std::string& help) {
  repeated(
      spec, [&values](const std::string& word) { values.push_back(word); }, help);
}

void Command::list(const std::string& spec, const Handler& handler, const std::string& help) {
  const auto each = [handler](const std::string& items) {
    for (const std::string& item : split(items, ',')) handler(std::string(trim(item)));
  };
  repeated(spec, each, help);
}

void Command::action(std::function<void()> run) { app_->final_callback(std::move(run)); }

double Command::finite_number(const std::string& word) {
  const auto value = parse_number(word);
  if (!value || !std::isfinite(*value)) refuse("{} is not a finite number", quote(word));
  return *value;
}

int Command::whole_number(const std::string& word, int most) {
  const double value = parse_number(word).value_or(0);
  if (!(value >= 1 && value <= most) || value != std::round(value))
    refuse("{} is not a whole number from 1 to {}", quote(word), most);
  return static_cast<int>(value);
}

}  // namespace fsi_analytic
