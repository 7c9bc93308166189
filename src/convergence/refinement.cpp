#include "convergence/refinement.hpp"

#include "results/coverage.hpp"
#include "support/same_time.hpp"
#include "support/text.hpp"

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
    // Runs with different steps may not be able to end at one time.
    const auto agree = [&](double a, double b) {
      const double allowed = instants ? 0 : std::min(std::abs(a - b), longest_step);
      return same_time(std::min(a, b) + allowed, std::max(a, b),
                       longest_step > 0 ? longest_step : no_value);
    };
    if (!std::isnan(run.to + first.to) &&
        !(agree(run.from, first.from) && agree(run.to, first.to))) {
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

void require_same_volumes(const std::vector<ErrorReport>& runs) {
  for (const ErrorReport& run : runs) {
    for (const auto& [quantity, errors] : run.errors) {
      const auto first = runs[0].errors.find(quantity);
      if (first == runs[0].errors.end() || same_volume(errors.volume, first->second.volume))
        continue;
      refuse(
          "{} covers {:.4g} in {}, but {:.4g} in {}; all runs must mesh the same part of the "
          "domain",
          traits(quantity).name, errors.volume, run.name, first->second.volume, runs[0].name);
    }
  }
}

/// A run's h is that of its first quantity, unless only another region is refined.
void take_h_of_refined_region(std::vector<ErrorReport>& runs) {
  const auto is_alike = [&](const ErrorReport& run) {
    return same_level(run.h, runs[0].h) && same_level(run.dt, runs[0].dt);
  };
  for (const Quantity quantity : all_quantities()) {
    if (!all_have(runs, quantity) || !std::ranges::all_of(runs, is_alike)) continue;
    for (ErrorReport& run : runs) run.h = run.errors.at(quantity).h;
  }
}

/// The fields vary only across the flow. If cells shrink faster that way than their volume shows,
/// orders against the volume's h would be too high.
void find_refined_across(Study& study) {
  const ErrorReport& coarse = study.runs[study.sequence.front()];
  const ErrorReport& fine = study.runs[study.sequence.back()];
  std::vector<std::string> names;
  for (const Quantity quantity : all_quantities()) {
    if (!all_have(study.runs, quantity)) continue;
    const double by_volume = coarse.errors.at(quantity).h / fine.errors.at(quantity).h;
    if (!(std::log(size_across(coarse, quantity) / size_across(fine, quantity)) >
          1.03 * std::log(by_volume) + 1e-3))
      continue;
    study.across.insert(quantity);
    names.push_back(traits(quantity).name);
  }
  if (!names.empty())
    study.notes.push_back(
        "the cells shrink fastest across the flow, so h is their size in that direction for " +
        join(names));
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

bool all_have(const std::vector<ErrorReport>& runs, Quantity quantity) {
  return std::ranges::all_of(runs,
                             [&](const ErrorReport& run) { return run.errors.contains(quantity); });
}

void arrange_runs(Study& study, std::optional<Abscissa> against) {
  std::vector<ErrorReport>& runs = study.runs;
  require_comparable(runs);
  require_same_volumes(runs);
  take_h_of_refined_region(runs);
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
  study.against =
      against.value_or(!varies[0] || (repeats[0] && !repeats[1]) ? Abscissa::dt : Abscissa::h);
  const bool in_space = study.against == Abscissa::h;
  study.kind = !varies[1] ? space : !varies[0] ? time : repeats[in_space ? 0 : 1] ? grid : both;
  if (!varies[in_space ? 0 : 1])
    refuse("--against {0}: all runs have the same {0}", name(study.against));
  const auto [first, second] = in_space ? std::pair(&ErrorReport::h, &ErrorReport::dt)
                                        : std::pair(&ErrorReport::dt, &ErrorReport::h);
  std::ranges::stable_sort(runs, std::greater(), second);
  std::ranges::stable_sort(runs, std::greater(), first);
  if (study.kind == grid) {
    study.sequence = finest_line(study);
    if (study.sequence.empty())
      refuse("--against {}: no two runs differ in that alone", name(study.against));
    const ErrorReport& finest = runs[study.sequence.back()];
    if (!study.expectations.empty() && !same_level(finest.*first, runs.back().*first)) {
      refuse(
          "--expect would not judge the finest run, {}, since no other has its {}; leave out runs "
          "until each has its own {}",
          runs.back().name, in_space ? "dt" : "h", name(study.against));
    }
    study.notes.push_back(
        fmt::format("the runs form a grid; orders are those in {} at {} = {:.3g}, and --against "
                    "chooses the other",
                    name(study.against), in_space ? "dt" : "h", in_space ? finest.dt : finest.h));
  } else {
    for (std::size_t i = 0; i < runs.size(); ++i) study.sequence.push_back(i);
  }
  if (in_space) find_refined_across(study);
  note_windows(study);
}

}  // namespace fsi_analytic
