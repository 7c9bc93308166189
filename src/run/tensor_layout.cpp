#include "run/tensor_layout.hpp"

#include <algorithm>
#include <array>
#include <iterator>

namespace fsi_analytic {
namespace {

constexpr std::size_t name_width = 3;  // Two letters and a blank

constexpr std::array<TensorLayout, 12> known_layouts{
    "xx yy xy",           // Voigt's, in a plane
    "xx xy yy",           // The upper triangle, in a plane
    "xx yy zz xy",        // Plane strain and axisymmetry, as in Abaqus
    "xx xy yx yy",        // Row by row, in a plane
    "xx yy xy zz",        // Voigt's, with the entry out of the plane at the end
    "xx yy zz xy yz xz",  // VTK, CalculiX, Kratos
    "xx yy zz yz xz xy",  // Voigt's
    "xx yy zz xy xz yz",  // Abaqus, EnSight, deal.II
    "xx xy xz yy yz zz",  // The upper triangle, as in OpenFOAM
    "xx xy yy xz yz zz",  // The lower triangle
    row_by_row,
    "xx xy yx yy 00 00 00 00 00",  // DOLFINx, in a plane
};

}  // namespace

std::vector<TensorLayout> tensor_layouts(std::size_t components) {
  std::vector<TensorLayout> layouts;
  std::ranges::copy_if(known_layouts, std::back_inserter(layouts), [&](TensorLayout layout) {
    return layout.size() + 1 == name_width * components;
  });
  return layouts;
}

void arrange_tensors(std::span<double> values, TensorLayout layout) {
  if (layout == row_by_row) return;
  std::array<std::size_t, 9> positions{};  // In the layout's text
  for (std::size_t entry = 0; entry < positions.size(); ++entry) {
    const std::string_view name = row_by_row.substr(name_width * entry, 2);
    const std::array mirrored{name[1], name[0]};
    positions[entry] = layout.find(name);
    if (positions[entry] == TensorLayout::npos)
      positions[entry] = layout.find(mirrored.data(), 0, 2);
  }
  for (std::size_t first = 0; first < values.size(); first += positions.size()) {
    std::array<double, 9> tensor{};
    std::ranges::transform(positions, tensor.begin(), [&](std::size_t position) {
      return position == TensorLayout::npos ? 0 : values[first + position / name_width];
    });
    std::ranges::copy(tensor, &values[first]);
  }
}

}  // namespace fsi_analytic
