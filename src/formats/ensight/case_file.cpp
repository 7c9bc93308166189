#include "formats/ensight/case_file.hpp"

#include <map>

#include "formats/xml.hpp"
#include "support/encoding.hpp"
#include "support/text.hpp"

namespace fsi_analytic {
namespace {

using Words = std::vector<std::string>;

/// A line "key: words", with the words of the lines that continue it.
struct CaseEntry {
  std::string key;  ///< In lower case and without blanks
  Words words;
};

/// A name with blanks stands in quotation marks.
void append_words(Words& words, std::string_view text) {
  while (!(text = trim(text)).empty()) {
    const bool is_quoted = text.starts_with('"');
    text.remove_prefix(is_quoted ? 1 : 0);
    const std::size_t end = std::min(text.find_first_of(is_quoted ? "\"" : " \t"), text.size());
    words.emplace_back(text.substr(0, end));
    text.remove_prefix(std::min(end + 1, text.size()));
  }
}

std::vector<CaseEntry> case_entries(std::string_view bytes) {
  std::vector<CaseEntry> entries{{}};
  for (const std::string& whole_line : split(decode_text(bytes), '\n')) {
    const std::string_view line =
        trim(std::string_view(whole_line).substr(0, whole_line.find('#')));
    const std::size_t colon = line.find(':');
    if (colon != std::string_view::npos) {
      append_words(entries.emplace_back(CaseEntry{simplified(line.substr(0, colon))}).words,
                   line.substr(colon + 1));
    } else if (!line.empty() && !contains("0123456789+-.", line.substr(0, 1))) {
      entries.push_back({simplified(line)});  // A section's heading
    } else {
      append_words(entries.back().words, line);
    }
  }
  return entries;
}

/// The entries of one time set, by their keys.
class TimeSet {
 public:
  void add(const CaseEntry& entry) {
    for (const std::string& word : entry.words) {
      const std::optional<double> number = parse_number(word);
      if (!number) refuse("a time set has {} in place of a number", quote(word));
      numbers_[entry.key].push_back(*number);
    }
  }

  /// The stars in a file's name stand for the step's number.
  [[nodiscard]] EnsightFiles files(const Path& index, const std::string& pattern) const {
    const std::size_t first_star = pattern.find('*');
    if (first_star == std::string::npos) return {{listed_file(index, pattern)}, lone_time()};
    const std::size_t stars =
        std::min(pattern.find_first_not_of('*', first_star), pattern.size()) - first_star;
    EnsightFiles found{{}, times()};
    for (std::size_t step = 0; step < found.times.size(); ++step) {
      const std::string number =
          fmt::format("{:0{}}", as_count(file_number(step), "a time set"), stars);
      found.files.push_back(
          listed_file(index, std::string(pattern).replace(first_star, stars, number)));
    }
    return found;
  }

 private:
  [[nodiscard]] const std::vector<double>& list(const std::string& key) const {
    if (!numbers_.contains(simplified(key))) refuse("a time set lacks its \"{}\"", key);
    return numbers_.at(simplified(key));
  }

  [[nodiscard]] const std::vector<double>& times() const {
    const std::vector<double>& values = list("time values");
    if (list("number of steps")[0] != static_cast<double>(values.size()))
      refuse("a time set has {} steps, but {}; the file may be truncated",
             list("number of steps")[0], counted(values.size(), "time"));
    return values;
  }

  [[nodiscard]] std::vector<double> lone_time() const {
    return times().size() == 1 ? times() : std::vector<double>();
  }

  [[nodiscard]] double file_number(std::size_t step) const {
    if (!numbers_.contains("filenamenumbers"))
      return list("filename start number")[0] +
             static_cast<double>(step) * list("filename increment")[0];
    if (step >= list("filename numbers").size()) refuse("a time set has too few filename numbers");
    return list("filename numbers")[step];
  }

  std::map<std::string, std::vector<double>> numbers_;
};

class CaseParser {
 public:
  CaseParser(const std::vector<CaseEntry>& entries, const Path& file) : file_(file) {
    TimeSet* set = nullptr;
    for (const CaseEntry& entry : entries) {
      if (entry.key == "type" && simplified(join(entry.words)) != "ensightgold")
        refuse("its type is {}; only EnSight Gold is read", quote(join(entry.words, " ")));
      if (entry.key == "fileset" || std::ranges::count(entry.words, "change_coords_only") > 0)
        refuse("its steps share files, which is not supported; write whole files for each step");
      if (entry.key == "timeset" && !entry.words.empty()) set = &time_sets_[entry.words[0]];
      if (set != nullptr && (entry.key == "numberofsteps" || entry.key == "timevalues" ||
                             (entry.key.starts_with("filename") && !entry.key.ends_with("file"))))
        set->add(entry);
    }
  }

  /// An entry's last word names its files. The number of a time set may stand first.
  [[nodiscard]] EnsightFiles files_of(const CaseEntry& entry, std::size_t own_words) const {
    if (entry.words.size() < own_words) refuse("an entry names no file; the file may be truncated");
    const std::string& pattern = entry.words.back();
    const bool names_set = entry.words.size() > own_words;
    if (!names_set && !contains(pattern, "*")) return {{listed_file(file_, pattern)}, {}};
    const auto set = names_set ? time_sets_.find(entry.words[0]) : time_sets_.begin();
    if (set == time_sets_.end())
      refuse("{} has no time set; the file may be truncated", quote(pattern));
    return set->second.files(file_, pattern);
  }

 private:
  const Path& file_;
  std::map<std::string, TimeSet> time_sets_;
};

}  // namespace

EnsightCase parse_ensight_case(std::string_view bytes, const Path& file) {
  static const std::map<std::string, std::size_t> widths{
      {"scalar", 1}, {"vector", 3}, {"tensorsymm", 6}};
  const std::vector<CaseEntry> entries = case_entries(bytes);
  const CaseParser parser(entries, file);
  EnsightCase found;
  for (const CaseEntry& entry : entries) {
    if (entry.key == "model") found.geometry = parser.files_of(entry, 1);
    for (const auto& [kind, components] : widths) {
      if (entry.key != kind + "pernode" && entry.key != kind + "perelement") continue;
      found.variables.push_back({parser.files_of(entry, 2), entry.words.end()[-2], components,
                                 entry.key.ends_with("element")});
    }
  }
  if (found.geometry.files.empty()) refuse("this EnSight index names no geometry");
  return found;
}

}  // namespace fsi_analytic
