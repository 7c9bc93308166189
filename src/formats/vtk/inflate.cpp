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
    if (inflate_block({reinterpret_cast<const char*>(packed), packed_size},
                      {reinterpret_cast<char*>(bytes), size}))
      return size;
    return vtkZLibDataCompressor::UncompressBuffer(packed, packed_size, bytes, size);
  }
};

}  // namespace

bool inflate_block(std::string_view packed, std::span<char> out) {
  thread_local const std::unique_ptr<libdeflate_decompressor,
                                     decltype(&libdeflate_free_decompressor)>
      inflater(libdeflate_alloc_decompressor(), libdeflate_free_decompressor);
  return inflater &&
         libdeflate_zlib_decompress(inflater.get(), packed.data(), packed.size(), out.data(),
                                    out.size(), nullptr) == LIBDEFLATE_SUCCESS;
}

void use_fast_inflate(vtkXMLDataParser& parser) {
  if (vtkZLibDataCompressor::SafeDownCast(parser.GetCompressor()) != nullptr)
    parser.SetCompressor(vtkSmartPointer<vtkDataCompressor>::Take(new FastInflater));
}

}  // namespace fsi_analytic
