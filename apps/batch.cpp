#include "batch.hpp"

#include <set>

#include "output/output_folder.hpp"
#include "solution/parameters.hpp"
#include "support/escape.hpp"

namespace fsi_analytic {
namespace {

struct Variant {
  CaseArguments source;
  std::string name;
  std::vector<std::string> values;  ///< One for each sweep
};

bool is_case_file(const std::string& file) {
  const std::string extension = lower_case(Path(file).extension().string());
  return extension == ".json" || extension == ".jsonc";
}

/// Splits at the commas outside brackets, so that a value may be a list.
std::vector<std::string> sweep_values(const std::string& sweep) {
  const auto equals = sweep.find('=');
  std::vector<std::string> values(1);
  int depth = 0;
  for (const char c : equals == std::string::npos ? "" : sweep.substr(equals + 1)) {
    depth += static_cast<int>(c == '[' || c == '{') - static_cast<int>(c == ']' || c == '}');
    if (c == ',' && depth == 0) {
      values.emplace_back();
    } else {
      values.back() += c;
    }
  }
  if (std::ranges::count(values, "") > 0)
    refuse("--sweep {} needs the form KEY=VALUE,VALUE,...", quote(sweep));
  return values;
}

std::string sweep_key(const std::string& sweep) { return sweep.substr(0, sweep.find('=')); }

void make_folder_names(std::vector<Variant>& variants) {
  std::set<std::string> taken{"index.csv"};
  for (Variant& variant : variants) {
    std::string plain = variant.name.substr(0, 200);
    std::ranges::replace_if(
        plain,
        [](unsigned char c) {
          return std::isalnum(c) == 0 && !contains(".-+=", std::string(1, static_cast<char>(c)));
        },
        '_');
    if (plain.empty() || std::isalnum(static_cast<unsigned char>(plain[0])) == 0)
      plain.insert(0, "case");
    variant.name = plain;
    for (int copy = 2; !taken.insert(lower_case(variant.name)).second; ++copy)
      variant.name = fmt::format("{}_{}", plain, copy);
  }
}

std::vector<Variant> list_variants(const Batch& batch, const std::vector<std::string>& cases) {
  constexpr std::size_t most = 100'000;
  std::vector<Variant> variants;
  variants.reserve(cases.size());
  for (const std::string& file : cases)
    variants.push_back({{file, batch.first_case.overrides},
                        cases.size() > 1 ? Path(file).stem().string() : "",
                        {}});
  std::set<std::string> keys;
  for (const std::string& sweep : batch.sweeps) {
    const std::vector<std::string> values = sweep_values(sweep);
    if (!keys.insert(sweep_key(sweep)).second)
      refuse("--sweep names {} twice; list all its values at once", quote(sweep_key(sweep)));
    if (variants.size() * values.size() > most)
      refuse("the sweeps make more than the limit of {} cases", most);
    for (const Variant& before : std::exchange(variants, {})) {
      for (const std::string& value : values) {
        Variant& variant = variants.emplace_back(before);
        variant.source.overrides.push_back(sweep_key(sweep) + "=" + value);
        variant.name += (variant.name.empty() ? "" : "_") + variant.source.overrides.back();
        variant.values.push_back(value);
      }
    }
  }
  make_folder_names(variants);
  return variants;
}

std::string index_row(const Variant& variant, const std::optional<SharedFailure>& failure) {
  std::string row = escape_csv(variant.name) + "," + escape_csv(variant.source.file);
  for (const std::string& value : variant.values)
    row += "," + (parse_number(value) ? value : escape_csv(value));
  return row + (failure ? ",failed," + escape_csv(failure->what()) : ",done,") + "\n";
}

}  // namespace

void Batch::add_to(Command& command, const std::string& mesh_help) {
  first_case.add_to(command);
  command.arguments("MESH", files, mesh_help + "; any .json among them is one more case");
  command.path(
      "-o,--output DIR", folder,
      fmt::format("Where to write (default: {})", folder.empty() ? "in place" : folder.string()));
  command.repeated("--sweep KEY=V1,V2,...", sweeps,
                   "One case for each value, each in its own folder");
  mesh.add_to(command);
  mesh.add_boundary_option(command);
}

bool Batch::is_single() const {
  return sweeps.empty() && std::ranges::none_of(files, is_case_file);
}

void Batch::run(Context& context, const std::function<std::string(const Job&)>& work) const {
  std::vector<std::string> cases{first_case.file};
  std::vector<std::string> meshes;
  for (const std::string& file : files) (is_case_file(file) ? cases : meshes).push_back(file);
  if (meshes.empty())
    refuse("no mesh was given; the case comes first, then the mesh. fsi-analytic mesh makes one");
  const std::vector<Variant> variants = list_variants(*this, cases);
  const auto only = is_single() ? std::optional(first_case.load(context)) : std::nullopt;
  const Dataset dataset = read ? read(meshes) : mesh.read(meshes);
  context.warn(dataset.warnings);
  std::vector<Path> inputs = dataset.sources;
  inputs.insert(inputs.end(), cases.begin(), cases.end());
  const auto run_one = [&](const LoadedCase& loaded, const Path& target) {
    DomainOptions options = mesh.options;
    options.time = only_time(loaded.description.times);
    const Domain domain = make_domain(dataset.blocks[0], loaded.model(), options);
    context.warn(domain.warnings);
    const std::string result = work({loaded, dataset, domain, target, inputs});
    return fmt::format("Case     {}\n{}{}", summarise(loaded.description.parameters),
                       describe(domain), result);
  };
  if (only) return context.inform(run_one(*only, folder));

  OutputFolder top(
      {.writer = "a batch", .folder = folder, .files = {{"index.csv", 0}}, .inputs = inputs},
      context.ranks);
  std::string index = "folder,case";
  for (const std::string& sweep : sweeps) index += "," + escape_csv(sweep_key(sweep));
  index += ",status,message\n";
  std::size_t done = 0;
  for (const Variant& variant : variants) {
    const auto failure =
        context.attempt([&] { run_one(variant.source.load(context), folder / variant.name); });
    index += index_row(variant, failure);
    if (failure) {
      context.complain(fmt::format("{}: {}", variant.name, failure->what()));
      context.status = std::max(context.status, failure->status);
    } else {
      context.inform(fmt::format("Wrote    {}\n", (folder / variant.name).string()));
      ++done;
    }
  }
  if (context.leads()) top.write("index.csv", [&](Sink& file) { file.write(index); });
  top.finish();
  context.inform(fmt::format("Done     {} of {}; see {}\n", done, counted(variants.size(), "case"),
                             (folder / "index.csv").string()));
}

}  // namespace fsi_analytic
