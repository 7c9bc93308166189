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
    if (!runs[i].run) continue;  // A report of `couple` has no mesh of the solver's.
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
    const std::string found = fmt::format(
        "{}: the results end at {:.6g}, {} the case's time.end of {:.6g}; write that instant",
        run.name, run.to, run.to < end ? "before" : "after", end);
    if (may_have_ended) return Check{"up to the end", Verdict::inconclusive, found + " too"};
    return Check{"up to the end", Verdict::failed,
                 fmt::format("{}, or if this is meant, give {} {:.10g}", found,
                             run.from == run.to ? "--time" : "--to", run.to)};
  }
  return std::nullopt;
}

/// The fluid is measured where its nodes are, so its norms do not show whether they follow the
/// wall. This looks at a few instants of the finest run of a solver that has both regions.
std::optional<Check> check_interface(const Measurement& measured) {
  constexpr std::size_t instants = 4;
  constexpr double most_gap = 0.25;  // It is a share of the wall's motion, as for the controls.
  if (!measured.run) return std::nullopt;
  const Run& run = *measured.run;
  const Model& model = run.model();
  if (!model.interface_moves() || may_be_cut(run.options.domain, model) ||
      !run.is_deformed(Region::fluid) || !measured.report.has(Quantity::fluid_velocity) ||
      !measured.report.has(Quantity::solid_displacement) || !measured.report.failures.empty())
    return std::nullopt;
  std::vector<CountedStep> steps = measured.steps;
  std::erase_if(steps, [&](const CountedStep& step) {
    return step.series != run.quantities().at(Quantity::fluid_velocity).series;
  });
  double gap = 0;
  double motion = 0;
  for (std::size_t i = 1; i <= instants; ++i) {
    const CountedStep& step = steps[(steps.size() - 1) * i / instants];
    for (const Snapshot snapshot = run.read(step.series, step.step);
         const DiscreteFields& part : snapshot.parts) {
      const Boundary* interface = part.subdomain->boundary(Place::interface);
      if (part.subdomain->support != Support::fluid || interface == nullptr) continue;
      for (const Side& side : interface->sides) {
        for (const Index node : part.subdomain->mesh.corners(side.cell)) {
          if (!std::ranges::binary_search(interface->nodes, node)) continue;
          const Vec3& point = part.points[node];
          const double wall =
              model.family->cross_section(model.placement.axial(point), part.time).inner;
          gap = std::max(gap, std::abs(model.placement.distance(point) - wall));
          motion = std::max(motion, std::abs(wall - model.parameters.geometry.inner));
        }
      }
    }
  }
  constexpr double printed_digits = 1e-5;
  if (gap <= most_gap * motion + printed_digits * model.parameters.geometry.inner)
    return std::nullopt;
  return Check{"the motion of the fluid's mesh", Verdict::failed,
               fmt::format("{}: the fluid's mesh does not follow the wall: its interface is up to "
                           "{:.2g} from the wall, which has moved by {:.2g}",
                           measured.report.name, gap, motion)};
}

}  // namespace

void require_finer_meshes(const std::vector<ErrorReport>& runs) {
  for (std::size_t i = 1; i < runs.size(); ++i) {
    const auto is_refined = [&](const auto& entry) {
      return runs[i - 1].has(entry.first) &&
             !same_level(entry.second.h, runs[i - 1].errors.at(entry.first).h);
    };
    if (std::ranges::none_of(runs[i].errors, is_refined))
      throw FailedCheck(
          fmt::format("the cells of {} are as large as those of {}; have the solver take {{mesh}}, "
                      "or {{refine}} for a mesh of its own",
                      runs[i].name, runs[i - 1].name));
  }
}

std::vector<Check> check_scope(const Verification& study, const std::vector<Measurement>& runs) {
  std::vector<Check> checks;
  for (const std::optional<Check>& check :
       {check_mesh(study, runs), check_end(study), check_interface(runs.back())}) {
    if (check) checks.push_back(*check);
  }
  return checks;
}

}  // namespace fsi_analytic
