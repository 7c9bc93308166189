#pragma once

#include "parallel/threads.hpp"
#include "support/errors.hpp"

namespace fsi_analytic {

/// Hears what a study has to say while it runs.
class Listener {
 public:
  virtual ~Listener() = default;

  /// Takes whole lines on what is being done.
  virtual void inform(std::string_view text) const = 0;
  virtual void warn(const Warnings& warnings) const = 0;
  virtual void complain(std::string_view message) const = 0;
  [[nodiscard]] virtual Progress progress(std::string label) const = 0;
};

}  // namespace fsi_analytic
