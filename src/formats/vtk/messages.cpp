#include "formats/vtk/messages.hpp"

#include <vtkLogger.h>
#include <vtkOutputWindow.h>
#include <vtkSmartPointer.h>

#include <mutex>
#include <utility>

#include "support/encoding.hpp"
#include "support/errors.hpp"
#include "support/regex.hpp"
#include "support/text.hpp"

namespace fsi_analytic {
namespace {

std::string& first_message() {
  thread_local std::string message;
  return message;
}

/// Leaves VTK's code from within its report of an error.
struct Interruption {};

bool& is_interrupting() {
  thread_local bool interrupting = false;
  return interrupting;
}

class QuietWindow : public vtkOutputWindow {
 public:
  static QuietWindow* New() {  // NOLINT(readability-identifier-naming): VTK's name
    auto* window = new QuietWindow;
    window->InitializeObjectBase();
    return window;
  }

  void DisplayText(const char* text) override {
    // A newer file is read all the same; what it may lose is checked afterwards.
    const bool harmless = contains(text, "is higher than this reader supports") ||
                          contains(text, "with older reader version");
    if (harmless) return;
    if (first_message().empty()) first_message() = text;
    // The XML parser stops by itself, and may be within a call from C code.
    if (!contains(text, "vtkXMLDataParser") && std::exchange(is_interrupting(), false))
      throw Interruption();
  }
};

/// Drops the source location and the object's address, which mean nothing to a user.
std::string gist(const std::string& message) {
  std::string text = valid_utf8(message.substr(message.find('\n') + 1, 400));
  text = Regex(R"(vtk\w+ ?\(0x[0-9a-f]+\): | ?\(0x[0-9a-f]+\))").replace(text, "");
  // Where the file ends before a type's name, VTK prints uninitialised memory for it.
  text = Regex(R"((Unsupported data type):(?! \w+\s*$)[^]*)").replace(text, "$1");
  return std::string(trim(Regex(R"([\x00-\x20]+)").replace(text, " ")));
}

}  // namespace

VtkMessages::VtkMessages() : first_(&first_message()) {
  static std::once_flag once;
  std::call_once(once, [] {
    vtkLogger::SetStderrVerbosity(vtkLogger::VERBOSITY_OFF);
    vtkOutputWindow::SetInstance(vtkSmartPointer<QuietWindow>::New());
  });
  first_message().clear();
}

void VtkMessages::stop_at_first(const std::function<void()>& work) {
  is_interrupting() = true;
  try {
    work();
  } catch (const Interruption&) {
    return;
  } catch (...) {
    is_interrupting() = false;
    throw;
  }
  is_interrupting() = false;
}

void VtkMessages::check() const {
  if (!first_->empty()) refuse("the file is truncated or damaged ({})", gist(*first_));
}

}  // namespace fsi_analytic
