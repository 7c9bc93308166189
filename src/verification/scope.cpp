#include "verification/scope.hpp"

#include "support/same_time.hpp"

namespace fsi_analytic {
namespace {

/// The volume of a mesh that is deformed, or that has facets of its own, is known to this share.
constexpr double unknown_shape = 0.1;

/// Whether a region's cells reach from end to end, and across all of it.
bool spans_region(const Run& run, Quantity quantity) {
  const Model& model = run.model();
  const Support support = traits(quantity).support;
  Range along;
  Range across;
  for (const Subdomain& subdomain :
       run.series()[run.quantities().at(quantity).series].mesh->subdomains) {
    for (const Vec3& point : subdomain.mesh.points) {
      if (subdomain.support != support) break;
      along.add(model.placement.axial(point));
      across.add(model.placement.distance(point));
    }
  }
  const Geometry& geometry = model.parameters.geometry;
  const double reach = support == Support::solid ? geometry.outer : geometry.inner;
  // The axis may pass through the cells of the fluid, so its nodes need not come near it.
  const double width =
      support == Support::solid ? geometry.outer - geometry.inner : geometry.inner / 2;
  return along.width() > (1 - unknown_shape) * geometry.length &&
         across.high > (1 - unknown_shape) * reach &&
         (support == Support::interface || across.width() > (1 - unknown_shape) * width);
}

/// Whether a share of the domain is one that symmetry makes as good as the whole.
bool is_symmetric_part(double share, const Model& model) {
  const auto is_near = [&](double part) { return std::abs(share / part - 1) < unknown_shape; };
  return is_near(1) || is_near(0.5) || (model.placement.tube && share < 0.25 * (1 + unknown_shape));
}

/// Returns what is missing of the given mesh, or an empty text.
std::string gap_in(const Measurement& measured, Quantity quantity, const GivenMesh& given) {
  constexpr double printed_digits = 1e-4;  // Coordinates with six digits change a volume by less.
  const Run& run = *measured.run;
  const QuantityErrors& errors = measured.report.errors.at(quantity);
  const Region region = traits(quantity).region();
  const bool has_known_shape =
      given.is_used && run.options.frames[slot(region)] == Frame::reference;
  const double least =
      given.share * (1 - given.facet_loss - (has_known_shape ? printed_digits : unknown_shape));
  const bool is_enough =
      errors.covered >= least || (!given.is_used && is_symmetric_part(errors.covered, run.model()));
  if (!is_enough || !spans_region(run, quantity))
    return fmt::format("covers only {:.4g}% of the mesh", 100 * errors.covered / given.share);
  // A solver may split our cells, or join them for its pressure. But nearly as many are the same.
  const std::size_t cells = given.cells[slot(region)];
  if (given.is_used && traits(quantity).support != Support::interface && errors.cells < cells &&
      2 * errors.cells > cells)
    return fmt::format("has only {} of the {} cells of the mesh", errors.cells, cells);
  return "";
}

std::optional<Check> check_mesh(const Verification& study, const std::vector<Measurement>& runs) {
  const std::vector<GivenMesh>& meshes = study.options.assignment->meshes;
  for (std::size_t i = 0; i < meshes.size(); ++i) {
    for (const auto& [quantity, errors] : runs[i].report.errors) {
      if (!study.all_have(quantity) || !runs[i].report.failures.empty()) continue;
      const std::string gap = gap_in(runs[i], quantity, meshes[i]);
      if (gap.empty()) continue;
      return Check{"the whole mesh", Verdict::failed,
                   fmt::format("{}: {} {} that study gave; write all of it, from every rank. For a "
                               "solver that uses symmetry, give --part",
                               runs[i].report.name, traits(quantity).name, gap)};
    }
  }
  return std::nullopt;
}

std::optional<Check> check_end(const Verification& study) {
  const double end = study.loaded.description.times.back();
  const bool is_steady = study.loaded.model().family->highest_harmonic() == 0;
  for (const ErrorReport& run : study.runs) {
    const bool has_stepped = !same_time(run.to, study.loaded.description.times.front(), no_value);
    if (run.options.times.to || run.options.times.time || same_time(run.to, end, run.dt) ||
        (is_steady && has_stepped))
      continue;
    // A solver that writes every few steps may have reached the end, and not written it.
    const bool may_have_ended =
        run.to < end && run.to + run.spacing > end && !same_time(run.to + run.spacing, end, run.dt);
    return Check{"up to the end", may_have_ended ? Verdict::inconclusive : Verdict::failed,
                 fmt::format("{}: the results end at {:.6g}, {} the case's time.end of {:.6g}; "
                             "write that instant, or if this is meant, give {} {:.10g}",
                             run.name, run.to, run.to < end ? "before" : "after", end,
                             run.from == run.to ? "--time" : "--to", run.to)};
  }
  return std::nullopt;
}

}  // namespace

std::vector<Check> check_scope(const Verification& study, const std::vector<Measurement>& runs) {
  std::vector<Check> checks;
  for (const std::optional<Check>& check : {check_mesh(study, runs), check_end(study)}) {
    if (check) checks.push_back(*check);
  }
  return checks;
}

}  // namespace fsi_analytic
