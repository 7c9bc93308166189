#include "report/domain_picture.hpp"

#include <fmt/ranges.h>
#include <algorithm>
#include <cmath>

#include "report/colour_scale.hpp"
#include "solution/parameters.hpp"

namespace fsi_analytic {
namespace {

constexpr std::size_t net_columns = 48;
constexpr double picture_margin = 40;

std::string speed_colour(double share) { return blend({0, 140, 100}, share); }

std::string pressure_colour(double share) {
  return share > 0 ? blend({213, 94, 0}, share) : blend({0, 114, 178}, -share);
}

}  // namespace

DomainPicture::DomainPicture(const Model& model)
    : model_(&model), length_(model.parameters.geometry.length) {
  constexpr double most_radians = 20;  // Three waves, which the net still resolves
  length_ = std::min(length_, most_radians / model.family->wavenumbers(Region::fluid).along);
  const double outer = model.parameters.geometry.outer;
  std::array<double, 2> motion{};  // Along and across
  constexpr int samples = 24;
  for (int i = 0; i < samples; ++i) {
    for (const Region region : both_regions) {
      const Net net = net_of(region, model.family->period() * i / samples);
      for (std::size_t node = 0; node < net.pressures.size(); ++node) {
        speed_ = std::max(speed_, norm(net.velocities[node]));
        pressure_ = std::max(pressure_, std::abs(net.pressures[node]));
        motion = {std::max(motion[0], std::abs(dot(net.displacements[node], model.placement.axis))),
                  std::max(motion[1],
                           std::abs(dot(net.displacements[node], model.placement.transverse)))};
      }
    }
  }
  constexpr double visible = 0.05;  // Of the picture
  const double largest = std::max(motion[0] / length_, motion[1] / (2 * outer));
  if (largest > 0 && (largest < visible / 5 || !is_geometrically_nonlinear(model.parameters)))
    magnification_ = visible / largest;
  reach_ = outer + magnification_ * motion[1];
}

DomainPicture::Net DomainPicture::net_of(Region region, double time) const {
  const Geometry& geometry = model_->parameters.geometry;
  Net net;
  const int rows = region == Region::fluid ? 10 : 4;
  std::vector<Vec3> points;
  for (int row = 0; row <= rows; ++row) {
    const double share = static_cast<double>(row) / rows;
    const double s = net.distances.emplace_back(
        region == Region::fluid ? share * geometry.inner
                                : std::lerp(geometry.inner, geometry.outer, share));
    for (std::size_t column = 0; column <= net_columns; ++column)
      points.push_back(
          model_->placement.point(s, length_ * static_cast<double>(column) / net_columns));
  }
  net.displacements = net.velocities = points;
  net.pressures.resize(points.size());
  const auto exact = model_->at(region, time);
  exact->evaluate(Field::displacement, points, flat(net.displacements));
  exact->evaluate(Field::velocity, points, flat(net.velocities));
  exact->evaluate(Field::pressure, points, net.pressures);
  return net;
}

/// `side` is 1 for the upper half and -1 for the lower.
std::array<double, 2> DomainPicture::place(const Net& net, std::size_t node, double side) const {
  const Vec3 move = magnification_ * net.displacements[node];
  const double along = static_cast<double>(node % (net_columns + 1)) / net_columns +
                       dot(move, model_->placement.axis) / length_;
  const double across =
      (net.distances[node / (net_columns + 1)] + dot(move, model_->placement.transverse)) / reach_;
  return {picture_margin + along * (width - 2 * picture_margin),
          (height + 20) / 2 - side * across * (height - 30) / 2};
}

std::string DomainPicture::draw_cells(const Net& net, Region region, double side) const {
  constexpr std::size_t row = net_columns + 1;
  const auto path = [&](std::initializer_list<std::size_t> nodes) {
    std::string text;
    for (const std::size_t node : nodes)
      text +=
          fmt::format("{}{:.1f}", text.empty() ? "M" : " ", fmt::join(place(net, node, side), " "));
    return text;
  };
  std::string svg;
  std::string lines;
  std::string edges;
  for (std::size_t node = 0; node < net.pressures.size(); ++node) {
    const bool last_column = node % row == net_columns;
    const bool last_row = node + row >= net.pressures.size();
    if (region == Region::solid && !last_column)
      (last_row || node < row ? edges : lines) += path({node, node + 1});
    if (region == Region::solid && !last_row && node % row % 2 == 0)
      lines += path({node, node + row});
    if (last_column || last_row) continue;
    double value = 0;
    for (const std::size_t corner : {node, node + 1, node + row, node + row + 1})
      value += (side > 0 ? norm(net.velocities[corner]) : net.pressures[corner]) / 4;
    svg += fmt::format(R"(<path d="{0}z" fill="{1}" stroke="{1}"/>)",
                       path({node, node + 1, node + row + 1, node + row}),
                       side > 0 ? speed_colour(share_of(value, speed_))
                                : pressure_colour(share_of(value, pressure_)));
  }
  if (region == Region::fluid) return svg + "\n";
  return svg +
         fmt::format(
             R"(<path d="{}" fill="none" stroke="#666" stroke-width="0.5"/><path d="{}" fill="none" stroke="#222" stroke-width="1.5"/>)",
             lines, edges) +
         "\n";
}

std::string DomainPicture::draw_arrows(const Net& net) const {
  constexpr double longest = 40;
  std::string arrows;
  for (std::size_t row = 1; row + 1 < net.distances.size(); row += 2) {
    for (std::size_t column = 2; column < net_columns; column += 4) {
      const std::size_t node = row * (net_columns + 1) + column;
      const auto [x, y] = place(net, node, 1);
      const double dx =
          longest * share_of(dot(net.velocities[node], model_->placement.axis), speed_);
      const double dy =
          -longest * share_of(dot(net.velocities[node], model_->placement.transverse), speed_);
      const double head = 1 / std::max(3.0, std::hypot(dx, dy) / 5);
      arrows +=
          fmt::format("M{:.1f} {:.1f}l{:.1f} {:.1f}m{:.1f} {:.1f}L{:.1f} {:.1f}l{:.1f} {:.1f}", x,
                      y, dx, dy, head * (dy / 2 - dx), head * (-dx / 2 - dy), x + dx, y + dy,
                      head * (-dy / 2 - dx), head * (dx / 2 - dy));
    }
  }
  return fmt::format(R"(<path d="{}" fill="none" stroke="#222"/>)", arrows) + "\n";
}

std::string DomainPicture::draw(double time) const {
  std::string svg = fmt::format(R"(<text x="{}" y="16">t = {:.3g}</text>)", picture_margin, time);
  const std::array nets{net_of(Region::fluid, time), net_of(Region::solid, time)};
  for (const Region region : both_regions) {
    for (const double side : {1.0, -1.0}) svg += draw_cells(nets[slot(region)], region, side);
  }
  return svg + draw_arrows(nets[0]);
}

std::string DomainPicture::key() const {
  std::string note = "The inlet is on the left. Length and width have separate scales.";
  if (magnification_ != 1)
    note += fmt::format(" Displacements are drawn {:.2g} times their size.", magnification_);
  if (length_ < model_->parameters.geometry.length)
    note += fmt::format(" Up to z = {:.3g}.", length_);
  return colour_bar(picture_margin, "Upper half: speed", 0, speed_, speed_colour) +
         colour_bar(width / 2, "Lower half: pressure", -pressure_, pressure_, pressure_colour) +
         fmt::format(R"(<text x="{}" y="62" font-size="10">{}</text>)", picture_margin, note) +
         "\n";
}

}  // namespace fsi_analytic
