#include "formats/vtk/guards.hpp"

#include <vtkBase64InputStream.h>
#include <vtkOutputWindow.h>
#include <vtkXMLDataElement.h>
#include <vtkXMLDataParser.h>
#include <algorithm>
#include <fstream>
#include <numeric>
#include <set>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace fsi_analytic {
namespace {

struct Limits {
  std::set<std::streamoff> fences;  ///< Places in the file that no array reaches across
  double packed_bytes;
  double unpacked_bytes;
  std::size_t word_bytes;  ///< In the header of a compressed array; 0 without compression
  bool big_endian;

  [[nodiscard]] std::vector<double> words_in(std::span<const unsigned char> bytes) const {
    std::vector<double> words(bytes.size() / word_bytes);
    for (std::size_t i = 0; i < words.size(); ++i) {
      for (std::size_t k = 0; k < word_bytes; ++k)
        words[i] = 256 * words[i] + bytes[i * word_bytes + (big_endian ? k : word_bytes - 1 - k)];
    }
    return words;
  }

  /// The header gives the number of blocks, the size of each, and that of the last if it is less.
  [[nodiscard]] bool allow_blocks(double count, double full, double last) const {
    if (count == 0) return last == 0;
    return count <= packed_bytes && full > 0 &&
           (count - 1) * full + (last > 0 ? last : full) <= unpacked_bytes;
  }
};

template <class Plain>
class GuardedStream : public Plain {
 public:
  explicit GuardedStream(Limits limits) : limits_(std::move(limits)) {
    this->InitializeObjectBase();
  }

  void StartReading() override {
    Plain::StartReading();
    next_ = limits_.word_bytes > 0 ? Part::blocks : Part::data;
  }

  int Seek(vtkTypeInt64 offset) override {
    next_ = Part::data;
    return Plain::Seek(offset);
  }

  size_t Read(void* bytes, size_t size) override {
    const auto fence = limits_.fences.upper_bound(this->StreamStartPosition);
    if (Plain::Read(bytes, size) != size ||
        (fence != limits_.fences.end() && this->Stream->tellg() > *fence))
      return fail("an array ends before all its values are given");
    if (!is_plausible({static_cast<const unsigned char*>(bytes), size}))
      return fail("the header of a compressed array claims more than the file can hold");
    return size;
  }

 private:
  /// What VTK reads of a compressed array, in this order. It seeks before each block of data.
  enum class Part { blocks, packed_sizes, data };

  static size_t fail(const char* cause) {
    vtkOutputWindowDisplayErrorText(cause);
    return 0;
  }

  bool is_plausible(std::span<const unsigned char> bytes) {
    if (next_ == Part::data) return true;
    const std::vector<double> words = limits_.words_in(bytes);
    if (next_ == Part::packed_sizes)
      return std::reduce(words.begin(), words.end()) <= limits_.packed_bytes;
    next_ = Part::packed_sizes;
    return words.size() == 3 && limits_.allow_blocks(words[0], words[1], words[2]);
  }

  Limits limits_;
  Part next_ = Part::data;
};

/// VTK has no setters for these.
struct ParserStreams : vtkXMLDataParser {
  using vtkXMLDataParser::AppendedDataStream;
  using vtkXMLDataParser::InlineDataStream;
};

void guard(vtkInputStream*& stream, const Limits& limits) {
  vtkInputStream* guarded = nullptr;
  if (vtkBase64InputStream::SafeDownCast(stream) != nullptr) {
    guarded = new GuardedStream<vtkBase64InputStream>(limits);
  } else {
    guarded = new GuardedStream<vtkInputStream>(limits);
  }
  std::exchange(stream, guarded)->Delete();
}

void add_array_starts(vtkXMLDataElement& element, std::streamoff appended_start,
                      std::set<std::streamoff>& fences) {
  if (long long offset = 0; element.GetScalarAttribute("offset", offset) != 0)
    fences.insert(appended_start + std::clamp(offset, 0LL, 1LL << 62));
  for (int i = 0; i < element.GetNumberOfNestedElements(); ++i)
    add_array_starts(*element.GetNestedElement(i), appended_start, fences);
}

/// Where the closing tag starts, or else the file's end.
std::streamoff appended_end(const std::filesystem::path& file) {
  const auto size = static_cast<std::streamoff>(std::filesystem::file_size(file));
  const std::streamoff length = std::min<std::streamoff>(size, 1024);
  std::string tail(length, ' ');
  std::ifstream(file, std::ios::binary).seekg(size - length).read(tail.data(), length);
  const std::size_t tag = tail.rfind("</AppendedData>");
  return tag == std::string::npos ? size : size - length + static_cast<std::streamoff>(tag);
}

}  // namespace

void guard_binary_arrays(vtkXMLDataParser& parser, const std::filesystem::path& file, double room) {
  vtkXMLDataElement& root = *parser.GetRootElement();
  const auto states = [&](const char* key, std::string_view value) {
    return root.GetAttribute(key) != nullptr && root.GetAttribute(key) == value;
  };
  const std::size_t word_bytes = states("header_type", "UInt64") ? 8 : 4;
  Limits limits{.packed_bytes = static_cast<double>(std::filesystem::file_size(file)),
                .unpacked_bytes = sizeof(double) * room,
                .word_bytes = parser.GetCompressor() == nullptr ? 0 : word_bytes,
                .big_endian = states("byte_order", "BigEndian")};
  guard(parser.*&ParserStreams::InlineDataStream, limits);
  limits.fences = {appended_end(file)};
  add_array_starts(root, parser.GetAppendedDataPosition(), limits.fences);
  guard(parser.*&ParserStreams::AppendedDataStream, limits);
}

}  // namespace fsi_analytic
