#include "domain/outline.hpp"

#include "solution/parameters.hpp"

namespace fsi_analytic {

Outline::Outline(const Model& model, Frame frame, std::optional<double> time) : model_(&model) {
  if (frame == Frame::reference) return;
  const Excursion excursion = model.family->excursion();
  axial_slack = excursion.along;
  if (!model.interface_moves()) return;
  if (!time) {
    refuse(
        "the interface moves in this case, so deformed coordinates fit only one instant; give "
        "undeformed ones, or one time");
  }
  bulging_at_ = time;
}

double Outline::distance(const Vec3& point) const {
  const double s = placement().distance(point);
  if (!bulging_at_) return s;
  const CrossSection now = model_->family->cross_section(axial(point), *bulging_at_);
  if (s <= now.inner) return s / now.inner * geometry().inner;
  return std::lerp(geometry().inner, geometry().outer, (s - now.inner) / (now.outer - now.inner));
}

}  // namespace fsi_analytic
