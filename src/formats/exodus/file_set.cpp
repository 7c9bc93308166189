#include "formats/exodus/file_set.hpp"

#include <map>

#include "support/regex.hpp"
#include "support/text.hpp"

namespace fsi_analytic {
namespace {

struct ExodusName {
  explicit ExodusName(const Path& file) {
    static const Regex pattern(
        R"((.+?\.[A-Za-z]\w*)(?:-s\.?(\d{1,9}))?(?:\.(\d{1,9})\.(\d{1,9}))?)");
    const std::string name = file.filename().string();
    const auto match = pattern.match(name);
    base = match ? match->groups[1] : name;
    if (!match) return;
    const std::vector<std::string>& groups = match->groups;
    if (!groups[2].empty()) continuation = std::stoul(groups[2]);
    if (!groups[3].empty()) ranks = std::stoul(groups[3]);
    if (!groups[4].empty()) rank = std::stoul(groups[4]);
  }

  std::string base;
  std::size_t continuation = 1;
  std::size_t ranks = 0;  ///< 0 for a whole file
  std::size_t rank = 0;
};

}  // namespace

Path exodus_base_name(const Path& file) { return file.parent_path() / ExodusName(file).base; }

std::vector<std::vector<Path>> exodus_file_set(const Path& file) {
  const ExodusName given(file);
  std::map<std::size_t, std::map<std::size_t, Path>> found{
      {given.continuation, {{given.rank, file}}}};
  std::error_code ignored;
  for (const auto& entry : std::filesystem::directory_iterator(file.parent_path() / ".", ignored)) {
    if (!entry.path().filename().string().starts_with(given.base)) continue;
    const ExodusName other(entry.path());
    if (other.base == given.base && other.ranks == given.ranks)
      found[other.continuation].emplace(other.rank, file.parent_path() / entry.path().filename());
  }
  std::vector<std::vector<Path>> set;
  for (const auto& [continuation, by_rank] : found) {
    if (continuation != found.begin()->first + set.size())
      refuse("{} goes on from a file that is missing", by_rank.begin()->second.string());
    std::vector<Path>& pieces = set.emplace_back();
    for (std::size_t rank = 0; rank < std::max<std::size_t>(given.ranks, 1); ++rank) {
      if (!by_rank.contains(rank))
        refuse("{} is one of {} files, but that of rank {} is missing",
               by_rank.begin()->second.string(), given.ranks, rank);
      pieces.push_back(by_rank.at(rank));
    }
  }
  return set;
}

bool is_exodus_continuation(const Path& file) { return ExodusName(file).continuation > 1; }

std::vector<Path> exodus_members(const Path& file) {
  std::vector<Path> all;
  for (const std::vector<Path>& pieces : exodus_file_set(file))
    all.insert(all.end(), pieces.begin(), pieces.end());
  return all;
}

}  // namespace fsi_analytic
