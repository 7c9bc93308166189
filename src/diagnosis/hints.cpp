#include "diagnosis/hints.hpp"

#include <algorithm>
#include <functional>
#include <numeric>

#include "solution/parameters.hpp"
#include "support/escape.hpp"
#include "support/names.hpp"
#include "support/text.hpp"

namespace fsi_analytic {
namespace {

using Values = std::vector<double>;
/// What a probe would hold if a guess were right.
using Prediction = std::function<Values(const Probe&)>;

double product(const Values& a, const Values& b) {
  return std::inner_product(a.begin(), a.end(), b.begin(), 0.0);
}

/// A mistake explains an error if it leaves at most this share of it.
constexpr double most_left = 0.3;

struct HintContext {
  double step;            ///< Of time; NaN if unknown.
  double relative_error;  ///< In L2
  double rounding;        ///< Of the file
  bool free_pressure;
  const Source* source;
  /// Where the times are counted from file numbers, the time of number 0
  std::optional<double> counted_from;
  double pressure_scale;
  /// Returns the option that compares the quantity with the solution this many steps later.
  std::function<std::string(double)> option_for_shift;
};

/// Returns the number that a solver's scale most likely is, if it was measured to this relative
/// uncertainty. A measured value would put the coarse run's error into every run of a study.
double roundest_near(double measured, double uncertainty, double density) {
  const auto is_near = [&](double value) { return std::abs(value / measured - 1) <= uncertainty; };
  for (const double value : {density, 1 / density}) {
    if (is_near(value)) return value;
  }
  const auto rounded = [](double value, int digits) {
    return parse_number(fmt::format("{:.{}g}", value, digits)).value_or(value);
  };
  for (int digits = 1; digits < 10; ++digits) {
    for (const double value : {rounded(measured, digits), 1 / rounded(1 / measured, digits)}) {
      if (is_near(value)) return value;
    }
  }
  return measured;
}

/// Tries each mistake on the probes of one quantity.
class MistakeSearch {
 public:
  MistakeSearch(const Model& model, const std::vector<Probe>& probes, const HintContext& context)
      : model_(model),
        probes_(probes),
        context_(context),
        quantity_(probes[0].quantity),
        centred_(context.free_pressure && is_pressure(quantity_)),
        found_(collect([](const Probe& probe) { return probe.values; }, centred_)),
        exact_(collect([this](const Probe& probe) { return exact(probe); }, centred_)),
        error_(distance(found_, exact_)) {}

  std::optional<Hint> best_explanation() {
    constexpr double solver_tolerance = 1e-9;  // Below this, or near rounding, nothing is wrong.
    constexpr double far_off = 0.05;           // As a wrong time step makes any field
    const double relative = error_ / std::sqrt(product(exact_, exact_));
    if (!(relative > std::max(30 * context_.rounding, solver_tolerance))) return std::nullopt;
    try_shifts();
    if (relative > far_off) try_other_steps();
    try_factor();
    if (is_pressure(quantity_)) try_pressures();
    if (context_.source->layout == tensor_layouts(6).front()) try_other_orders();
    // Nodal values can be far more accurate than the field, and then say little about it.
    const bool nodes_show_error = relative > most_left * context_.relative_error;
    if (share_left_ > (nodes_show_error ? most_left : 0.01)) return std::nullopt;
    return Hint{quantity_, kind_,
                fmt::format("{} {}; that explains {:.0f}% of the error at the nodes",
                            traits(quantity_).name, best_, 100 * (1 - share_left_))};
  }

  /// Whether the error grows if the solution is taken this many steps later.
  [[nodiscard]] bool is_spoilt_by_shift(double steps) const {
    constexpr double clearly = 1.1;
    return error_after_shift(steps) > clearly * error_;
  }

 private:
  [[nodiscard]] Values exact(const Probe& probe) const {
    return exact_values(model_, probe.quantity, probe.conventions, probe.points, probe.time);
  }

  [[nodiscard]] Values collect(const Prediction& predict, bool centred) const {
    Values all;
    for (const Probe& probe : probes_) {
      const Values values = predict(probe);
      const double mean = centred ? std::accumulate(values.begin(), values.end(), 0.0) /
                                        static_cast<double>(values.size())
                                  : 0;
      for (const double value : values) all.push_back(value - mean);
    }
    return all;
  }

  static double distance(Values a, const Values& b, double factor = 1) {
    for (std::size_t i = 0; i < a.size(); ++i) a[i] -= factor * b[i];
    return std::sqrt(product(a, a));
  }

  /// An earlier, more specific guess stands unless a later one is clearly better.
  void consider(double error_left, std::string guess, Hint::Kind kind = Hint::reading) {
    if (!(error_left / error_ < 0.5 * share_left_ - 1e-6)) return;
    share_left_ = error_left / error_;
    best_ = std::move(guess);
    kind_ = kind;
  }

  [[nodiscard]] double error_after(const std::function<void(Probe&)>& change) const {
    const auto predict = [&](Probe probe) {
      change(probe);
      return exact(probe);
    };
    try {
      return distance(found_, collect(predict, centred_));
    } catch (const InputError&) {
      // The change has moved a point out of its region, so it is not the mistake.
      return std::numeric_limits<double>::infinity();
    }
  }

  [[nodiscard]] double error_after_shift(double steps) const {
    return error_after([&](Probe& probe) { probe.time += steps * context_.step; });
  }

  void consider_change(const std::function<void(Probe&)>& change, std::string guess) {
    consider(error_after(change), std::move(guess));
  }

  void try_shifts() {
    if (!std::isfinite(context_.step)) return;
    std::map<double, double> by_error;
    for (const double steps : {-1.0, 1.0, -0.5, 0.5})
      by_error.emplace(error_after_shift(steps), steps);
    const auto [error_left, steps] = *by_error.begin();
    if (!(error_left < most_left * error_)) return;
    consider(error_left,
             fmt::format("{} by {} time step ({} allows for it)", steps < 0 ? "lags" : "is ahead",
                         std::abs(steps) == 1 ? "one" : "half a", context_.option_for_shift(steps)),
             Hint::shift);
  }

  /// A solver may number its files one by one though it writes only every few steps, or the
  /// reverse.
  void try_other_steps() {
    if (!context_.counted_from) return;
    std::vector<double> multiples(99);
    std::iota(multiples.begin(), multiples.end(), 2);
    multiples.insert(multiples.end(), {200, 250, 500, 1000});
    for (const double multiple : multiples) {
      for (const double factor : {multiple, 1 / multiple}) {
        const double start = *context_.counted_from;
        consider_change(
            [&](Probe& probe) { probe.time = start + factor * (probe.time - start); },
            fmt::format("fits far better if file numbers are {:.6g} apart in time (--dt {:.10g})",
                        factor * context_.step, factor * context_.step));
      }
    }
  }

  void try_factor() {
    const double factor = product(found_, exact_) / product(exact_, exact_);
    if (!(std::abs(factor) > 1e-12)) return;
    consider(distance(found_, exact_, -1),
             fmt::format("has the opposite sign (--field {} allows for it)",
                         shell_word(traits(quantity_).name + "=" + context_.source->spelling(-1))));
    const bool is_small = std::abs(factor - 1) < 0.1;
    const double left = distance(found_, exact_, factor) / std::sqrt(product(found_, found_));
    const double scale = roundest_near(1 / factor, std::min(2 * left, std::abs(factor - 1) / 2),
                                       model_.parameters.fluid.density);
    std::string remedy;
    if (is_pressure(quantity_)) {
      remedy =
          fmt::format(" (--pressure-scale {:.10g} allows for it)", scale * context_.pressure_scale);
    } else if (!is_small) {
      remedy =
          fmt::format(" (if it has other units or none, --field {} allows for it)",
                      shell_word(traits(quantity_).name + "=" + context_.source->spelling(scale)));
    }
    const int digits =
        std::clamp(3 - static_cast<int>(std::log10(std::abs(factor - 1) + 1e-12)), 4, 12);
    // A field that is only noise about zero also shrinks with the factor.
    if (left < most_left) {
      consider(distance(found_, exact_, factor),
               fmt::format("is off by a constant factor of {:.{}g}{}", factor, digits, remedy),
               is_small ? Hint::small_factor : Hint::large_factor);
    }
  }

  /// Each code has its own order of a symmetric tensor's entries.
  void try_other_orders() {
    constexpr std::array<std::size_t, 6> symmetric_entries{0, 4, 8, 1, 5, 2};  // Among all nine
    std::array<std::size_t, 6> order{0, 1, 2, 3, 4, 5};
    while (std::ranges::next_permutation(order).found) {
      double square = 0;
      for (std::size_t i = 0; i < found_.size(); i += 9) {
        for (std::size_t k = 0; k < order.size(); ++k) {
          const double error =
              found_[i + symmetric_entries[order[k]]] - exact_[i + symmetric_entries[k]];
          square += (k < 3 ? 1 : 2) * error * error;
        }
      }
      const std::string choice =
          traits(quantity_).name + "=" + context_.source->reordered(order).spelling();
      consider(std::sqrt(square),
               fmt::format("has its entries in another order (--field {} allows for it)",
                           shell_word(choice)));
    }
  }

  void try_pressures() {
    const auto move_to_other_frame = [&](Probe& probe) {
      std::vector<Vec3> moves(probe.points.size());
      model_.at(traits(quantity_).region(), probe.time, probe.conventions)
          ->evaluate(Field::displacement, probe.points, flat(moves));
      for (std::size_t i = 0; i < moves.size(); ++i)
        probe.points[i] += (probe.deformed ? 1 : -1) * moves[i];
    };
    const Region region = traits(quantity_).region();
    const bool may_be_moved = region == Region::fluid && probes_[0].deformed;
    consider_change(
        move_to_other_frame,
        fmt::format(
            "is in the other frame (try --frame {} or --{}-frame{})",
            probes_[0].deformed ? "reference" : "current", name(region),
            may_be_moved ? "; if an array moves the mesh, --field fluid.displacement=none" : ""));
    if (quantity_ == Quantity::solid_pressure &&
        traits(model_.parameters.solid.law).has_stress_forms) {
      for (const StressForm form : {StressForm::deviatoric, StressForm::b_minus_i, StressForm::b}) {
        consider_change(
            [&](Probe& probe) { probe.conventions.stress_form = form; },
            fmt::format("belongs to another form of the neo-Hookean law (--stress-form {})",
                        stress_form_names()[slot(form)]));
      }
    }
    if (quantity_ == Quantity::solid_pressure &&
        traits(model_.parameters.solid.law).has_stress_forms &&
        !model_.parameters.pressure_gradient.harmonics.empty()) {
      Parameters with_linear_law = model_.parameters;
      with_linear_law.solid.law = Law::linear;
      const Model linear_model(with_linear_law);
      const auto linear = [&](const Probe& probe) {
        return exact_values(linear_model, quantity_, {}, probe.points, probe.time);
      };
      consider(distance(found_, collect(linear, centred_)),
               "is that of the linear law, without the neo-Hookean terms");
    }
    if (centred_) return;
    consider(distance(collect([](const Probe& probe) { return probe.values; }, true),
                      collect([this](const Probe& probe) { return exact(probe); }, true)),
             "is offset by a constant at each instant (--free-pressure allows for it)");
  }

  const Model& model_;
  const std::vector<Probe>& probes_;
  HintContext context_;
  Quantity quantity_;
  bool centred_;
  Values found_;
  Values exact_;
  double error_;
  double share_left_ = 2;
  std::string best_;
  Hint::Kind kind_{};
};

/// Returns the option that shifts one quantity, or all, by this many more steps. It counts in
/// steps, so that it holds for every run of a study.
std::string option_for_shift(const Measurement& measurement, Quantity quantity, double steps,
                             bool suits_all) {
  const Run& run = *measurement.run;
  const double dt = measurement.report.dt;
  const auto in_steps = [&](double time) { return TimeOffset(time / dt + steps, true).text(); };
  const std::optional<double> counted_from =
      run.series()[run.quantities().at(quantity).series].counted_from;
  if (!suits_all || run.options.own_shifts[slot(quantity)])
    return fmt::format("--shift {}={}", traits(quantity).name, in_steps(run.shift_of(quantity)));
  // With a shift, files that are numbered from the first step would still seem to end too early.
  if (counted_from && std::abs(steps) == 1)
    return "--t0 " + in_steps(*counted_from - run.loaded.description.times.front());
  return "--shift " + in_steps(run.shift_of(quantity));
}

}  // namespace

std::vector<Hint> find_hints(const Measurement& measurement) {
  const Run& run = *measurement.run;
  const ErrorReport& report = measurement.report;
  std::map<Quantity, MistakeSearch> searches;
  const auto suits_all = [&](double steps) {
    return std::ranges::none_of(
        searches, [&](const auto& entry) { return entry.second.is_spoilt_by_shift(steps); });
  };
  for (const auto& [quantity, probes] : measurement.probes) {
    const QuantityErrors& errors = report.errors.at(quantity);
    if (errors.is_zero && errors.scaled > 0) continue;
    const Source& source = run.quantities().at(quantity);
    searches.try_emplace(
        quantity, run.model(), probes,
        HintContext{report.dt, errors.norms.relative[slot(Norm::l2)], errors.rounding,
                    run.options.free_pressure, &source, run.series()[source.series].counted_from,
                    run.options.pressure_scale, [&, own = quantity](double steps) {
                      return option_for_shift(measurement, own, steps, suits_all(steps));
                    }});
  }
  std::vector<Hint> hints;
  for (const auto& [quantity, probes] : measurement.probes) {
    if (!searches.contains(quantity)) {
      hints.push_back({quantity, Hint::reading,
                       traits(quantity).name + " is zero everywhere, at every measured instant"});
    } else if (const auto hint = searches.at(quantity).best_explanation()) {
      hints.push_back(*hint);
    }
  }
  return hints;
}

std::optional<Hint> hint_that_explains(const Measurement& measurement) {
  constexpr double similar = 0.2;
  std::multimap<double, Quantity, std::greater<>> by_error;
  for (const auto& [quantity, errors] : measurement.report.errors) {
    // The equations do not use these.
    const bool is_unused = traits(quantity).is_derived ||
                           traits(quantity).support == Support::interface ||
                           (quantity == Quantity::solid_velocity && errors.is_zero) ||
                           (quantity == Quantity::solid_pressure &&
                            is_compressible(measurement.run->model().parameters.solid));
    if (!is_unused && errors.scaled > 0) by_error.emplace(errors.scaled, quantity);
  }
  const std::vector<Hint> hints = find_hints(measurement);
  const bool is_velocity_scaled = std::ranges::any_of(hints, [](const Hint& hint) {
    return hint.quantity == Quantity::fluid_velocity && hint.kind == Hint::large_factor;
  });
  std::optional<Hint> chief;
  for (const auto& [error, quantity] : by_error) {
    if (error < similar * by_error.begin()->first) break;
    const auto hint = std::ranges::find(hints, quantity, &Hint::quantity);
    // A velocity in other units has a pressure in other units, which may be too rough to show it.
    if (hint == hints.end() && quantity == Quantity::fluid_pressure && is_velocity_scaled) continue;
    if (hint == hints.end() || hint->kind == Hint::small_factor) return std::nullopt;
    if (!chief) chief = *hint;
  }
  return chief;
}

}  // namespace fsi_analytic
