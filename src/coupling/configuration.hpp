// What we need to know of a configuration file of preCICE 3, and the two copies that we make of it.
// preCICE itself checks the rest when we join.
#pragma once

#include <filesystem>
#include <map>
#include <optional>
#include <string>
#include <vector>

namespace fsi_analytic {

struct PreciceConfiguration {
  struct Data {
    bool is_vector;
    int waveform_degree;
  };

  /// An entry <read-data> or <write-data>.
  struct Access {
    std::string data;
    std::string mesh;
  };

  struct Mapping {
    std::string method;  ///< Such as "nearest-neighbor"
    bool is_on_write;
    std::string from;  ///< One of the two meshes is empty in a just-in-time mapping.
    std::string to;
    std::string constraint;
  };

  struct Action {
    std::string kind;    ///< Such as "python"
    std::string target;  ///< The data that it changes
    std::string module;  ///< The file of a Python action, without its extension
  };

  struct Participant {
    std::vector<std::string> provided_meshes;
    std::vector<Access> reads;
    std::vector<Access> writes;
    std::vector<Mapping> mappings;
    std::vector<Action> actions;
  };

  /// An entry <m2n:...>.
  struct Connection {
    /// One participant leaves its address there for the other.
    [[nodiscard]] std::filesystem::path meeting_folder() const {
      return (absolute(directory) / "precice-run").lexically_normal();
    }

    std::string kind;  ///< Such as "sockets"
    std::string acceptor;
    std::string connector;
    std::string network;  ///< The network interface of sockets
    std::filesystem::path directory;
  };

  struct Exchange {
    std::string data;
    std::string mesh;
    std::string from;
    std::string to;
    bool is_initialised;
    bool has_substeps;
  };

  struct Scheme {
    [[nodiscard]] bool is_serial() const { return kind.starts_with("serial"); }
    [[nodiscard]] bool is_implicit() const { return !kind.ends_with("explicit"); }
    /// The length of the whole coupling, if the configuration tells it.
    [[nodiscard]] std::optional<double> duration() const;

    std::string kind;                       ///< Such as "serial-implicit"
    std::vector<std::string> participants;  ///< The first comes first.
    std::vector<Exchange> exchanges;
    std::optional<double> window;  ///< There is none if the first participant sets it.
    std::optional<double> max_time;
    std::optional<double> max_windows;
    std::string acceleration;  ///< Such as "IQN-ILS", or empty
    int min_iterations = 1;
    int max_iterations = 0;           ///< It is 0 if there is no limit.
    std::optional<double> tolerance;  ///< The smallest limit of a relative convergence measure
  };

  std::map<std::string, Data> data;
  std::map<std::string, int> mesh_dimensions;
  std::map<std::string, Participant> participants;
  std::vector<Connection> connections;
  std::vector<Scheme> schemes;
};

/// Takes the file's bytes. A refusal does not give the file's name.
PreciceConfiguration parse_configuration(std::string_view bytes);

/// Returns a copy with so many time windows of this size, whose participants meet in `folder`.
std::string with_windows(std::string_view bytes, double size, std::size_t count,
                         const std::filesystem::path& folder);

/// In the copy for a test of checkpoints, the other participant computes a window once with the
/// data of the window before, and then twice with the window's own.
constexpr int iterations_to_test_checkpoints = 3;

/// Returns that copy. It has no acceleration, which would change the data on their way.
std::string with_repeated_windows(std::string_view bytes);

/// That copy has this text near its start.
constexpr std::string_view mark_of_repeated_windows =
    "Written by fsi-analytic couple to test checkpoints";

}  // namespace fsi_analytic
