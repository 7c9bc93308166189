#include "run/array_run.hpp"

namespace fsi_analytic {

ArrayRun::ArrayRun(std::string run_name, LoadedCase solved, const Mesh& mesh,
                   ErrorOptions measuring)
    : Run(std::move(run_name), std::move(solved), std::move(measuring)),
      series_{{.name = name,
               .mesh = std::make_shared<RunMesh>(make_run_mesh({mesh}, model(), options.domain))}} {
}

void ArrayRun::add_step(double time, std::vector<FieldValues> fields) {
  series_[0].times.push_back(time);
  ++series_[0].steps;
  Mesh& arrays = steps_.emplace_back();
  for (FieldValues& field : fields) {
    const QuantityTraits& kind = traits(field.quantity);
    quantities_[field.quantity] = {
        0, name, kind.support, kind.name, field.on_cells, kind.components, {{kind.name}}};
    (field.on_cells ? arrays.cell_data : arrays.point_data)
        .push_back({kind.name, kind.components, std::move(field.values)});
  }
}

Snapshot ArrayRun::read(std::size_t series, std::size_t step) const {
  Snapshot snapshot{series_[series].times[step], name, series_[series].mesh};
  for (const auto& [quantity, source] : quantities_) {
    if (!source.is_in(steps_[step])) snapshot.missing.push_back(quantity);
  }
  for (const Subdomain& subdomain : snapshot.mesh->subdomains) {
    DiscreteFields part(subdomain, snapshot.time + options.shift.with_step(time_step), options,
                        name);
    part.points = subdomain.mesh.points;
    for (const auto& [quantity, source] : quantities_) {
      if (!source.is_on(subdomain, steps_[step])) continue;
      FieldValues field = source.gather(quantity, subdomain, steps_[step]);
      if (quantity != Quantity::mesh_displacement) {
        part.fields.push_back(std::move(field));
        continue;
      }
      part.move_nodes(field.values, 1);
      part.conventions.frame = Frame::current;
    }
    if (!part.fields.empty()) snapshot.parts.push_back(std::move(part));
  }
  return snapshot;
}

}  // namespace fsi_analytic
