#include "results/file_names.hpp"

#include <map>
#include <numeric>
#include <set>

#include "support/regex.hpp"
#include "support/text.hpp"

namespace fsi_analytic {
namespace {

/// A name, split into texts and numbers that alternate. It starts and ends with a text.
struct ParsedName {
  Path file;
  std::vector<std::string> texts;
  std::vector<std::string> numbers;
};
/// Names with the same texts. A column is the numbers at one position in all of them.
using Names = std::vector<ParsedName>;

ParsedName parse_name(const Path& file) {
  static const Regex number(R"([0-9]+(\.[0-9]+)?([eE][-+][0-9]+)?)");
  std::string rest = file.stem().string();
  if (rest.ends_with(".init")) rest.replace(rest.size() - 4, 4, "dt0");  // preCICE's step 0
  ParsedName name{file};
  while (const auto match = number.search(rest)) {
    name.texts.push_back(rest.substr(0, match->start));
    name.numbers.push_back(match->groups[0]);
    rest.erase(0, match->end);
  }
  name.texts.push_back(rest + file.extension().string());
  name.texts[0] = (file.parent_path() / name.texts[0]).string();
  return name;
}

double value_of(const std::string& number) { return parse_number(number).value_or(0); }

bool is_decimal(const std::string& number) {
  return number.find_first_of(".eE") != std::string::npos;
}

std::size_t distinct_in(const Names& names, std::size_t column) {
  std::set<std::string> numbers;
  for (const ParsedName& name : names) numbers.insert(name.numbers[column]);
  return numbers.size();
}

/// Whether the point in a column such as 00012.00003 stands between two counters.
bool holds_two_counters(const Names& names, std::size_t column) {
  std::set<std::string> wholes;
  std::set<double> fractions;
  std::set<std::size_t> lengths;
  bool padded_whole = false;
  bool padded_fraction = false;
  bool ends_in_zero = false;
  for (const ParsedName& name : names) {
    const std::vector<std::string> halves = split(name.numbers[column], '.');
    if (halves.size() != 2 || is_decimal(halves[1])) return false;
    wholes.insert(halves[0]);
    fractions.insert(value_of(halves[1]));
    lengths.insert(halves[1].size());
    padded_whole |= halves[0].size() > 1 && halves[0].starts_with('0');
    padded_fraction |= halves[1].starts_with("00");
    ends_in_zero |= halves[1].size() > 1 && halves[1].ends_with('0');
  }
  // mesh2.9, mesh2.10: decimals have one length, or no zeros at their ends.
  if (lengths.size() > 1 && ends_in_zero) return true;
  // sol.0012.0003: a step and a rank.
  const bool counts_from_zero = *fractions.rbegin() + 1 == static_cast<double>(fractions.size());
  if (padded_whole && (fractions.size() == 1 || counts_from_zero)) return true;
  // run2.0010: the number before the point is part of a word.
  const std::string& before = names[0].texts[column];
  const bool in_word =
      !before.empty() && std::isalpha(static_cast<unsigned char>(before.back())) != 0;
  return in_word && padded_fraction && wholes.size() == 1 && value_of(*wholes.begin()) != 0;
}

void split_counters(Names& names) {
  for (std::size_t column = names[0].numbers.size(); column-- > 0;) {
    if (!holds_two_counters(names, column)) continue;
    const auto after = static_cast<std::ptrdiff_t>(column) + 1;
    for (ParsedName& name : names) {
      const std::vector<std::string> halves = split(name.numbers[column], '.');
      name.numbers[column] = halves[0];
      name.numbers.insert(name.numbers.begin() + after, halves[1]);
      name.texts.insert(name.texts.begin() + after, ".");
    }
  }
}

std::string pattern_of(const Names& names) {
  if (names.size() == 1) return names[0].file.string();
  std::string pattern = names[0].texts[0];
  for (std::size_t column = 0; column < names[0].numbers.size(); ++column)
    pattern += (distinct_in(names, column) > 1 ? "*" : names[0].numbers[column]) +
               names[0].texts[column + 1];
  return pattern;
}

/// Sets the steps' numbers or times from one column.
void read_column(const Names& names, std::size_t column, FileSequence& sequence) {
  std::set<std::string> wholes;
  std::size_t decimals = 0;
  bool holds_times = false;
  bool all_have_fractions = true;
  for (const ParsedName& name : names) {
    const std::vector<std::string> halves = split(name.numbers[column], '.');
    holds_times |= is_decimal(name.numbers[column]);
    all_have_fractions &= halves.size() == 2 && !is_decimal(halves[1]);
    wholes.insert(halves[0]);
    if (halves.size() == 2) decimals = std::max(decimals, halves[1].size());
  }
  if (holds_times) sequence.time_resolution = std::pow(10.0, -static_cast<double>(decimals));
  for (std::size_t i = 0; i < names.size(); ++i) {
    const std::string& number = names[i].numbers[column];
    NamedStep& step = sequence.steps[i];
    (holds_times ? step.time : step.number) = value_of(number);
    if (all_have_fractions && wholes.size() == 1 && !step.number)
      step.number = value_of(split(number, '.')[1]);
  }
}

/// The sequence whose steps these columns tell apart. If two hold numbers, or times, the later
/// counts.
FileSequence sequence_of(const Names& names, const std::vector<std::size_t>& columns) {
  FileSequence sequence{pattern_of(names)};
  for (const ParsedName& name : names) sequence.steps.push_back({{name.file}});
  for (const std::size_t column : columns) read_column(names, column, sequence);
  std::ranges::stable_sort(sequence.steps, {},
                           [](const NamedStep& step) { return std::pair(step.time, step.number); });
  return sequence;
}

/// The sequence of a single file. Its last number is its step, unless that could be a rank, as in
/// sol.00007.00000.
FileSequence sequence_of_one(const ParsedName& name) {
  const std::vector<std::string>& numbers = name.numbers;
  if (numbers.empty()) return sequence_of({name}, {});
  const std::size_t last = numbers.size() - 1;
  const bool could_be_rank = last > 0 && value_of(numbers[last]) == 0 &&
                             value_of(numbers[last - 1]) != 0 && name.texts[last].size() == 1;
  return could_be_rank ? sequence_of({name}, {}) : sequence_of({name}, {last});
}

/// The sets of names that differ in this column alone.
std::vector<Names> lines_along(const Names& names, std::size_t column) {
  std::map<std::vector<std::string>, Names> by_rest;
  for (const ParsedName& name : names) {
    std::vector<std::string> rest = name.numbers;
    rest[column].clear();
    by_rest[rest].push_back(name);
  }
  std::vector<Names> lines;
  lines.reserve(by_rest.size());
  for (auto& [rest, line] : by_rest) lines.push_back(std::move(line));
  return lines;
}

/// Finds the column that counts the steps. It is the last one along which the files have the same
/// cells, or else the last of all.
std::size_t step_column(const Names& names, const std::vector<std::size_t>& varying,
                        const CompareFiles& compare) {
  const std::size_t last = names[0].numbers.size() - 1;
  if (varying == std::vector{last}) return last;
  for (std::size_t i = varying.size(); i-- > 0;) {
    const Names line = lines_along(names, varying[i]).front();
    if (line.size() > 1 && compare(line[0].file, line[1].file) == FileRelation::same_cells)
      return varying[i];
  }
  return last;
}

/// Whether each sequence holds another piece of the same steps and fields.
bool are_pieces(const std::vector<FileSequence>& sequences, const CompareFiles& compare) {
  const std::vector<NamedStep>& first = sequences[0].steps;
  const auto is_piece = [&](const FileSequence& other) {
    const auto same_step = [](const NamedStep& a, const NamedStep& b) {
      return a.number == b.number && a.time == b.time;
    };
    return std::ranges::equal(first, other.steps, same_step) &&
           compare(first[0].files[0], other.steps[0].files[0]) == FileRelation::other_cells;
  };
  return sequences.size() > 1 && std::all_of(sequences.begin() + 1, sequences.end(), is_piece);
}

std::vector<FileSequence> sequences_among(const Names& names, const CompareFiles& compare) {
  if (names.size() == 1) return {sequence_of_one(names[0])};
  std::vector<std::size_t> varying;
  std::vector<std::size_t> unique;
  for (std::size_t column = 0; column < names[0].numbers.size(); ++column) {
    const std::size_t distinct = distinct_in(names, column);
    if (distinct > 1) varying.push_back(column);
    if (distinct == names.size()) unique.push_back(column);
  }
  // Such as a step's number and its time.
  if (varying.size() > 1 && !unique.empty()) return {sequence_of(names, unique)};

  const std::size_t column = step_column(names, varying, compare);
  std::vector<FileSequence> sequences;
  for (const Names& line : lines_along(names, column))
    sequences.push_back(sequence_of(line, {column}));
  if (!are_pieces(sequences, compare)) return sequences;
  FileSequence whole = sequences[0];
  whole.pattern = pattern_of(names);
  for (std::size_t piece = 1; piece < sequences.size(); ++piece) {
    for (std::size_t step = 0; step < whole.steps.size(); ++step)
      whole.steps[step].files.push_back(sequences[piece].steps[step].files[0]);
  }
  return {whole};
}

}  // namespace

std::vector<FileSequence> find_sequences(const std::vector<Path>& files,
                                         const CompareFiles& compare) {
  std::map<std::vector<std::string>, Names> by_texts;
  for (const Path& file : files) {
    ParsedName name = parse_name(file);
    by_texts[name.texts].push_back(std::move(name));
  }
  std::vector<FileSequence> all;
  for (auto& [texts, names] : by_texts) {
    split_counters(names);
    std::ranges::move(sequences_among(names, compare), std::back_inserter(all));
  }
  return all;
}

}  // namespace fsi_analytic
