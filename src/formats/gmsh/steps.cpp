#include "formats/gmsh/steps.hpp"

#include <memory>
#include <set>

#include "formats/gmsh/reader.hpp"
#include "formats/restarts.hpp"
#include "support/encoding.hpp"
#include "support/text.hpp"

namespace fsi_analytic {
namespace {

/// Positions in GmshFile::fields.
using FieldList = std::vector<std::size_t>;

struct GmshStep {
  std::optional<double> time;
  std::int64_t index = 0;
  FieldList fields;
};

bool holds_whole_numbers(const GmshField& field) {
  return std::ranges::none_of(field.array.values,
                              [](double value) { return std::abs(value - std::round(value)) > 0; });
}

std::vector<FieldList> fields_by_name(const std::vector<GmshField>& fields) {
  std::map<std::pair<std::string, bool>, FieldList> by_name;
  for (std::size_t i = 0; i < fields.size(); ++i)
    by_name[{fields[i].array.name, fields[i].on_cells}].push_back(i);
  std::vector<FieldList> lists;
  lists.reserve(by_name.size());
  for (auto& [name, list] : by_name) lists.push_back(std::move(list));
  return lists;
}

/// Between two times of one field; NaN if no field has two.
double shortest_step(const std::vector<GmshField>& fields, const std::vector<FieldList>& by_name) {
  double shortest = std::nan("");
  for (const FieldList& list : by_name) {
    std::set<double> times;
    for (const std::size_t i : list) times.insert(fields[i].time.value_or(0));
    for (auto a = times.begin(), b = std::next(a); b != times.end(); ++a, ++b) {
      if (!same_time(*a, *b, 0)) shortest = std::fmin(shortest, *b - *a);
    }
  }
  return shortest;
}

/// Removes from the fields of one name those that a restart has abandoned.
FieldList without_abandoned(FieldList list, const GmshFile& content, const Path& file,
                            Warnings& warnings) {
  const auto time_of = [&](std::size_t i) { return content.fields[i].time.value_or(0); };
  // Several sections of one field are its partitions, unless they overwrite it, as a restart does.
  const bool overwritten =
      std::ranges::any_of(list, [&](std::size_t i) { return content.fields[i].overwritten; });
  std::vector<ListedTime> times;
  for (const std::size_t i : overwritten ? content.sections : list) {
    if (std::ranges::binary_search(list, i))
      times.push_back({time_of(i), std::to_string(content.fields[i].step)});
  }
  const std::set<double> abandoned = abandoned_times(times, file.string(), warnings);
  std::erase_if(list, [&](std::size_t i) { return abandoned.contains(time_of(i)); });
  return list;
}

std::vector<GmshStep> sort_into_steps(const GmshFile& content, const Path& file,
                                      Warnings& warnings) {
  const std::vector<GmshField>& fields = content.fields;
  const std::vector<FieldList> by_name = fields_by_name(fields);
  const bool is_series = by_name.size() < fields.size();
  FieldList constant;
  FieldList varying;
  for (const FieldList& list : by_name) {
    const GmshField& first = fields[list[0]];
    const bool is_tag = list.size() == 1 && holds_whole_numbers(first);
    const bool is_constant = is_tag || (list.size() == 1 && is_series);
    std::ranges::copy(without_abandoned(list, content, file, warnings),
                      std::back_inserter(is_constant ? constant : varying));
    if (is_constant && !is_tag)
      warnings.push_back(fmt::format("{}: {} stands only once, and is taken for every step",
                                     file.string(), quote(first.array.name)));
  }
  if (varying.empty()) std::swap(constant, varying);

  const double step = shortest_step(fields, by_name);
  const bool by_index = is_series && std::isnan(step);
  const auto place = [&](std::size_t i) {
    return by_index ? static_cast<double>(fields[i].step) : fields[i].time.value_or(0);
  };
  std::ranges::stable_sort(varying, {}, place);
  std::vector<GmshStep> steps;
  for (const std::size_t i : varying) {
    if (steps.empty() ||
        !same_time(place(steps.back().fields.back()), place(i), by_index ? 0 : step))
      steps.push_back({by_index ? std::nullopt : fields[i].time, fields[i].step, constant});
    steps.back().fields.push_back(i);
  }
  if (steps.empty()) steps.emplace_back();
  return steps;
}

/// Where a restarted run has written a field again, the later one counts.
Dataset dataset_at(const GmshFile& content, const GmshStep& step, Mesh mesh) {
  for (const std::size_t i : step.fields) {
    const GmshField& field = content.fields[i];
    auto& arrays = field.on_cells ? mesh.cell_data : mesh.point_data;
    std::erase_if(arrays, [&](const DataArray& other) { return other.name == field.array.name; });
    arrays.push_back(field.array);
  }
  Dataset dataset{.time = step.time};
  dataset.blocks.push_back(std::move(mesh));
  return dataset;
}

/// A series may have thousands of such files, so a file's content is kept for one reading only, and
/// only if that comes before the next file is opened.
std::function<Dataset(KnownMeshes&)> reader_of_only_step(const Path& file, GmshFile content,
                                                         const GmshStep& step) {
  thread_local std::optional<GmshFile> latest;
  thread_local std::shared_ptr<const Path> latest_file;
  latest = std::move(content);
  latest_file = std::make_shared<const Path>(file);
  return [own_file = latest_file, step](KnownMeshes& /*known*/) {
    GmshFile parsed = own_file == latest_file && latest ? *std::exchange(latest, std::nullopt)
                                                        : parse_gmsh(read_bytes(*own_file));
    if (std::ranges::any_of(step.fields, [&](std::size_t i) { return i >= parsed.fields.size(); }))
      refuse("the file has changed while it was being read");
    Mesh mesh = std::move(parsed.mesh);
    return dataset_at(parsed, step, std::move(mesh));
  };
}

}  // namespace

bool is_gmsh(std::string_view head) { return contains(head, "$MeshFormat"); }

OpenedFile open_gmsh(const Path& file) {
  GmshFile content = parse_gmsh(read_bytes(file));
  OpenedFile opened;
  const std::vector<GmshStep> steps = sort_into_steps(content, file, opened.warnings);
  if (const auto field = std::ranges::find_if(content.fields, &GmshField::overwritten);
      field != content.fields.end())
    opened.warnings.push_back(fmt::format(
        "{}: {} has several sets of values with the same time and step index; the last counts",
        file.string(), quote(field->array.name)));
  if (steps.size() == 1) {
    opened.steps.push_back({{file},
                            reader_of_only_step(file, std::move(content), steps[0]),
                            steps[0].time,
                            steps[0].index});
    return opened;
  }
  const auto shared = std::make_shared<const GmshFile>(std::move(content));
  for (const GmshStep& step : steps) {
    const auto read = [shared, step](KnownMeshes& /*known*/) {
      return dataset_at(*shared, step, shared->mesh);
    };
    opened.steps.push_back({{file}, read, step.time, step.index});
  }
  return opened;
}

}  // namespace fsi_analytic
