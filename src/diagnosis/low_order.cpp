#include "diagnosis/low_order.hpp"

#include "diagnosis/explanation.hpp"
#include "support/text.hpp"

namespace fsi_analytic {
namespace {

double order_of_residual(const std::vector<RunResiduals>& runs, Equation equation) {
  const auto size = [&](std::size_t i) {
    return runs[i].table.size_in(equation, runs[i].table.residual);
  };
  return std::log(size(1) / size(0)) / std::log(runs[1].size / runs[0].size);
}

/// A small fault that lasts, beside an error of high order, also makes a residual fall slowly. But
/// then the part of the coarser run's residual that has the finest one's shape is no larger than
/// it.
double order_of_shape(const std::vector<RunResiduals>& runs, Equation equation) {
  const Eigen::VectorXd finest = runs[0].table.only_in(equation, runs[0].table.residual);
  return std::log(finest.dot(runs[1].table.residual) / finest.squaredNorm()) /
         std::log(runs[1].size / runs[0].size);
}

struct NamedColumn {
  std::string term;
  Eigen::VectorXd column;
};

std::vector<NamedColumn> first_order_errors(const ResidualTable& table) {
  std::vector<NamedColumn> errors;
  for (Eigen::Index i = 0; i < std::ssize(table.schemes); ++i) {
    if (table.schemes[i].kind <= SchemeError::other_first_order)
      errors.push_back({table.schemes[i].term, table.scheme_changes.col(i)});
  }
  for (Eigen::Index i = 0; i < std::ssize(table.faults); ++i) {
    if (table.faults[i].kind == FaultKind::lag)
      errors.push_back({"the data that cross the interface", table.fault_changes.col(i)});
  }
  return errors;
}

/// Returns the share of some equations' residual that errors of first order in time can explain.
double share_in_time(const RunResiduals& run, const std::vector<Equation>& equations,
                     std::span<const NamedColumn> errors) {
  constexpr double accuracy = 0.1;
  const ResidualTable& table = run.table;
  Noise noise{Eigen::VectorXd::Zero(table.residual.size())};
  noise.add(table, accuracy, table.residual);
  noise.add(table, 1, least_noise(run));
  noise.add(table, 1, run.interpolant);
  for (const NamedColumn& error : errors) noise.allow(error.column);
  const FaultFitter fitter(table, noise);
  const Eigen::VectorXd remainder = fitter.fit({}).remainder;
  double left = 0;
  double whole = 0;
  for (const Equation equation : equations) {
    left = std::hypot(left, fitter.signal(equation, remainder));
    whole = std::hypot(whole, fitter.signal(equation, table.residual));
  }
  return 1 - left / whole;
}

constexpr double mostly = 0.65;
constexpr double hardly = 0.35;

Finding first_order_in_time(const RunResiduals& run, const std::vector<Equation>& equations,
                            const std::string& subject) {
  const std::vector<NamedColumn> errors = first_order_errors(run.table);
  const auto share_of = [&](const NamedColumn& error) {
    return share_in_time(run, equations, {&error, 1});
  };
  const NamedColumn& likeliest = *std::ranges::max_element(errors, {}, share_of);
  return {"time.order", subject + " only to a lower order in time",
          (share_of(likeliest) > mostly
               ? fmt::format("It looks like an error of first order in {}. ", likeliest.term)
               : "") +
              "Look at the instant at which each term, force and load is taken, and at the weights "
              "of the scheme."};
}

}  // namespace

std::vector<EquationResidual> residuals_of(const std::vector<RunResiduals>& runs) {
  const ResidualTable& finest = runs[0].table;
  std::vector<EquationResidual> residuals;
  for (const Equation equation : finest.functions.equations) {
    EquationResidual& residual = residuals.emplace_back(EquationResidual{equation});
    for (std::size_t i = runs.size(); i-- > 0;)
      residual.relative.push_back(runs[i].table.share_of(equation, runs[i].table.residual));
    residual.order = runs.size() > 1 ? order_of_residual(runs, equation) : no_value;
    residual.is_at_floor =
        finest.size_in(equation, finest.residual) <= finest.size_in(equation, least_noise(runs[0]));
  }
  return residuals;
}

std::optional<Finding> find_low_order(const std::vector<RunResiduals>& runs,
                                      const Refinement& study, std::vector<Equation> equations,
                                      bool interface_nodes_differ) {
  // If only one of h and dt shrinks, the other's error stays, and only the changes have an order.
  const bool refines_both = study.refines_space && study.refines_time;
  if (runs.size() < (refines_both ? 2 : 3)) return std::nullopt;
  const RunResiduals& finest = runs[0];
  const ResidualTable& table = finest.table;
  const Eigen::VectorXd shrinking =
      refines_both ? table.residual : runs[1].table.residual - table.residual;
  const auto order_of = [&](Equation equation) {
    return refines_both ? order_of_residual(runs, equation) : order_of_changes(runs, equation);
  };

  constexpr double shortfall = 0.6;
  constexpr double above_noise = 3;
  constexpr double shrinks = 0.6;
  std::erase_if(equations, [&](Equation equation) {
    const double noise =
        table.size_in(equation, least_noise(finest)) + table.size_in(equation, finest.roughness);
    // On one mesh, shorter steps set free vibrations that longer ones did not resolve. The changes
    // that those make do not shrink, and would hide an equation whose changes do.
    if (!study.refines_space && !(order_of(equation) > shrinks)) return true;
    return !(order_of(equation) < *study.missed_order - shortfall &&
             table.size_in(equation, shrinking) > above_noise * noise);
  });
  const std::vector<Equation> slow = seats_of(table, shrinking, equations);
  if (slow.empty()) return std::nullopt;

  std::vector<std::string> names;
  double order = *study.missed_order;
  for (const Equation equation : slow) {
    names.push_back(name(equation));
    order = std::min(order, order_of(equation));
  }
  const std::string subject = fmt::format(
      "The residual of {} falls with order {:.1f} and not {:g}, so {}", join(names, " and "), order,
      *study.missed_order, names.size() == 1 ? "it holds" : "they hold");
  double in_time = study.refines_time ? 1 : 0;
  if (refines_both) {
    // With dt ~ h^q, an error of first order in time has order q, and none has less.
    constexpr double clearly_less = 0.3;
    const double q = std::log(runs[1].dt / finest.dt) / std::log(runs[1].size / finest.size);
    in_time = order < q - clearly_less ? 0 : share_in_time(finest, slow, first_order_errors(table));
  }
  const bool keeps_shrinking = std::ranges::all_of(slow, [&](Equation equation) {
    return (refines_both ? order_of_shape(runs, equation) : order) > std::max(shrinks, order - 0.5);
  });
  if (in_time > mostly && keeps_shrinking) return first_order_in_time(finest, slow, subject);
  // The error of a mapping changes its shape from level to level.
  if (interface_nodes_differ && order > shrinks && std::ranges::all_of(slow, is_on_interface)) {
    return Finding{
        "interface.mapping", subject + " only to a lower order",
        "The two sides have different nodes there. A mapping to the nearest neighbour has "
        "first order, and a linear one has second."};
  }
  if (in_time > hardly || !keeps_shrinking) return std::nullopt;
  return Finding{
      "space.order", subject + " only to a lower order in space",
      "Look for upwinding, a limiter or a stabilising term, for too few quadrature points, "
      "and for elements that lock."};
}

}  // namespace fsi_analytic
