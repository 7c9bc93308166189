#include "measure/ladder.hpp"

namespace fsi_analytic {
namespace {

void require_comparable(const std::vector<ErrorReport>& runs) {
  if (runs.size() < 2)
    refuse("an order needs at least two runs; give one series, folder or JSON report for each");
  double longest_step = 0;
  for (const ErrorReport& run : runs) longest_step = std::fmax(longest_step, run.dt);
  const ErrorReport& first = runs[0];
  for (const ErrorReport& run : runs) {
    if (run.errors.empty() || !(run.h > 0)) refuse("{} has no errors, or no positive h", run.name);
    const bool instants = first.from == first.to || run.from == run.to;
    const double slack = 1e-5 * std::abs(first.to) + (instants ? 0.01 : 1.01) * longest_step;
    if (std::abs(run.from - first.from) > slack || std::abs(run.to - first.to) > slack) {
      refuse(
          "{} is measured from {} to {}, but {} from {} to {}; choose the same times with --from "
          "and --to, or --time",
          run.name, run.from, run.to, first.name, first.from, first.to);
    }
  }
}

void note_windows(Study& study) {
  const auto differ = [](const ErrorReport& a, const ErrorReport& b) {
    return !same_level(a.to - a.from, b.to - b.from);
  };
  if (std::ranges::adjacent_find(study.runs, differ) != study.runs.end()) {
    study.notes.emplace_back(
        "the runs' windows differ by up to a step, which blurs the orders; choose ends that all "
        "share with --from and --to");
  }
}

/// The fields vary only across the flow. If cells shrink faster that way than their volume shows,
/// orders against the volume's h would be too high.
bool is_refined_across(const std::vector<ErrorReport>& runs) {
  const auto across = [](const ErrorReport& run) { return run.errors.begin()->second.h_across; };
  const auto [fine, coarse] = std::ranges::minmax_element(runs, {}, &ErrorReport::h);
  return !same_level(fine->h, coarse->h) &&
         std::log(across(*coarse) / across(*fine)) > 1.2 * std::log(coarse->h / fine->h);
}

/// The runs with the smallest value of the other size for which there are at least two.
std::vector<std::size_t> finest_line(const Study& study) {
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

}  // namespace

void arrange_runs(Study& study, std::optional<Abscissa> against) {
  std::vector<ErrorReport>& runs = study.runs;
  require_comparable(runs);
  std::array<bool, 2> varies{};
  std::array<bool, 2> repeats{};
  for (auto a = runs.begin(); a != runs.end(); ++a) {
    for (auto b = runs.begin(); b != a; ++b) {
      const std::array same{same_level(a->h, b->h), same_level(a->dt, b->dt)};
      if (same[0] && same[1])
        refuse(
            "{} and {} have the same h ({:.4g}) and dt ({:.4g}); if the solver's steps were "
            "shorter than those of its files, list them with --dt",
            b->name, a->name, a->h, a->dt);
      for (const std::size_t k : {0, 1}) (same[k] ? repeats : varies)[k] = true;
    }
  }
  using enum StudyKind;
  study.kind = !varies[1] ? space : !varies[0] ? time : repeats[0] || repeats[1] ? grid : both;
  study.against = against.value_or(
      study.kind == time || (study.kind == grid && !repeats[1]) ? Abscissa::dt : Abscissa::h);
  const bool in_space = study.against == Abscissa::h;
  if (!varies[in_space ? 0 : 1])
    refuse("--against {0}: all runs have the same {0}", name(study.against));
  std::ranges::stable_sort(runs, std::greater(), [&](const ErrorReport& run) {
    return in_space ? std::pair(run.h, run.dt) : std::pair(run.dt, run.h);
  });
  if (study.kind == grid) {
    study.ladder = finest_line(study);
    if (study.ladder.empty())
      refuse("--against {}: no two runs differ in that alone", name(study.against));
    study.notes.push_back(
        fmt::format("the runs form a grid; orders are those in {} at the smallest {}, and "
                    "--against chooses the other",
                    name(study.against), in_space ? "dt" : "h"));
  } else {
    for (std::size_t i = 0; i < runs.size(); ++i) study.ladder.push_back(i);
  }
  study.across = in_space && is_refined_across(runs);
  if (study.across)
    study.notes.emplace_back(
        "the meshes are refined mostly across the flow, so h is the cells' size in that direction");
  note_windows(study);
}

}  // namespace fsi_analytic
