// A command and its options. This wraps CLI11, so that all commands take numbers, choices and
// lists alike, and so that only a few files include it.
#pragma once

#include <filesystem>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "context.hpp"
#include "support/names.hpp"
#include "support/text.hpp"

namespace CLI {  // NOLINT(readability-identifier-naming): CLI11's name
class App;
}

namespace fsi_analytic {

/// Each option's `spec` is its names and then a word for its value, as in "-o,--output DIR".
class Command {
 public:
  using Handler = std::function<void(const std::string&)>;

  Command(CLI::App& parent, const std::string& name, const std::string& summary,
          const std::string& example);

  /// A command of its own under this one, as in "export openfoam".
  Command subcommand(const std::string& name, const std::string& summary,
                     const std::string& example);

  void argument(const std::string& name, std::string& value, const std::string& help,
                bool required = true);
  void arguments(const std::string& name, std::vector<std::string>& values, const std::string& help,
                 bool required = true);

  void flag(const std::string& names, bool& value, const std::string& help);
  void option(const std::string& spec, const Handler& handler, const std::string& help);
  void text(const std::string& spec, std::string& value, const std::string& help);
  void path(const std::string& spec, std::filesystem::path& value, const std::string& help);
  void count(const std::string& spec, int& value, int most, const std::string& help);
  /// May be given several times.
  void repeated(const std::string& spec, const Handler& handler, const std::string& help);
  void repeated(const std::string& spec, std::vector<std::string>& values, const std::string& help);
  /// May be given several times, and each time with several items between commas.
  void list(const std::string& spec, const Handler& handler, const std::string& help);

  /// `Target` is a double or an optional one.
  template <class Target>
  void number(const std::string& spec, Target& value, const std::string& help) {
    option(
        spec, [&value](const std::string& word) { value = finite_number(word); }, help);
  }

  /// `words` are in the order of the enumerators.
  template <class Enum, class Target>
  void choice(const std::string& names, Target& value, const std::vector<std::string>& words,
              const std::string& help) {
    option(
        names + " " + join(words, "|"),
        [&value, words](const std::string& word) {
          value = static_cast<Enum>(choose("value", word, words));
        },
        help);
  }

  /// Runs once the whole command line has been read.
  void action(std::function<void()> run);

  static double finite_number(const std::string& word);
  static int whole_number(const std::string& word, int most);

 private:
  CLI::App* app_;
};

}  // namespace fsi_analytic
