// The manufactured fluid at one time. Its body force per deformed volume is
// rho Dv/Dt + grad p - mu laplace v.
#pragma once

#include <atomic>
#include <memory>
#include <mutex>
#include <vector>

#include "solution/manufactured/flow_profile.hpp"

namespace fsi_analytic {

class ManufacturedFluid final : public Instant {
 public:
  /// `reach` is in S.
  ManufacturedFluid(const Bulge& bulge, const Range& reach, double time, Frame frame);

  void fill(FieldSet wanted, PointBlock& block) const override;

 private:
  /// The motion of our mesh at one point.
  struct MeshMotion {
    double angle;  ///< k z
    double s;
    MeridianVector<double> displacement;
    MeridianTensor<double> gradient;  ///< By deformed coordinates
  };

  /// The profile's functions with their derivatives by z.
  struct Coefficients {
    std::array<std::array<double, 4>, 4> flow;  ///< By derivative
    std::array<std::array<double, 4>, 2> rate;
  };

  [[nodiscard]] MeshMotion mesh_motion(const MeridianPoint& point) const;
  [[nodiscard]] const FlowProfile& piece(std::size_t index) const;
  [[nodiscard]] Coefficients coefficients_at(double angle) const;
  void fill_point(FieldSet wanted, const MeridianPoint& point) const;

  const Bulge& bulge_;
  Range reach_;
  Envelope envelope_;
  Frame frame_;

  // A piece is made when a point first falls in it, so that one point at a new time is cheap.
  mutable std::vector<std::atomic<const FlowProfile*>> pieces_;
  mutable std::vector<std::unique_ptr<const FlowProfile>> made_;
  mutable std::mutex making_;
};

}  // namespace fsi_analytic
