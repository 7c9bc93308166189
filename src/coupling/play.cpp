#include "coupling/play.hpp"

#include "coupling/precice_process.hpp"
#include "support/same_time.hpp"
#include "support/text.hpp"

namespace fsi_analytic {
namespace {

class Player {
 public:
  Player(const Role& role, const ExactInterface& exact, const std::vector<double>& times,
         const PlayOptions& options)
      : role_(role),
        exact_(exact),
        times_(times),
        options_(options),
        precice_(options.library, options.timeout, role.connection.kind != "sockets"),
        time_(times.front()) {}

  Transcript play(const Progress& progress) {
    try {
      precice_.call(create_participant, {role_.name, options_.configuration.string()});
    } catch (const PreciceEnded& end) {
      refuse("{}: preCICE refuses it: {}", options_.configuration.string(), end.what());
    }
    try {
      join();
      while (precice_.ask(is_coupling_ongoing)) {
        play_window();
        const std::size_t done = transcript_.windows.size();
        progress(done, precice_.ask(is_coupling_ongoing) ? std::max(done + 1, planned()) : done);
      }
    } catch (const PreciceEnded& end) {
      const std::string advice =
          contains(lower_case(end.what()), "acceleration")
              ? " Exact data converge at once, which some settings of an acceleration cannot bear; "
                "--checkpoints writes a copy of the configuration that has none."
              : "";
      throw FailedCheck(fmt::format("the coupling with {} broke off {}. preCICE says: {}{}",
                                    role_.partner, describe_moment(), end.what(), advice));
    } catch (const PreciceTimedOut&) {
      give_up_waiting();
    }
    try {
      precice_.call(finalize);
    } catch (const std::runtime_error&) {
      // Every window has been answered, whatever the partner does on its way out.
    }
    return std::move(transcript_);
  }

 private:
  using enum PreciceFunction;

  [[nodiscard]] std::size_t planned() const {
    const auto& scheme = role_.scheme;
    if (!scheme.window) return times_.size() - 1;
    return static_cast<std::size_t>(std::min(1e15, *scheme.duration() / *scheme.window + 0.5));
  }

  [[nodiscard]] std::string describe_moment() const {
    if (!has_joined_) return "at its start";
    return fmt::format("in window {}, after t = {:.6g}", transcript_.windows.size() + 1, time_);
  }

  [[noreturn]] void give_up_waiting() {
    precice_.stop();
    if (has_joined_)
      throw FailedCheck(
          fmt::format("{} has not answered for {} s {}; if it is only slow, raise "
                      "--timeout",
                      role_.partner, options_.timeout, describe_moment()));
    const std::filesystem::path folder = role_.connection.meeting_folder();
    std::error_code ignored;
    // Whichever participant listens has left its address there, with its own name first.
    if (const std::string address = role_.name + "-" + role_.partner; !contains(address, "/")) {
      remove_all(folder / address, ignored);  // It would mislead the next run.
      remove(folder, ignored);
    }
    throw FailedCheck(fmt::format(
        "{} has not joined within {} s. Start it with the same configuration, and so that it too "
        "uses {}; remove that folder if an earlier run has left it. If it is only slow to start or "
        "to take its first step, raise --timeout",
        role_.partner, options_.timeout, folder.string()));
  }

  [[nodiscard]] std::vector<double> packed(const VertexValues& values) const {
    std::vector<double> numbers;
    for (const Vec3& value : values)
      numbers.insert(numbers.end(), value.begin(), value.begin() + role_.dimensions);
    return numbers;
  }

  void define_mesh(const std::string& name) {
    const InterfaceMesh& mesh = exact_.mesh;
    std::vector<int>& ids = ids_[name] = std::vector<int>(mesh.vertices.size());
    std::vector<double> coordinates = packed(mesh.vertices);
    precice_.call(set_mesh_vertices, {.first = name, .integers = ids, .numbers = coordinates});
    if (!precice_.ask(requires_mesh_connectivity, {name})) return;
    std::vector<int> corners = role_.dimensions == 2 ? mesh.edges : mesh.triangles;
    for (int& corner : corners) corner = ids[corner];
    precice_.call(role_.dimensions == 2 ? set_mesh_edges : set_mesh_triangles,
                  {.first = name, .integers = corners});
  }

  void join() {
    for (const std::string& mesh : role_.meshes) define_mesh(mesh);
    if (precice_.ask(requires_initial_data)) write(time_, time_);
    precice_.call(initialize);
    has_joined_ = true;
  }

  /// Writes our data of this time, for a window that began at `start`.
  void write(double start, double time) {
    for (const DataFlow& flow : role_.written) {
      std::vector<double> numbers = packed(exact_.values(flow.kind, start, time));
      precice_.call(write_data, {flow.mesh, flow.data, 0, ids_.at(flow.mesh), numbers});
    }
  }

  /// Reads the partner's data for so long after the present time.
  VertexValues read(double after) {
    std::vector<int>& ids = ids_.at(role_.read.mesh);
    std::vector<double> numbers(role_.dimensions * ids.size());
    precice_.call(read_data, {role_.read.mesh, role_.read.data, after, ids, numbers});
    VertexValues values(ids.size());
    for (std::size_t i = 0; i < numbers.size(); ++i)
      values[i / role_.dimensions][i % role_.dimensions] = numbers[i];
    return values;
  }

  double window_size() {
    const double longest = precice_.call(get_max_time_step_size);
    if (role_.scheme.window || !role_.goes_first()) return longest;
    // The first participant sets the windows. Beyond the case's end, its last step is repeated.
    const std::size_t next = std::min(transcript_.windows.size() + 1, times_.size() - 1);
    const double step = times_[next] - times_[next - 1];
    return step > longest || same_time(step, longest, step) ? longest : step;
  }

  /// Writes as many instants as preCICE needs to interpolate our data within the window. With
  /// `stands_still`, each has the data of the window's start.
  void step_through(double size, bool stands_still) {
    const int samples =
        role_.scheme.window ? std::ranges::max(role_.written, {}, &DataFlow::samples).samples : 1;
    for (int i = 1; i <= samples; ++i) {
      write(time_, stands_still ? time_ : time_ + size * i / samples);
      const bool is_rest = i == samples && samples > 1;  // It takes up the rounding of the others.
      precice_.call(advance,
                    {.value = is_rest ? precice_.call(get_max_time_step_size) : size / samples});
    }
  }

  void play_window() {
    const bool goes_second = role_.scheme.is_serial() && !role_.goes_first();
    std::vector<VertexValues> answers;  // One for each iteration
    double size = 0;
    int iterations = 0;
    do {
      // We have no state to save, but preCICE wants to be asked.
      precice_.ask(requires_writing_checkpoint);
      const bool is_first_try = ++iterations == 1;
      size = window_size();
      if (goes_second || !is_first_try) answers.push_back(read(size));
      // A partner that does not wait for us starts with our old data by itself.
      step_through(size, is_first_try && role_.goes_first() && role_.repeats_windows());
    } while (precice_.ask(requires_reading_checkpoint));
    if (!goes_second) answers.push_back(read(0));
    compare_iterations(answers, goes_second);
    transcript_.windows.push_back({time_, time_ + size, std::move(answers.back()), iterations});
    time_ += size;
  }

  void compare_iterations(const std::vector<VertexValues>& answers, bool goes_second) {
    const auto add = [&](std::optional<double>& sum, const VertexValues& other) {
      sum = sum.value_or(0) + sum_of_squares(difference(answers.back(), other));
    };
    if (role_.repeats_windows()) add(transcript_.iterations.repetition, answers.end()[-2]);
    // In a serial scheme, only the data of the second participant are accelerated.
    if (answers.size() > 1 && (role_.repeats_windows() || goes_second))
      add(transcript_.iterations.response, answers.front());
  }

  const Role& role_;
  const ExactInterface& exact_;
  const std::vector<double>& times_;
  const PlayOptions& options_;
  PreciceProcess precice_;
  std::map<std::string, std::vector<int>> ids_;  ///< preCICE's numbers for each mesh's vertices
  double time_;
  bool has_joined_ = false;
  Transcript transcript_;
};

}  // namespace

Transcript play(const Role& role, const ExactInterface& exact, const std::vector<double>& times,
                const PlayOptions& options, const Progress& progress) {
  return Player(role, exact, times, options).play(progress);
}

double sum_of_squares(const VertexValues& values) {
  double sum = 0;
  for (const Vec3& value : values) sum += dot(value, value);
  return sum;
}

}  // namespace fsi_analytic
