#include "report/case_facts.hpp"

#include <fmt/ranges.h>

#include "support/text.hpp"

namespace fsi_analytic {

Table scales_table(const CaseScales& scales, const Parameters& parameters) {
  const auto five = [](double value) { return short_number(value, 5); };
  std::vector<std::string> periods(scales.resonant_periods.size());
  std::ranges::transform(scales.resonant_periods, periods.begin(), five);
  const std::string damping =
      parameters.fluid.transient ? "of the wall alone; the fluid damps it" : "undamped";
  const std::string section =
      parameters.dimension == 2 ? "whole channel, per unit depth" : "whole tube";
  Table table{
      {},
      {{"Womersley number", short_number(scales.womersley),
        parameters.fluid.transient ? "" : "the fluid has no inertia"},
       {"Reynolds number", five(scales.reynolds), "from the peak velocity and the full width"},
       {"Peak velocity", five(scales.peaks.velocity), "of the fluid"},
       {"Peak displacement", five(scales.peaks.displacement), "of the solid"},
       {"Peak shear strain", five(scales.peaks.shear_strain), "of the solid"},
       {"Peak strain", five(scales.peaks.strain), "the norm of the solid's displacement gradient"},
       {"Peak wall shear stress", five(scales.peaks.wall_shear_stress), "on the interface"},
       {"Peak flow rate", five(scales.peaks.flow_rate), section},
       {"Mean flow rate", five(scales.peaks.mean_flow_rate),
        parameters.peristaltic ? "what the wall pumps" : ""},
       {"Boundary layer thickness", five(scales.boundary_layer), ""},
       {"Wavelength in the solid", five(scales.wavelength), ""},
       {"Nearest resonant periods", periods.empty() ? "-" : join(periods),
        periods.empty() ? "" : damping},
       {"Cell size in the fluid", short_number(scales.cell_sizes[0], 2),
        "across the flow, for quadratic cells; a quarter for linear"},
       {"Cell size in the solid", short_number(scales.cell_sizes[1], 2), "likewise"},
       {"Cell size along the axis", short_number(scales.axial_cell_size, 2),
        std::isnan(scales.axial_cell_size) ? "any" : "likewise"},
       {"Mesh", fmt::format("{}", fmt::join(scales.divisions, ",")),
        "as --divisions of mesh or solve, with --order 2"},
       {"Time step", short_number(scales.time_step, 3),
        "for second order; an eighth for first order"}},
      "lrl"};
  if (const auto& wave = scales.wave) {
    table.rows.insert(table.rows.begin(),
                      {{"Wave speed", five(wave->speed), ""},
                       {"Wavelength along the axis", five(wave->wavelength), ""},
                       {"Damping", five(wave->damping), "the fields fall as exp(-damping z)"},
                       {"Added mass over wall mass", short_number(wave->added_mass, 3),
                        "above 1, partitioned schemes struggle"},
                       {"Nonlinear terms", short_number(wave->nonlinear, 2),
                        "relative; a floor for a nonlinear solver's error"}});
  }
  if (scales.accuracy)
    table.rows.push_back({"Accuracy", short_number(*scales.accuracy, 1),
                          "of each field's peak, or better: the last two grids' difference"});
  return table;
}

Json to_json(const CaseScales& scales) {
  Json json{{"womersley", scales.womersley},
            {"reynolds", scales.reynolds},
            {"peak_velocity", scales.peaks.velocity},
            {"peak_displacement", scales.peaks.displacement},
            {"peak_shear_strain", scales.peaks.shear_strain},
            {"peak_wall_shear_stress", scales.peaks.wall_shear_stress},
            {"peak_flow_rate", scales.peaks.flow_rate},
            {"mean_flow_rate", scales.peaks.mean_flow_rate},
            {"boundary_layer_thickness", scales.boundary_layer},
            {"solid_wavelength", scales.wavelength},
            {"resonant_periods", scales.resonant_periods},
            {"fluid_cell_size", scales.cell_sizes[0]},
            {"solid_cell_size", scales.cell_sizes[1]},
            {"time_step", scales.time_step},
            {"peak_strain", scales.peaks.strain},
            {"axial_cell_size", scales.axial_cell_size},
            {"divisions", scales.divisions}};
  if (const auto& wave = scales.wave) {
    json["wave"] = {{"speed", wave->speed},
                    {"wavelength", wave->wavelength},
                    {"damping", wave->damping},
                    {"added_mass_ratio", wave->added_mass},
                    {"nonlinear_terms", wave->nonlinear}};
  }
  if (scales.accuracy) json["accuracy"] = *scales.accuracy;
  return json;
}

}  // namespace fsi_analytic
