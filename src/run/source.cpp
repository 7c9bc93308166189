#include "run/source.hpp"

#include <algorithm>

#include "support/text.hpp"

namespace fsi_analytic {
namespace {

/// Whether the part can come from an array with this many components.
bool suits(const Source& source, const Source::Part& part, std::size_t components) {
  return part.component ? *part.component < components
                        : components == source.components / source.parts.size();
}

/// Returns what stands before an array's name to multiply it: nothing, "-", or such as "2.5*".
std::string prefix_for(double factor) {
  if (std::abs(factor) != 1) return fmt::format("{:.10g}*", factor);
  return factor < 0 ? "-" : "";
}

std::vector<std::string> words_of(const Source& source, double factor, bool quoted) {
  std::vector<std::string> words;
  words.reserve(source.parts.size());
  for (const auto& [array, own_factor, component] : source.parts) {
    words.push_back(array.empty() ? "0"
                                  : fmt::format("{}{}{}", prefix_for(factor * own_factor),
                                                quoted ? quote(array) : array,
                                                component ? fmt::format("[{}]", *component) : ""));
  }
  return words;
}

const DataArray* array_of(const Source& source, const Source::Part& part, const Mesh& block) {
  const DataArray* found =
      find_array(source.on_cells ? block.cell_data : block.point_data, part.array);
  return found != nullptr && suits(source, part, found->components) ? found : nullptr;
}

/// The relative precision of stored values. Text gives away its number of digits, since no value
/// has more. Round values, as at the start of a run, only seem to have few digits; QuantityTotal
/// allows for that.
double rounding_of(std::span<const double> values, bool single_precision) {
  std::size_t digits = 0;
  // About 200 values are looked at, with a stride that meets each of three components.
  for (std::size_t i = 0; i < values.size(); i += (values.size() / 200) / 3 * 3 + 1) {
    const std::string text = single_precision ? fmt::format("{}", static_cast<float>(values[i]))
                                              : fmt::format("{}", values[i]);
    const std::string mantissa = text.substr(0, text.find('e'));
    const auto first = mantissa.find_first_of("123456789");
    if (first != std::string::npos)
      digits = std::max<std::size_t>(
          digits, std::ranges::count_if(mantissa.substr(first), [](char c) { return c != '.'; }));
  }
  const double of_type = single_precision ? float32_rounding : float64_rounding;
  return digits >= 4 && digits < 15
             ? std::max(of_type, 0.5 * std::pow(10.0, 1 - static_cast<double>(digits)))
             : of_type;
}

}  // namespace

std::string Source::describe() const {
  return fmt::format("{} ({} data{}{}) in {}", join(words_of(*this, 1, true)),
                     on_cells ? "cell" : "point", layout.empty() ? "" : ", as ", layout,
                     series_name);
}

std::string Source::spelling(double factor) const {
  return join(words_of(*this, factor, false), ",");
}

Source Source::reordered(std::span<const std::size_t> order) const {
  Source other = *this;
  other.components = order.size();
  other.parts.clear();
  for (const std::size_t k : order)
    other.parts.push_back(parts.size() > 1 ? parts[k] : Part{parts[0].array, parts[0].factor, k});
  return other;
}

bool Source::is_within(const std::vector<Source>& arrays) const {
  return std::ranges::all_of(parts, [&](const Part& part) {
    return part.array.empty() || std::ranges::any_of(arrays, [&](const Source& other) {
             return other.name == part.array && other.series == series &&
                    other.support == support && other.on_cells == on_cells &&
                    suits(*this, part, other.components);
           });
  });
}

bool Source::is_in(const Mesh& block) const {
  return std::ranges::all_of(parts, [&](const Part& part) {
    return part.array.empty() || array_of(*this, part, block) != nullptr;
  });
}

bool Source::is_on(const Subdomain& subdomain, const Mesh& block) const {
  return subdomain.support == support && !(on_cells && subdomain.source_cells.empty()) &&
         is_in(block);
}

FieldValues Source::gather(Quantity quantity, const Subdomain& subdomain, const Mesh& block) const {
  const std::vector<Index>& entries = on_cells ? subdomain.source_cells : subdomain.source_nodes;
  const std::size_t width = traits(quantity).components;
  FieldValues field{quantity, on_cells, std::vector<double>(width * entries.size()), 0};
  bool single_precision = false;
  std::vector<double> factors(width, 1);
  for (std::size_t first = 0; first < parts.size(); ++first) {
    if (parts[first].array.empty()) continue;
    const DataArray& array = *array_of(*this, parts[first], block);
    const std::size_t skipped = parts[first].component.value_or(0);
    for (std::size_t k = 0; k < components / parts.size(); ++k) {
      factors[first + k] = parts[first].factor;
      for (std::size_t i = 0; i < entries.size(); ++i)
        field.values[i * width + first + k] =
            array.values[entries[i] * array.components + skipped + k];
    }
    single_precision |= array.single_precision;
  }
  field.rounding = rounding_of(field.values, single_precision);  // A factor would add digits.
  for (std::size_t k = 0; k < width; ++k) {
    for (std::size_t i = k; factors[k] != 1 && i < field.values.size(); i += width)
      field.values[i] *= factors[k];
  }
  if (!layout.empty()) arrange_tensors(field.values, layout);
  return field;
}

}  // namespace fsi_analytic
