#include "mesh/element/element.hpp"

#include <algorithm>
#include <memory>
#include <mutex>
#include <numeric>
#include <stdexcept>

#include "mesh/element/node_order.hpp"
#include "support/names.hpp"
#include "support/vec3.hpp"

namespace fsi_analytic {
namespace {

struct Listing {
  CellType type;
  Shape shape;
  int order;  ///< 0 for a Lagrange type, whose order follows from its number of nodes.
  bool serendipity = false;
};

constexpr std::array listings{
    Listing{CellType::vertex, Shape::vertex, 1},
    Listing{CellType::line, Shape::line, 1},
    Listing{CellType::triangle, Shape::triangle, 1},
    Listing{CellType::quadrilateral, Shape::quadrilateral, 1},
    Listing{CellType::tetrahedron, Shape::tetrahedron, 1},
    Listing{CellType::hexahedron, Shape::hexahedron, 1},
    Listing{CellType::wedge, Shape::wedge, 1},
    Listing{CellType::pyramid, Shape::pyramid, 1},
    Listing{CellType::line3, Shape::line, 2},
    Listing{CellType::triangle6, Shape::triangle, 2},
    Listing{CellType::quadrilateral8, Shape::quadrilateral, 2, true},
    Listing{CellType::quadrilateral9, Shape::quadrilateral, 2},
    Listing{CellType::tetrahedron10, Shape::tetrahedron, 2},
    Listing{CellType::hexahedron20, Shape::hexahedron, 2, true},
    Listing{CellType::hexahedron27, Shape::hexahedron, 2},
    Listing{CellType::wedge15, Shape::wedge, 2, true},
    Listing{CellType::wedge18, Shape::wedge, 2},
    Listing{CellType::pyramid13, Shape::pyramid, 2, true},
    Listing{CellType::lagrange_line, Shape::line, 0},
    Listing{CellType::lagrange_triangle, Shape::triangle, 0},
    Listing{CellType::lagrange_quadrilateral, Shape::quadrilateral, 0},
    Listing{CellType::lagrange_tetrahedron, Shape::tetrahedron, 0},
    Listing{CellType::lagrange_hexahedron, Shape::hexahedron, 0},
    Listing{CellType::lagrange_wedge, Shape::wedge, 0},
};

std::size_t complete_node_count(Shape shape, std::size_t order) {
  const std::size_t n = order + 1;
  switch (shape) {
    case Shape::line: return n;
    case Shape::triangle: return n * (n + 1) / 2;
    case Shape::quadrilateral: return n * n;
    case Shape::tetrahedron: return n * (n + 1) * (n + 2) / 6;
    case Shape::wedge: return n * n * (n + 1) / 2;
    default: return n * n * n;
  }
}

std::vector<Vec3> reference_nodes(const Listing& listing, int order) {
  const ReferenceCell& cell = reference_cell(listing.shape);
  if (order == 1) return cell.corners;
  std::vector<Vec3> nodes;
  if (listing.order == 0) {
    for (const Vec3& node : lagrange_node_order(listing.shape, order))
      nodes.push_back(node / order);
    return nodes;
  }
  for (const auto& parents : quadratic_parents(listing.shape)) {
    if (listing.serendipity && parents.size() > 2) break;
    Vec3 sum{};
    for (const int corner : parents) sum += cell.corners[corner];
    nodes.push_back(sum / static_cast<double>(parents.size()));
  }
  return nodes;
}

const Element& listed_element(std::size_t index, int order);

const Element& element_like(Shape shape, int order, bool serendipity) {
  const auto* const found = std::ranges::find_if(listings, [&](const Listing& listing) {
    return listing.shape == shape && listing.serendipity == serendipity &&
           (listing.order == order || listing.order == 0);
  });
  if (found == listings.end()) throw std::logic_error("no element of that shape and order");
  return listed_element(found - listings.begin(), order);
}

/// Finds a side's nodes among the cell's by their position. Reference sides are parallelograms.
Element::Face make_face(const Element& cell, const std::vector<int>& corners) {
  const Shape shape = face_shape(corners.size());
  Element::Face face{&element_like(shape, shape == Shape::vertex ? 1 : cell.order,
                                   cell.serendipity && shape == Shape::quadrilateral),
                     {}};
  const Vec3 origin = cell.nodes[corners.front()];
  const Vec3 along = cell.nodes[corners[1 % corners.size()]] - origin;
  const Vec3 up = cell.nodes[corners.back()] - origin;
  for (const Vec3& node : face.element->nodes) {
    const Vec3 position = origin + node[0] * along + node[1] * up;
    const auto nearest = std::ranges::min_element(
        cell.nodes, {}, [&](const Vec3& other) { return norm(other - position); });
    face.nodes.push_back(static_cast<int>(nearest - cell.nodes.begin()));
  }
  return face;
}

const Element& listed_element(std::size_t index, int order) {
  struct Entry {
    std::once_flag once;
    Element element;
  };
  static std::array<std::array<Entry, max_order + 1>, listings.size()> entries;
  Entry& entry = entries[index].at(order);
  std::call_once(entry.once, [&] {
    const Listing& listing = listings[index];
    Element& element = entry.element;
    element = {listing.type,
               listing.shape,
               order,
               listing.serendipity,
               reference_nodes(listing, order),
               {}};
    for (const auto& corners : reference_cell(listing.shape).faces)
      element.faces.push_back(make_face(element, corners));
  });
  return entry.element;
}

}  // namespace

const Element* find_element(CellType type, std::size_t nodes) {
  thread_local const Element* last = nullptr;  // Meshes hold long runs of one type.
  if (last != nullptr && last->type == type && last->nodes.size() == nodes) return last;
  const auto* const listing = std::ranges::find(listings, type, &Listing::type);
  if (listing == listings.end()) return nullptr;
  int order = listing->order;
  while (listing->order == 0 && order < max_order &&
         (order == 0 || complete_node_count(listing->shape, order) < nodes))
    ++order;
  last = &listed_element(listing - listings.begin(), order);
  return last->nodes.size() == nodes ? last : nullptr;
}

const Element& complete_element(Shape shape, int order) {
  return element_like(shape, order, false);
}

std::vector<std::vector<int>> quadratic_parents(Shape shape) {
  const ReferenceCell& cell = reference_cell(shape);
  std::vector<int> corners(cell.corners.size());
  std::iota(corners.begin(), corners.end(), 0);
  std::vector<std::vector<int>> parents;
  parents.reserve(27);
  for (const int corner : corners) parents.push_back({corner});
  for (const auto [from, to] : cell.edges) parents.push_back({from, to});
  std::ranges::copy_if(cell.faces, std::back_inserter(parents),
                       [](const auto& face) { return face.size() == 4; });
  if (shape == Shape::quadrilateral || shape == Shape::hexahedron) parents.push_back(corners);
  return parents;
}

}  // namespace fsi_analytic
