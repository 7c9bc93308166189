#include "coupling/briefing.hpp"

#include "coupling/play.hpp"
#include "report/table.hpp"
#include "support/same_time.hpp"
#include "support/text.hpp"

namespace fsi_analytic {
namespace {

std::string describe_flow(const DataFlow& flow, const ExactInterface& exact) {
  constexpr std::array meanings{"the force on each vertex",
                                "the load per deformed area",
                                "the load per undeformed area",
                                "the displacement",
                                "the displacement's change in a window",
                                "the velocity"};
  std::string text =
      fmt::format("{} on {}, as {}", flow.data, flow.mesh, meanings[slot(flow.kind)]);
  if (flow.kind == DataKind::force && !exact.model.placement.tube)
    text += fmt::format(" for a depth of {:.6g}", exact.mesh.depth);
  for (const PreciceConfiguration::Mapping& mapping : flow.mappings)
    text += fmt::format("; mapped by {}, {}", mapping.method, mapping.constraint);
  return text + (flow.is_changed_by_action ? "; changed by an action" : "");
}

std::string describe_vertices(const Role& role, const InterfaceMesh& mesh) {
  Box box;
  for (const Vec3& vertex : mesh.vertices) add_to(box, vertex);
  std::vector<std::string> extents(role.dimensions);
  for (std::size_t k = 0; k < extents.size(); ++k) {
    extents[k] = fmt::format("{} = {:.6g}", "xyz"[k], box[k].low);
    if (box[k].width() > 0) extents[k] += fmt::format(" to {:.6g}", box[k].high);
  }
  return fmt::format("{} on {}, at {}", mesh.vertices.size(), counted(mesh.faces, "face"),
                     join(extents));
}

std::string describe_scheme(const Role& role, double start) {
  const PreciceConfiguration::Scheme& scheme = role.scheme;
  std::string text = scheme.kind;
  if (scheme.is_serial()) text += fmt::format(" with {} first", scheme.participants[0]);
  if (!scheme.acceleration.empty()) text += ", " + scheme.acceleration;
  text += scheme.window ? fmt::format("; windows of {:.6g}", *scheme.window)
                        : fmt::format("; {} sets the windows,", scheme.participants[0]);
  text += fmt::format(" from t = {:.6g}", start);
  if (scheme.duration()) text += fmt::format(" to {:.6g}", start + *scheme.duration());
  return text + (role.repeats_windows() ? "; each is repeated to test the checkpoints" : "");
}

std::string describe_connection(const PreciceConfiguration::Connection& connection) {
  if (connection.kind != "sockets") return connection.kind + ", on whichever network MPI chooses";
  const bool is_loopback = connection.network == "lo" || connection.network == "lo0";
  // The attribute chooses the address that preCICE gives to the other side, not the one it binds.
  return fmt::format("sockets on the interface {} ({}); preCICE listens on all while it waits",
                     connection.network, is_loopback ? "loopback" : "not loopback");
}

}  // namespace

std::string describe_role(const Role& role, const ExactInterface& exact, double start) {
  Table table{{}, {}, "ll"};
  const auto add = [&](const std::string& label, const std::string& text) {
    table.rows.push_back({label, text});
  };
  add("Plays", fmt::format("{} as the exact {}, to test {}", role.name,
                           role.region == Region::fluid ? "fluid" : "wall", role.partner));
  for (const DataFlow& flow : role.written) add("Writes", describe_flow(flow, exact));
  add("Reads", describe_flow(role.read, exact));
  if (!role.ignored.empty()) add("Ignores", join(role.ignored));
  add("Vertices", describe_vertices(role, exact.mesh));
  add("Scheme", describe_scheme(role, start));
  add("Network", describe_connection(role.connection));
  add("Meets in", role.connection.meeting_folder().string());
  for (const std::string& module : role.python_modules) add("Runs", "the Python action " + module);
  return table.text();
}

Warnings find_inconsistencies(const Role& role, const ExactInterface& exact,
                              const std::vector<double>& times) {
  const PreciceConfiguration::Scheme& scheme = role.scheme;
  Warnings warnings;
  for (const DataFlow& flow : role.flows()) {
    if (flow.has_wrong_constraint()) warnings.push_back(flow.describe_wrong_constraint());
    if (flow.is_mapped_by("nearest-neighbor"))
      add_to(warnings, {"nearest-neighbor mapping is of first order unless both meshes have the "
                        "same vertices"});
  }
  for (const DataFlow& flow : role.written) {
    if (!flow.is_initialised && sum_of_squares(exact.values(flow.kind, times[0], times[0])) > 0)
      warnings.push_back(
          fmt::format("the exact {0} is not zero at the start, but its <exchange> lacks "
                      "initialize=\"true\", so "
                      "{1} reads zeros there",
                      flow.data, role.partner));
  }
  if (role.partner_lags())
    warnings.push_back(fmt::format(
        "in this explicit scheme {} gets our data one window late, which is of first order in time",
        role.partner));
  constexpr double loose = 1e-5;  // The finest level of a study often has an error this small.
  if (!scheme.acceleration.empty() && scheme.tolerance.value_or(0) > loose)
    warnings.push_back(fmt::format(
        "the iterations stop at a relative change of {}, so errors may not fall below that",
        *scheme.tolerance));
  if (const auto duration = scheme.duration();
      duration && !same_time(times[0] + *duration, times.back(), scheme.window.value_or(NAN)))
    warnings.push_back(fmt::format("the coupling ends at t = {:.6g}, and the case at {:.6g}",
                                   times[0] + *duration, times.back()));
  return warnings;
}

}  // namespace fsi_analytic
