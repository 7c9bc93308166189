#include "evaluate/evaluation.hpp"

#include "evaluate/node_tables.hpp"
#include "formats/checksum.hpp"
#include "formats/number_text.hpp"
#include "output/series_writer.hpp"
#include "output/xdmf_series.hpp"
#include "solution/parameters.hpp"
#include "support/names.hpp"

namespace fsi_analytic {
namespace {

/// Changes with anything that would change a file.
std::string fingerprint(const Case& description, const Domain& domain, const EvalOptions& options) {
  std::uint32_t settings = checksum(to_json(description) + FSI_ANALYTIC_VERSION);
  settings = checksum(bytes_of(options.fields), settings);
  settings =
      checksum(bytes_of(std::array{slot(options.conventions.frame),
                                   slot(options.conventions.stress_form), slot(options.encoding)}),
               settings);
  if (options.format == SeriesFormat::xdmf) settings = checksum("xdmf", settings);
  std::string text = fmt::format("{:08x}", settings);
  for (const RegionMesh& part : domain.regions) {
    std::uint32_t sum = checksum(name(part.region));
    for (const auto bytes : {bytes_of(part.mesh.points), bytes_of(part.mesh.node_ids),
                             bytes_of(part.mesh.types), bytes_of(part.mesh.connectivity)})
      sum = checksum(bytes, sum);
    for (const Boundary& boundary : part.boundaries) sum = checksum(bytes_of(boundary.nodes), sum);
    text += fmt::format("{:08x}", sum);
  }
  return text;
}

std::vector<FieldSource> exact_fields(const RegionSolution& solution, const Mesh& mesh,
                                      const std::vector<Field>& fields, double time) {
  std::vector<FieldSource> sources;
  for (const Field field : fields) {
    const auto fill = [solution, &mesh, field, time](std::size_t first, std::span<double> values) {
      solution.evaluate(field,
                        std::span(mesh.points).subspan(first, values.size() / components(field)),
                        time, values);
    };
    sources.push_back({field_names()[slot(field)], components(field), fill});
  }
  return sources;
}

void add_tables(std::vector<PlannedFile>& files, const RegionMesh& part, const Solution& solution,
                const std::vector<double>& times, const EvalOptions& options) {
  const RegionSolution exact = solution.region(part.region, options.conventions);
  if (options.kinds.contains(OutputKind::initial)) {
    files.push_back({fmt::format("initial/{}.csv", name(part.region)),
                     text_bytes(7 * part.mesh.points.size()), [exact, &part, &times](Sink& file) {
                       write_initial_table(file, part.mesh, exact, times.front());
                     }});
  }
  if (!options.kinds.contains(OutputKind::traction)) return;
  for (const Boundary& boundary : part.boundaries) {
    const auto fill = [exact, &solution, &part, &boundary, &times, &options](Sink& file) {
      write_boundary_table(file, part.mesh, boundary, solution.model(), exact,
                           options.conventions.frame, times);
    };
    files.push_back({fmt::format("traction/{}.csv", boundary.name()),
                     text_bytes(12 * boundary.nodes.size() * times.size()), fill});
  }
}

SeriesPart exact_series(const RegionMesh& part, const Solution& solution,
                        const std::vector<double>& times, const EvalOptions& options) {
  const auto content = [&](std::size_t step) {
    const RegionSolution exact = solution.region(part.region, options.conventions);
    return StepContent{exact_fields(exact, part.mesh, options.fields, times[step])};
  };
  return {std::string(name(part.region)), steps_from(0, times), times.size(), &part.mesh, content};
}

FileCounts counts_of(const OutputFolder& folder) {
  return {folder.planned() - folder.kept(), folder.kept()};
}

FileCounts write_as_xdmf(OutputPlan plan, const XdmfSeries& series, std::vector<PlannedFile> files,
                         Ranks& ranks, const Progress& progress) {
  std::ranges::move(series.data_files(), std::back_inserter(files));
  const PlannedFile index = series.index();
  plan.add(files);
  plan.add({index});
  OutputFolder folder(std::move(plan), ranks);
  folder.write_all(files, progress);
  folder.write_all({index}, {});
  folder.finish();
  return counts_of(folder);
}

}  // namespace

void add_body_force(std::vector<Field>& fields, const Parameters& parameters) {
  if (has_body_force(parameters) && std::ranges::count(fields, Field::body_force) == 0)
    fields.push_back(Field::body_force);
}

FileCounts write_evaluation(const Case& description, const Solution& solution, const Domain& domain,
                            const EvalOptions& options, Ranks& ranks, const Progress& progress) {
  std::vector<PlannedFile> tables;
  std::vector<SeriesPart> parts;
  std::vector<int> tags;
  for (const RegionMesh& part : domain.regions) {
    tags.push_back(part.region == Region::fluid ? 1 : 2);
    add_tables(tables, part, solution, description.times, options);
    if (options.kinds.contains(OutputKind::vtu))
      parts.push_back(exact_series(part, solution, description.times, options));
  }
  OutputPlan plan{.writer = "eval",
                  .folder = options.folder,
                  .texts = {{"case.json", to_json(description)}},
                  .inputs = options.inputs,
                  .fingerprint = fingerprint(description, domain, options),
                  .resume = options.resume};
  if (options.format == SeriesFormat::xdmf && !parts.empty())
    return write_as_xdmf(std::move(plan), XdmfSeries("solution", std::move(parts), tags),
                         std::move(tables), ranks, progress);
  SeriesWriter writer(std::move(plan), index_name(options.format), std::move(parts),
                      options.encoding, ranks, std::move(tables));
  writer.write_all(progress);
  return counts_of(writer.folder());
}

}  // namespace fsi_analytic
