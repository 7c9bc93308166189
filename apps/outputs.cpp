#include "outputs.hpp"

#include <set>

#include "output/atomic_file.hpp"
#include "reports.hpp"

namespace fsi_analytic {

void Outputs::offer(Command& command, Context& context, const std::string& kind,
                    const std::string& help) {
  const auto take = [this, &context, kind](const std::string& word) {
    if (word.empty()) refuse("the name is empty");
    files_[kind] = word;
    context.output_is_taken |= word == "-";
  };
  command.option("--" + kind + " FILE", take, help);
}

void Outputs::check(const std::vector<Path>& inputs) const {
  std::set<Path> seen;
  for (const auto& [kind, file] : files_) {
    if (!seen.insert(std::filesystem::absolute(file).lexically_normal()).second)
      refuse("{} is named for two outputs", file.string());
    if (file == "-") continue;
    if (is_one_of(file, inputs))
      refuse("--{} {} would replace an input; choose another name", kind, file.string());
    if (std::filesystem::is_directory(file))
      refuse("--{} {} is a folder; give a file name", kind, file.string());
    require_replaceable(file, "--" + kind);
  }
}

void Outputs::write(const Context& context, const std::vector<Path>& inputs,
                    const std::function<std::string(const std::string&)>& content) const {
  check(inputs);
  for (const auto& [kind, file] : files_) {
    if (file == "-") {
      context.emit(content(kind));
    } else if (context.leads()) {
      write_file(file, content(kind), inputs);
    }
  }
}

}  // namespace fsi_analytic
