#include <cmath>
#include <numbers>
#include <numeric>

#include "formats/gmsh/types.hpp"
#include "helpers.hpp"
#include "mesh/element/quadrature.hpp"
#include "mesh/generate/generator.hpp"
#include "mesh/polytopes.hpp"
#include "support/vec3.hpp"

namespace fsi_analytic {
namespace {

/// The integral of x^a y^b z^c over a reference cell, in closed form.
double monomial_integral(Shape shape, int a, int b, int c) {
  const double of_base = std::tgamma(a + 1) * std::tgamma(b + 1);
  if (shape == Shape::tetrahedron) return of_base * std::tgamma(c + 1) / std::tgamma(a + b + c + 4);
  return of_base / std::tgamma(a + b + 3) / (c + 1);
}

void expect_exact(Shape shape, const Rule& rule, int degree) {
  EXPECT_THAT(rule.weights, testing::Each(testing::Gt(0)));
  for (int a = 0; a <= degree; ++a) {
    for (int b = 0; a + b <= degree; ++b) {
      const int most = shape == Shape::tetrahedron ? degree - a - b : degree;
      for (int c = 0; c <= (shape == Shape::triangle ? 0 : most); ++c) {
        double sum = 0;
        for (std::size_t q = 0; q < rule.points.size(); ++q) {
          const auto [x, y, z] = rule.points[q];
          sum += rule.weights[q] * std::pow(x, a) * std::pow(y, b) * std::pow(z, c);
        }
        ASSERT_NEAR(sum / monomial_integral(shape, a, b, c), 1, 1e-13)
            << "degree " << degree << ": " << a << ' ' << b << ' ' << c;
      }
    }
  }
}

TEST(Quadrature, IntegratesMonomialsUpToItsDegree) {
  for (const Shape shape : {Shape::triangle, Shape::tetrahedron, Shape::wedge}) {
    for (int degree = 1; degree <= 14; ++degree) {
      expect_exact(shape, gauss_rule(shape, degree / 2 + 1), degree);
      expect_exact(shape, compact_rule(shape, degree), degree);
    }
  }
}

TEST(Basis, EveryElementReproducesItsCoordinates) {
  int tested = 0;
  for (int type = 3; type < 80; ++type) {
    for (std::size_t nodes = 2; nodes <= 125; ++nodes) {
      const Element* element = find_element(static_cast<CellType>(type), nodes);
      if (element == nullptr) continue;
      ++tested;
      const auto& [rule, basis] = quadrature(*element, 2);
      for (std::size_t q = 0; q < basis.points; ++q) {
        Vec3 position{};
        Vec3 tangent{};
        for (std::size_t a = 0; a < nodes; ++a) {
          position += basis.value(a, q) * element->nodes[a];
          tangent += basis.gradient(a, q)[0] * element->nodes[a];
        }
        EXPECT_LT(norm(position - rule.points[q]) + norm(tangent - Vec3{1, 0, 0}), 1e-11)
            << type << " " << nodes;
      }
    }
  }
  EXPECT_GT(tested, 50);
}

TEST(GmshTypes, QuadraticNodeOrdersAreThoseOfTheManuals) {
  const auto after = [](int count, const std::vector<int>& rest) {
    std::vector<int> order(count);
    std::iota(order.begin(), order.end(), 0);
    order.insert(order.end(), rest.begin(), rest.end());
    return order;
  };
  EXPECT_EQ(gmsh_type(11).source, after(8, {9, 8}));
  EXPECT_EQ(gmsh_type(17).source, after(8, {8, 11, 13, 9, 16, 18, 19, 17, 10, 12, 14, 15}));
  EXPECT_EQ(gmsh_type(12).source,
            after(8, {8, 11, 13, 9, 16, 18, 19, 17, 10, 12, 14, 15, 22, 23, 21, 24, 20, 25, 26}));
  EXPECT_EQ(gmsh_type(18).source, after(6, {6, 9, 7, 12, 14, 13, 8, 10, 11}));
  EXPECT_EQ(gmsh_type(13).source, after(6, {6, 9, 7, 12, 14, 13, 8, 10, 11, 15, 17, 16}));
}

TEST(Generator, FillsTheDomainWithEveryKindOfCell) {
  for (const Part part : {Part::quarter, Part::half, Part::whole}) {
    for (const int kind : {0, 1, 2}) {
      const Mesh mesh = generate({.length = 2,
                                  .inner = 0.7,
                                  .outer = 1,
                                  .part = part,
                                  .simplices = kind == 1,
                                  .crossed = kind == 2,
                                  .order = 2,
                                  .axial_cells = 2,
                                  .fluid_cells = 2,
                                  .around_cells = 8});
      const double share = std::numbers::pi * 2 / 4 * (1 << static_cast<int>(part));
      EXPECT_NEAR(total_size(extract(mesh, mesh.groups[0].cells).mesh) / share, 0.49, 1e-5);
      EXPECT_NEAR(total_size(extract(mesh, mesh.groups[1].cells).mesh) / share, 0.51, 1e-5);
    }
  }
}

}  // namespace
}  // namespace fsi_analytic
