// Where a writer puts its bytes.
#pragma once

#include <fmt/format.h>

#include <iterator>
#include <string>
#include <string_view>

namespace fsi_analytic {

/// Gathers small writes into large ones.
class Sink {
 public:
  virtual ~Sink() = default;

  void write(std::string_view bytes) {
    if (buffer_.size() + bytes.size() >= buffer_size) flush();
    if (bytes.size() >= buffer_size) {
      put(bytes);
    } else {
      buffer_ += bytes;
    }
  }

  template <class... Args>
  void print(fmt::format_string<Args...> text, Args&&... args) {
    fmt::format_to(std::back_inserter(buffer_), text, std::forward<Args>(args)...);
    if (buffer_.size() >= buffer_size) flush();
  }

  void flush() {
    put(buffer_);
    buffer_.clear();
  }

 protected:
  virtual void put(std::string_view bytes) = 0;

 private:
  static constexpr std::size_t buffer_size = 1 << 16;

  std::string buffer_;
};

}  // namespace fsi_analytic
