#include "formats/vtk/inflate.hpp"

#include <libdeflate.h>
#include <vtkSmartPointer.h>
#include <vtkXMLDataParser.h>
#include <vtkZLibDataCompressor.h>

#include <memory>

namespace fsi_analytic {
namespace {

class FastInflater : public vtkZLibDataCompressor {
 public:
  FastInflater() { InitializeObjectBase(); }

 protected:
  /// What libdeflate rejects goes to VTK's own code, which then reports the damage.
  size_t UncompressBuffer(const unsigned char* packed, size_t packed_size, unsigned char* bytes,
                          size_t size) override {
    if (unpacker_ && libdeflate_zlib_decompress(unpacker_.get(), packed, packed_size, bytes, size,
                                                nullptr) == LIBDEFLATE_SUCCESS)
      return size;
    return vtkZLibDataCompressor::UncompressBuffer(packed, packed_size, bytes, size);
  }

 private:
  std::unique_ptr<libdeflate_decompressor, decltype(&libdeflate_free_decompressor)> unpacker_{
      libdeflate_alloc_decompressor(), libdeflate_free_decompressor};
};

}  // namespace

void use_fast_inflate(vtkXMLDataParser& parser) {
  if (vtkZLibDataCompressor::SafeDownCast(parser.GetCompressor()) != nullptr)
    parser.SetCompressor(vtkSmartPointer<vtkDataCompressor>::Take(new FastInflater));
}

}  // namespace fsi_analytic
