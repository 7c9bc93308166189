#include "formats/vtk/whole_reads.hpp"

#include <vtkBase64InputStream.h>
#include <vtkOutputWindow.h>
#include <vtkXMLDataElement.h>
#include <vtkXMLDataParser.h>
#include <algorithm>
#include <fstream>
#include <set>
#include <string>
#include <utility>

namespace fsi_analytic {
namespace {

/// Places in the file that no array reaches across.
using Fences = std::set<std::streamoff>;

template <class Plain>
class WholeReads : public Plain {
 public:
  explicit WholeReads(Fences fences) : fences_(std::move(fences)) { this->InitializeObjectBase(); }

  size_t Read(void* bytes, size_t size) override {
    const auto fence = fences_.upper_bound(this->StreamStartPosition);
    if (Plain::Read(bytes, size) == size &&
        (fence == fences_.end() || this->Stream->tellg() <= *fence))
      return size;
    vtkOutputWindowDisplayErrorText("an array ends before all its values are given");
    return 0;
  }

 private:
  Fences fences_;
};

/// VTK has no setters for these.
struct ParserStreams : vtkXMLDataParser {
  using vtkXMLDataParser::AppendedDataStream;
  using vtkXMLDataParser::InlineDataStream;
};

void guard(vtkInputStream*& stream, const Fences& fences) {
  vtkInputStream* guarded = nullptr;
  if (vtkBase64InputStream::SafeDownCast(stream) != nullptr) {
    guarded = new WholeReads<vtkBase64InputStream>(fences);
  } else {
    guarded = new WholeReads<vtkInputStream>(fences);
  }
  std::exchange(stream, guarded)->Delete();
}

void add_array_starts(vtkXMLDataElement& element, std::streamoff appended_start, Fences& fences) {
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

void require_whole_reads(vtkXMLDataParser& parser, const std::filesystem::path& file) {
  Fences fences{appended_end(file)};
  add_array_starts(*parser.GetRootElement(), parser.GetAppendedDataPosition(), fences);
  guard(parser.*&ParserStreams::AppendedDataStream, fences);
  guard(parser.*&ParserStreams::InlineDataStream, {});
}

}  // namespace fsi_analytic
