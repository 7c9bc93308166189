#include "diagnosis/error_map.hpp"

namespace fsi_analytic {

void ErrorMap::add(double z, double s, const ErrorIntegrals& share) {
  const auto place = [](double x, const Range& range, double count) {
    return static_cast<std::size_t>(
        std::clamp(count * (x - range.low) / range.width(), 0.0, count - 1));
  };
  whole.add(share);
  patches[place(z, along, columns)][place(s, across, rows)].add(share);
}

void ErrorMap::add(const ErrorMap& other) {
  along.add(other.along);
  across.add(other.across);
  whole.add(other.whole);
  for (std::size_t column = 0; column < columns; ++column) {
    for (std::size_t row = 0; row < rows; ++row)
      patches[column][row].add(other.patches[column][row]);
  }
}

double ErrorMap::relative_error(std::size_t column, std::size_t row) const {
  const ErrorIntegrals& patch = patches[column][row];
  return std::sqrt(patch.error / patch.volume / (whole.exact / whole.volume));
}

double ErrorMap::largest_relative_error() const {
  double largest = 0;
  for (std::size_t i = 0; i < columns * rows; ++i)
    largest = std::fmax(largest, relative_error(i / rows, i % rows));
  return largest;
}

}  // namespace fsi_analytic
