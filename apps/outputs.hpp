// The single files that a command writes when asked, such as --json FILE.
#pragma once

#include <map>

#include "command.hpp"
#include "formats/dataset.hpp"

namespace fsi_analytic {

class Outputs {
 public:
  /// Adds the option --KIND FILE. With - for FILE it takes standard output, and the text for people
  /// goes to standard error.
  void offer(Command& command, Context& context, const std::string& kind, const std::string& help);

  /// Refuses, before anything is written, a file that must not be replaced or is asked for twice.
  void check(const std::vector<Path>& inputs) const;

  /// Writes each file that was asked for, with what `content(kind)` gives.
  void write(const Context& context, const std::vector<Path>& inputs,
             const std::function<std::string(const std::string&)>& content) const;

  [[nodiscard]] bool empty() const { return files_.empty(); }

 private:
  std::map<std::string, Path> files_;
};

}  // namespace fsi_analytic
