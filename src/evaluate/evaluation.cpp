#include "evaluate/evaluation.hpp"

#include "evaluate/node_tables.hpp"
#include "io/checksum.hpp"
#include "io/numbers.hpp"
#include "io/vtu_writer.hpp"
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

/// The files of a run, and how to write each.
class Evaluation {
 public:
  Evaluation(const Case& description, const Solution& solution, const EvalOptions& options)
      : times_(description.times), solution_(solution), options_(options) {}

  void add_tables(const RegionMesh& part) {
    if (options_.kinds.contains(OutputKind::initial)) {
      files.push_back({fmt::format("initial/{}.csv", name(part.region)),
                       text_bytes(7 * part.mesh.points.size()), [this, &part](AtomicFile& file) {
                         write_initial_table(file, part.mesh, exact(part), times_.front());
                       }});
    }
    if (!options_.kinds.contains(OutputKind::traction)) return;
    for (const Boundary& boundary : part.boundaries) {
      files.push_back({fmt::format("traction/{}.csv", boundary.name()),
                       text_bytes(12 * boundary.nodes.size() * times_.size()),
                       [this, &part, &boundary](AtomicFile& file) {
                         write_boundary_table(file, part.mesh, boundary,
                                              solution_.model().placement, exact(part), times_);
                       }});
    }
  }

  void add_series(const Domain& domain) {
    std::vector<double> sizes;
    sizes.reserve(domain.regions.size());
    for (const RegionMesh& part : domain.regions) {
      sizes.push_back(writers_.emplace_back(part.mesh, options_.encoding)
                          .estimate(fields(part, times_.size() / 3)));
    }
    for (std::size_t step = 0; step < times_.size(); ++step) {
      for (std::size_t i = 0; i < domain.regions.size(); ++i) {
        const RegionMesh& part = domain.regions[i];
        const std::string region(name(part.region));
        index.push_back(
            {times_[step], static_cast<int>(i), region, step_file(region, step, times_.size())});
        files.push_back({index.back().file, sizes[i], [this, &part, i, step](AtomicFile& file) {
                           writers_[i].write(file, fields(part, step), times_[step]);
                         }});
      }
    }
  }

  std::vector<PlannedFile> files;
  std::vector<PvdEntry> index;

 private:
  [[nodiscard]] RegionSolution exact(const RegionMesh& part) const {
    return solution_.region(part.region, options_.conventions);
  }
  [[nodiscard]] std::vector<FieldSource> fields(const RegionMesh& part, std::size_t step) const {
    return exact_fields(exact(part), part.mesh, options_.fields, times_[step]);
  }

  const std::vector<double>& times_;
  const Solution& solution_;
  const EvalOptions& options_;
  std::vector<VtuWriter> writers_;
};

}  // namespace

FileCounts write_evaluation(const Case& description, const Solution& solution, const Domain& domain,
                            const EvalOptions& options, Ranks& ranks, const Progress& progress) {
  const std::string index_name = "solution.pvd";
  Evaluation evaluation(description, solution, options);
  // The tables come first, since each is a long task for one thread.
  for (const RegionMesh& part : domain.regions) evaluation.add_tables(part);
  if (options.kinds.contains(OutputKind::vtu)) evaluation.add_series(domain);

  OutputPlan plan{.writer = "eval",
                  .folder = options.folder,
                  .texts = {{"case.json", to_json(description)}},
                  .inputs = options.inputs,
                  .fingerprint = fingerprint(description, domain, options),
                  .resume = options.resume};
  plan.add(evaluation.files);
  if (!evaluation.index.empty())
    plan.files[index_name] = 100 * static_cast<double>(evaluation.index.size());
  const std::size_t total = plan.files.size() + plan.texts.size();
  OutputFolder folder(std::move(plan), ranks);
  folder.write_all(evaluation.files, progress);
  if (ranks.rank() == 0 && !evaluation.index.empty() && !folder.has(index_name)) {
    folder.write(index_name, [&](AtomicFile& file) { write_pvd(file, evaluation.index); });
  }
  folder.finish();
  return {total - folder.kept(), folder.kept()};
}

}  // namespace fsi_analytic
