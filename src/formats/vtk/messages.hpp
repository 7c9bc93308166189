// VTK reports trouble through messages, and then carries on with an empty or partial result.
#pragma once

#include <functional>
#include <string>

namespace fsi_analytic {

/// While it lives, VTK's messages on this thread are kept from the user.
class VtkMessages {
 public:
  VtkMessages();

  /// Refuses the file if VTK has complained.
  void check() const;

  /// Runs `work` only up to the first message. The readers go on after one, and may then follow a
  /// null pointer.
  static void stop_at_first(const std::function<void()>& work);

 private:
  const std::string* first_;
};

}  // namespace fsi_analytic
