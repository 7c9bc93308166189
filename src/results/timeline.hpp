// The time of each step of a series. All of it is decided here, by the table in docs/error.md.
#pragma once

#include "results/series.hpp"
#include "run/error_options.hpp"

namespace fsi_analytic {

/// Where the times come from. The first of these that applies is taken.
enum class TimeSource {
  steps_from_t0,  ///< The user overrides the files: step n is at t0 + n dt.
  files,          ///< They, or their index, state times.
  file_names,     ///< They hold decimals.
  steps,          ///< StoredStep n is at the case's start + n dt.
  only_instant,   ///< One file alone is at --time, or at the case's only instant.
};

class Timeline {
 public:
  /// `first_stated` is the time that the first step gave when it was read. The last step may be
  /// read too. Refuses a series to which no rule applies.
  Timeline(const FileSeries& series, std::optional<double> first_stated,
           std::vector<double> case_times, const TimeOptions& options, Warnings& warnings);

  [[nodiscard]] TimeSource source() const { return source_; }
  /// The time of step 0, if the times follow from the steps' numbers.
  [[nodiscard]] std::optional<double> counted_from() const;
  /// For people, such as "from the files' names".
  [[nodiscard]] std::string describe() const;

  /// The times of all steps. The list is empty if they stand only inside the files.
  [[nodiscard]] const std::vector<double>& known_times() const { return times_; }

  /// The time of a step that has been read, and whose file states the time `stated`, or none.
  double time_of(std::size_t step, std::optional<double> stated, Warnings& warnings) const;

 private:
  /// A time that was cut to a few digits stands for the instant that it rounds.
  [[nodiscard]] double restored(double time) const;

  std::string name_;
  std::vector<double> case_times_;
  TimeOptions options_;
  TimeSource source_;
  std::vector<double> times_;
};

}  // namespace fsi_analytic
