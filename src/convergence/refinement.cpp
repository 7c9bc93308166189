#include "convergence/refinement.hpp"

#include "support/text.hpp"

namespace fsi_analytic {
namespace {

/// A run's h is that of its first quantity, unless only another region is refined.
void take_h_of_refined_region(Convergence& study) {
  std::vector<ErrorReport>& runs = study.runs;
  const auto is_alike = [&](const ErrorReport& run) {
    return same_level(run.h, runs[0].h) && same_level(run.dt, runs[0].dt);
  };
  for (const Quantity quantity : all_quantities()) {
    if (!study.all_have(quantity) || !std::ranges::all_of(runs, is_alike)) continue;
    for (ErrorReport& run : runs) run.h = run.errors.at(quantity).h;
  }
}

/// The error may come from the direction in which the cells shrink fastest, and orders against the
/// volume's h would then be too high.
void find_fastest_direction(Convergence& study) {
  constexpr double scatter = 0.03;    // Of unstructured meshes; it changes an order of 3 by 0.1.
  constexpr double unrefined = 1e-3;  // A region that keeps its cells
  std::map<std::string, std::vector<std::string>> names;
  for (const Quantity quantity : all_quantities()) {
    if (!study.all_have(quantity)) continue;
    const auto shrinking = [&](CellSize size) {
      return std::log(cell_size(study.level(0), quantity, size) /
                      cell_size(study.finest(), quantity, size));
    };
    const bool along = shrinking(&QuantityErrors::h_along) > shrinking(&QuantityErrors::h_across);
    const CellSize fastest = along ? &QuantityErrors::h_along : &QuantityErrors::h_across;
    if (!(shrinking(fastest) > (1 + scatter) * shrinking(&QuantityErrors::h) + unrefined)) continue;
    study.sizes[quantity] = fastest;
    names[along ? "along the axis" : "across the flow"].push_back(traits(quantity).name);
  }
  for (const auto& [direction, quantities] : names)
    study.choices.push_back(
        fmt::format("the cells shrink fastest {}, so h is their size in that direction for {}",
                    direction, join(quantities)));
}

/// The runs with the smallest value of the other size for which there are at least two.
std::vector<std::size_t> finest_line(const Convergence& study) {
  const auto other = [&](const ErrorReport& run) {
    return study.against == Abscissa::h ? run.dt : run.h;
  };
  std::vector<std::size_t> best;
  for (const ErrorReport& anchor : study.runs) {
    std::vector<std::size_t> line;
    for (std::size_t i = 0; i < study.runs.size(); ++i) {
      if (same_level(other(study.runs[i]), other(anchor))) line.push_back(i);
    }
    if (line.size() > 1 && (best.empty() || other(anchor) < other(study.runs[best[0]])))
      best = line;
  }
  return best;
}

/// How one of h and dt changes among the runs.
struct Variation {
  bool varies = false;
  bool repeats = false;  ///< Two runs share a value.
};

Variation variation_of(const std::vector<ErrorReport>& runs, double ErrorReport::*size) {
  Variation variation;
  for (auto a = runs.begin(); a != runs.end(); ++a) {
    for (auto b = runs.begin(); b != a; ++b) {
      const bool same = same_level((*a).*size, (*b).*size);
      variation.repeats |= same;
      variation.varies |= !same;
    }
  }
  return variation;
}

void require_distinct(const std::vector<ErrorReport>& runs) {
  for (auto a = runs.begin(); a != runs.end(); ++a) {
    for (auto b = runs.begin(); b != a; ++b) {
      if (!same_level(a->h, b->h) || !same_level(a->dt, b->dt)) continue;
      refuse(
          "{} and {} have the same h ({:.4g}) and dt ({:.4g}); if the solver's steps were "
          "shorter than those of its files, list them with --dt",
          b->name, a->name, a->h, a->dt);
    }
  }
}

void choose_kind(Convergence& study, std::optional<Abscissa> against) {
  const Variation h = variation_of(study.runs, &ErrorReport::h);
  const Variation dt = variation_of(study.runs, &ErrorReport::dt);
  const bool refines_steps = !h.varies || (h.repeats && !dt.repeats);
  study.against = against.value_or(refines_steps ? Abscissa::dt : Abscissa::h);
  const Variation& chosen = study.against == Abscissa::h ? h : dt;
  if (!chosen.varies) refuse("--against {0}: all runs have the same {0}", name(study.against));

  if (!dt.varies) {
    study.kind = StudyKind::space;
  } else if (!h.varies) {
    study.kind = StudyKind::time;
  } else {
    study.kind = chosen.repeats ? StudyKind::grid : StudyKind::both;
  }
}

void choose_line_of_grid(Convergence& study) {
  const bool in_space = study.against == Abscissa::h;
  study.sequence = finest_line(study);
  if (study.sequence.empty())
    refuse("--against {}: no two runs differ in that alone", name(study.against));
  const ErrorReport& finest = study.finest();
  study.choices.push_back(
      fmt::format("the runs form a grid; orders are those in {} at {} = {:.3g}, and --against "
                  "chooses the other",
                  name(study.against), in_space ? "dt" : "h", in_space ? finest.dt : finest.h));
}

}  // namespace

void arrange_runs(Convergence& study, std::optional<Abscissa> against) {
  std::vector<ErrorReport>& runs = study.runs;
  take_h_of_refined_region(study);
  require_distinct(runs);
  choose_kind(study, against);

  const bool in_space = study.against == Abscissa::h;
  const auto [first, second] = in_space ? std::pair(&ErrorReport::h, &ErrorReport::dt)
                                        : std::pair(&ErrorReport::dt, &ErrorReport::h);
  std::ranges::stable_sort(runs, std::greater(), second);
  std::ranges::stable_sort(runs, std::greater(), first);
  if (study.kind == StudyKind::grid) {
    choose_line_of_grid(study);
  } else {
    for (std::size_t i = 0; i < runs.size(); ++i) study.sequence.push_back(i);
  }
  if (in_space) find_fastest_direction(study);
  if (study.windows_differ()) {
    study.choices.emplace_back(
        "the runs' windows differ by up to a step, which blurs the orders; choose ends that all "
        "share with --from and --to");
  }
}

}  // namespace fsi_analytic
