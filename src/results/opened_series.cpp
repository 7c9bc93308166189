#include "results/opened_series.hpp"

#include "formats/checksum.hpp"
#include "results/components.hpp"
#include "results/steps_in_arrays.hpp"
#include "support/same_time.hpp"

namespace fsi_analytic {
namespace {

/// A checksum of the cells, of their ghost flags, and of the array that gives their regions.
std::uint32_t topology_of(const std::vector<Mesh>& blocks, const RegionChoice& regions) {
  std::uint32_t sum = 0;
  for (const Mesh& mesh : blocks) {
    const std::array counts{mesh.points.size(), mesh.types.size()};
    for (const auto bytes : {bytes_of(counts), bytes_of(mesh.types), bytes_of(mesh.connectivity)})
      sum = checksum(bytes, sum);
    for (const std::string& name : {regions.array, std::string(ghost_array)}) {
      if (const DataArray* tags = find_array(mesh.cell_data, name))
        sum = checksum(bytes_of(tags->values), sum);
    }
  }
  return sum;
}

/// The first step after the initial state that the options let count, as far as the times tell.
std::size_t step_to_survey(const std::vector<double>& times, const TimeOptions& options) {
  const auto is_too_early = [&](double time) {
    const double spacing = times[1] - times[0];
    if (options.time) return time < *options.time && !same_time(time, *options.time, spacing);
    return options.from && (time < *options.from || same_time(time, *options.from, spacing));
  };
  return std::max<std::ptrdiff_t>(1, std::ranges::find_if_not(times, is_too_early) - times.begin());
}

bool has_svmultiphysics_arrays(const Mesh& block) {
  const auto has = [&](std::string_view array) {
    return find_array(block.point_data, array) != nullptr;
  };
  const bool has_domains = has("Domain_ID") || find_array(block.cell_data, "Domain_ID") != nullptr;
  // With the alias FS_Displacement in its input, its Displacement is that of the mesh after all.
  return has_domains && has("Velocity") && has("Displacement") && !has("FS_Displacement");
}

}  // namespace

OpenedSeries::OpenedSeries(FileSeries files, const Run& run, KnownMeshes& known_meshes,
                           Warnings& warnings)
    : files_(std::move(files)), run_(&run), known_meshes_(&known_meshes) {
  Dataset first = load(0);
  if (split_steps_in_arrays(files_, first)) first = load(0);
  timeline_.emplace(files_, first.time, run.loaded.description.times, run.options.times, warnings);
  conventions_ = first.conventions;
  conventions_.has_free_pressure |= files_.has_free_pressure;
  first_files_ = first.sources;
  is_from_svmultiphysics_ = std::ranges::any_of(first.blocks, has_svmultiphysics_arrays);
  Warnings given_when_measured;
  const double time = time_of(0, first, given_when_measured);
  samples_.emplace_back(time, std::move(first));
  if (files_.steps.size() > 1) sample_later_step();
}

void OpenedSeries::sample_later_step() {
  const std::vector<double>& times = timeline_->known_times();
  if (!times.empty()) spacing_ = times[1] - times[0];
  const std::size_t step =
      std::min(step_to_survey(times, run_->options.times), files_.steps.size() - 1);
  try {
    Dataset later = load(step);
    Warnings given_when_measured;
    const double time = time_of(step, later, given_when_measured);
    if (times.empty()) spacing_ = time - samples_[0].first;
    find_moving_nodes(samples_[0].second, later);
    samples_.emplace_back(time, std::move(later));
    surveyed_step_ = step;
  } catch (const std::runtime_error&) {
    return;  // The step's damage is reported if the step is measured.
  }
}

void OpenedSeries::find_moving_nodes(const Dataset& first, const Dataset& later) {
  // An array of regions that changes does not stop a node from being followed.
  if (topology_of(first.blocks, {}) != topology_of(later.blocks, {})) return;
  for (std::size_t block = 0; block < first.blocks.size(); ++block) {
    first_node_of_block_.push_back(has_moved_.size());
    std::ranges::transform(first.blocks[block].points, later.blocks[block].points,
                           std::back_inserter(has_moved_), std::not_equal_to());
  }
}

void OpenedSeries::survey(std::size_t number, Warnings& warnings) {
  number_ = number;
  const auto samples = std::exchange(samples_, {});
  first_mesh_ = mesh_of(samples[0].second, samples[0].first);
  add_to(warnings, first_mesh_->warnings);
  arrays_by_subdomain_.resize(first_mesh_->subdomains.size());
  add_arrays(*first_mesh_, samples[0].second);
  try {
    for (const auto& [time, later] : std::span(samples).subspan(1))
      add_arrays(*mesh_of(later, time), later);
  } catch (const std::runtime_error&) {
    return;  // A mesh that does not fit is reported if its step is measured.
  }
}

std::optional<bool> OpenedSeries::moves(Support support) const {
  std::optional<bool> answer;
  for (const Subdomain& subdomain : first_mesh_->subdomains) {
    if (subdomain.support != support || has_moved_.empty()) continue;
    answer = answer.value_or(false);
    for (Index node = 0; node < std::ssize(subdomain.source_nodes) && !*answer; ++node) {
      answer = has_moved_[first_node_of_block_[subdomain.block] + subdomain.source_nodes[node]];
    }
  }
  return answer;
}

RunSeries OpenedSeries::summary() const {
  return {files_.name, files_.steps.size(),   timeline_->known_times(),
          first_mesh_, timeline_->describe(), timeline_->counted_from()};
}

std::vector<std::string> OpenedSeries::files() const {
  std::vector<std::string> all(first_files_.begin(), first_files_.end());
  all.insert(all.end(), files_.indexes.begin(), files_.indexes.end());
  for (const StoredStep& step : files_.steps)
    all.insert(all.end(), step.files.begin(), step.files.end());
  return all;
}

Dataset OpenedSeries::load(std::size_t step) const {
  Dataset dataset = read_result(files_.steps[step], *known_meshes_);
  const double scale = run_->options.domain.scale;
  for (Mesh& block : dataset.blocks) {
    if (scale != 1) scale_points(block.points, scale);
  }
  return dataset;
}

/// This is a bisection, which must read the steps that it tries if only they state their times.
std::optional<Dataset> OpenedSeries::load_at(double time, std::size_t likely_step) const {
  const std::vector<double>& times = timeline_->known_times();
  const double spacing = times.size() > 1 ? times[1] - times[0] : std::nan("");
  std::size_t first = 0;
  std::size_t end = files_.steps.size();
  for (std::size_t i = std::min(likely_step, end - 1); first < end; i = (first + end) / 2) {
    Dataset dataset = times.empty() ? load(i) : Dataset{};
    Warnings ignored;
    const double found = time_of(i, dataset, ignored);
    if (same_time(found, time, spacing)) return times.empty() ? std::move(dataset) : load(i);
    if (found < time) {
      first = i + 1;
    } else {
      end = i;
    }
  }
  return std::nullopt;
}

double OpenedSeries::time_of(std::size_t step, const Dataset& dataset, Warnings& warnings) const {
  return concerning(label(step), [&] { return timeline_->time_of(step, dataset.time, warnings); });
}

bool OpenedSeries::has_first_mesh(const Dataset& dataset) const {
  return topology_of(dataset.blocks, run_->options.domain.regions) == first_mesh_->topology;
}

std::shared_ptr<const RunMesh> OpenedSeries::mesh_of(const Dataset& dataset, double time) const {
  if (first_mesh_ && has_first_mesh(dataset)) return first_mesh_;
  DomainOptions options = run_->options.domain;
  // Beside a fluid that is deformed, a wall whose nodes stay has the undeformed outline.
  const bool stays = !has_moved_.empty() && !has_moving_nodes();
  if (stays && run_->options.frames[slot(Region::solid)] == Frame::reference &&
      run_->model().interface_moves() && !may_be_cut(options, run_->model()))
    options.frame = Frame::reference;
  options.time = time + run_->options.shift.with_step(run_->time_step);
  RunMesh mesh = make_run_mesh(dataset.blocks, run_->model(), options);
  mesh.topology = topology_of(dataset.blocks, options.regions);
  return std::make_shared<const RunMesh>(std::move(mesh));
}

std::vector<Source> OpenedSeries::list_arrays(const RunMesh& mesh, const Dataset& dataset) const {
  std::map<Source, bool> on_sides;
  for (const Subdomain& subdomain : mesh.subdomains) {
    const Mesh& block = dataset.blocks[subdomain.block];
    for (const bool on_cells : {false, true}) {
      for (const DataArray& array : on_cells ? block.cell_data : block.point_data) {
        const Source source{number_,  files_.name,      subdomain.support, array.name,
                            on_cells, array.components, {{array.name}}};
        if (!array.integral && !array.name.empty() && source.is_on(subdomain, block))
          on_sides[source] |= subdomain.source_cells.empty();
      }
    }
  }
  std::vector<Source> sources;
  sources.reserve(on_sides.size());
  for (const auto& [source, of_volume] : on_sides)
    sources.emplace_back(source).on_sides = of_volume;
  return sources;
}

void OpenedSeries::add_arrays(const RunMesh& mesh, const Dataset& dataset) {
  for (const Source& source : list_arrays(mesh, dataset)) {
    if (!source.is_within(arrays_)) arrays_.push_back(source);
    if (&mesh != first_mesh_.get()) continue;
    for (std::size_t i = 0; i < mesh.subdomains.size(); ++i) {
      const Subdomain& subdomain = mesh.subdomains[i];
      if (source.is_on(subdomain, dataset.blocks[subdomain.block]) && !has_on(i, source))
        arrays_by_subdomain_[i].push_back(source);
    }
  }
}

std::vector<Source> OpenedSeries::new_arrays(const RunMesh& mesh, const Dataset& dataset) const {
  std::vector<Source> found = list_arrays(mesh, dataset);
  std::erase_if(found, [&](const Source& source) { return source.is_within(arrays_); });
  std::ranges::move(join_components(found), std::back_inserter(found));
  return found;
}

}  // namespace fsi_analytic
