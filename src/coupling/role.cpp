#include "coupling/role.hpp"

#include "support/text.hpp"

namespace fsi_analytic {
namespace {

using Access = PreciceConfiguration::Access;
using Exchange = PreciceConfiguration::Exchange;
using Participant = PreciceConfiguration::Participant;
using Scheme = PreciceConfiguration::Scheme;

/// The adapters of the preCICE project know their data by these words too.
std::optional<DataKind> kind_by_name(const std::string& data) {
  using enum DataKind;
  constexpr std::array<std::pair<std::string_view, DataKind>, 7> words{{{"force", force},
                                                                        {"stress", stress},
                                                                        {"traction", stress},
                                                                        {"delta", increment},
                                                                        {"increment", increment},
                                                                        {"displ", displacement},
                                                                        {"velocit", velocity}}};
  for (const auto& [word, kind] : words) {
    if (contains(lower_case(data), word)) return kind;
  }
  return std::nullopt;
}

Scheme only_scheme_of(const std::string& name, const PreciceConfiguration& configuration) {
  std::vector<Scheme> schemes;
  std::vector<std::string> partners;
  for (const Scheme& scheme : configuration.schemes) {
    if (std::ranges::count(scheme.participants, name) == 0) continue;
    schemes.push_back(scheme);
    std::ranges::remove_copy(scheme.participants, std::back_inserter(partners), name);
  }
  if (partners.empty()) refuse("no coupling scheme joins {} to another participant", quote(name));
  if (partners.size() > 1)
    refuse(
        "{} is coupled to {}, and couple can test only one partner in one scheme; take the "
        "others out of a copy of the configuration",
        quote(name), join(partners, " and "));
  if (!schemes[0].max_time && !schemes[0].max_windows)
    refuse("the coupling never ends; give its scheme a <max-time> or <max-time-windows>");
  return schemes[0];
}

/// Returns those of the accesses whose data the scheme sends to this participant.
std::vector<Access> sent_to(const std::string& receiver, std::vector<Access> accesses,
                            const Scheme& scheme) {
  std::erase_if(accesses, [&](const Access& access) {
    return std::ranges::none_of(scheme.exchanges, [&](const Exchange& exchange) {
      return exchange.data == access.data && exchange.to == receiver;
    });
  });
  return accesses;
}

Region region_by_names(const std::vector<Access>& writes, const std::vector<Access>& reads) {
  for (const Access& access : writes) {
    if (const auto kind = kind_by_name(access.data))
      return is_load(*kind) ? Region::fluid : Region::solid;
  }
  for (const Access& access : reads) {
    if (const auto kind = kind_by_name(access.data))
      return is_load(*kind) ? Region::solid : Region::fluid;
  }
  refuse(
      "the names {} and {} do not tell a load from a motion; say which side is to be played with "
      "--region, and what the data are with --load and --motion",
      quote(writes[0].data), quote(reads[0].data));
}

/// Adds those of a participant's mappings that take the data to or from an exchanged mesh.
void add_mappings(DataFlow& flow, const Participant& owner, bool is_writer, const Scheme& scheme) {
  for (const PreciceConfiguration::Mapping& mapping : owner.mappings) {
    const std::string& own = is_writer ? mapping.from : mapping.to;
    const std::string& other = is_writer ? mapping.to : mapping.from;
    const auto is_mapped = [&](const Access& access) {
      return access.data == flow.data && access.mesh == (own.empty() ? other : own);
    };
    const auto is_exchanged = [&](const Exchange& exchange) {
      return exchange.data == flow.data && exchange.mesh == other;
    };
    if (mapping.is_on_write == is_writer && std::ranges::any_of(scheme.exchanges, is_exchanged) &&
        std::ranges::any_of(is_writer ? owner.writes : owner.reads, is_mapped))
      flow.mappings.push_back(mapping);
  }
  for (const PreciceConfiguration::Action& action : owner.actions)
    flow.is_changed_by_action |= action.target == flow.data;
}

/// Turns the data of one direction into flows.
class FlowFinder {
 public:
  FlowFinder(const PreciceConfiguration& configuration, const Role& role,
             const RoleChoices& choices, bool we_write)
      : configuration_(configuration),
        role_(role),
        we_write_(we_write),
        carries_load_(we_write == (role.region == Region::fluid)),
        chosen_(carries_load_ ? choices.load : choices.motion) {}

  /// Returns nothing if the data are not of the kind that goes this way.
  [[nodiscard]] std::optional<DataKind> kind_of(const Access& access, bool is_alone) const {
    if (!configuration_.data.at(access.data).is_vector) return std::nullopt;
    if (chosen_ && is_alone) return chosen_;
    const std::optional<DataKind> named = kind_by_name(access.data);
    if (!named || is_load(*named) != carries_load_) return std::nullopt;
    return *named == DataKind::velocity ? named : chosen_.value_or(*named);
  }

  [[noreturn]] void refuse_data(const Access& access) const {
    const std::string subject = fmt::format("{} {} {}", quote(role_.name),
                                            we_write_ ? "writes" : "reads", quote(access.data));
    if (!configuration_.data.at(access.data).is_vector)
      refuse("{}, which is a scalar; couple exchanges only the vectors of load and motion",
             subject);
    refuse(
        "{}, whose name is not that of a {}. If it is one, and the only data that go this way, "
        "give {}",
        subject, carries_load_ ? "load" : "displacement",
        carries_load_ ? "--load force or --load stress"
                      : "--motion displacement or --motion increment");
  }

  [[nodiscard]] DataFlow flow_of(const Access& access, DataKind kind) const {
    if (std::ranges::count(role_.meshes, access.mesh) == 0)
      refuse(
          "{} has direct access to the mesh {}, and couple needs a mesh of its own. In a copy of "
          "the configuration, give it one, and a mapping",
          quote(role_.name), quote(access.mesh));
    DataFlow flow{access.data, access.mesh, kind};
    add_mappings(flow, configuration_.participants.at(role_.name), we_write_, role_.scheme);
    add_mappings(flow, configuration_.participants.at(role_.partner), !we_write_, role_.scheme);
    if (we_write_ && flow.is_mapped_by("nearest-neighbor-gradient"))
      refuse(
          "the mapping of {} needs gradients, which couple does not write; choose another mapping",
          quote(flow.data));
    const Exchange& exchange =
        *std::ranges::find(role_.scheme.exchanges, flow.data, &Exchange::data);
    flow.is_initialised = exchange.is_initialised;
    constexpr int highest_degree = 10;
    if (exchange.has_substeps)
      flow.samples =
          std::clamp(configuration_.data.at(flow.data).waveform_degree, 1, highest_degree);
    return flow;
  }

 private:
  const PreciceConfiguration& configuration_;
  const Role& role_;
  bool we_write_;
  bool carries_load_;
  std::optional<DataKind> chosen_;
};

std::vector<DataFlow> flows_to_write(const FlowFinder& finder, const std::vector<Access>& writes) {
  std::vector<DataFlow> flows;
  for (const Access& access : writes) {
    const std::optional<DataKind> kind = finder.kind_of(access, writes.size() == 1);
    if (!kind) finder.refuse_data(access);
    if (const auto twin = std::ranges::find(flows, *kind, &DataFlow::kind); twin != flows.end())
      refuse(
          "{} on {} and {} on {} seem to be parts of one interface, and couple cannot tell which "
          "vertices belong to which; join them, or test one part",
          quote(twin->data), quote(twin->mesh), quote(access.data), quote(access.mesh));
    flows.push_back(finder.flow_of(access, *kind));
  }
  return flows;
}

/// Of several, the first load or displacement is measured.
DataFlow flow_to_read(const FlowFinder& finder, const std::vector<Access>& reads) {
  for (const Access& access : reads) {
    const std::optional<DataKind> kind = finder.kind_of(access, reads.size() == 1);
    if (kind && kind != DataKind::velocity) return finder.flow_of(access, *kind);
  }
  finder.refuse_data(reads[0]);
}

PreciceConfiguration::Connection connection_of(const Role& role,
                                               const PreciceConfiguration& configuration) {
  for (const PreciceConfiguration::Connection& connection : configuration.connections) {
    if (std::minmax(connection.acceptor, connection.connector) ==
        std::minmax(role.name, role.partner))
      return connection;
  }
  refuse("no <m2n:...> connects {} and {}", quote(role.name), quote(role.partner));
}

}  // namespace

bool DataFlow::is_mapped_by(std::string_view method) const {
  return std::ranges::count(mappings, method, &PreciceConfiguration::Mapping::method) > 0;
}

bool DataFlow::has_wrong_constraint() const {
  // An action may turn stresses into forces on their way.
  return !is_changed_by_action && std::ranges::any_of(mappings, [&](const auto& mapping) {
    return (mapping.constraint == "conservative") != (kind == DataKind::force);
  });
}

std::string DataFlow::describe_wrong_constraint() const {
  if (kind == DataKind::force)
    return fmt::format(
        "{} holds forces and has a consistent mapping, which changes their sum "
        "unless both meshes have the same vertices",
        data);
  return fmt::format(
      "{} holds no forces and has a conservative mapping, which changes the values "
      "unless both meshes have the same vertices",
      data);
}

Role::Role(const PreciceConfiguration& configuration, const RoleChoices& choices)
    : name(choices.participant) {
  std::vector<std::string> names;
  names.reserve(configuration.participants.size());
  for (const auto& entry : configuration.participants) names.push_back(entry.first);
  choose("participant", name, names);
  const Participant& own = configuration.participants.at(name);
  scheme = only_scheme_of(name, configuration);
  partner = scheme.participants[scheme.participants[0] == name ? 1 : 0];
  connection = connection_of(*this, configuration);
  meshes = own.provided_meshes;

  const std::vector<Access> writes = sent_to(partner, own.writes, scheme);
  const std::vector<Access> reads = sent_to(name, own.reads, scheme);
  if (writes.empty() || reads.empty())
    refuse("{} {} {}, and couple needs data in both directions", quote(name),
           writes.empty() ? "sends nothing to" : "reads nothing from", quote(partner));
  region = choices.region ? *choices.region : region_by_names(writes, reads);
  written = flows_to_write({configuration, *this, choices, true}, writes);
  read = flow_to_read({configuration, *this, choices, false}, reads);
  for (const Access& access : reads) {
    if (access.data != read.data || access.mesh != read.mesh)
      ignored.push_back(fmt::format("{} on {}", access.data, access.mesh));
  }
  dimensions = configuration.mesh_dimensions.at(read.mesh);
  for (const std::string& mesh : meshes) {
    if (configuration.mesh_dimensions.at(mesh) != dimensions)
      refuse("the meshes {} and {} differ in their dimensions", quote(mesh), quote(read.mesh));
  }
  for (const PreciceConfiguration::Action& action : own.actions) {
    if (action.kind == "python") python_modules.push_back(action.module + ".py");
  }
}

std::vector<DataFlow> Role::flows() const {
  std::vector<DataFlow> all{read};
  all.insert(all.end(), written.begin(), written.end());
  return all;
}

}  // namespace fsi_analytic
