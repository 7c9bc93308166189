#include "study/shell_syntax.hpp"

#include <algorithm>
#include <string_view>
#include <utility>

#include "support/text.hpp"

namespace fsi_analytic {
namespace {

/// Reads by recursive descent. Each read_ function starts at `at_`, and leaves it after its part.
class ShellReader {
 public:
  /// Reads `text` from `start` to its end, and adds what it finds to `syntax`.
  ShellReader(std::string_view text, std::size_t start, ShellSyntax& syntax)
      : text_(text), at_(start), syntax_(syntax) {}

  /// Reads to the end of the text, or past the parenthesis that closes a substitution.
  void read_commands(bool is_substitution) {
    std::vector<ShellWord> words;
    int open_parentheses = 0;
    int open_cases = 0;  // The patterns of a `case` end in a parenthesis that closes nothing.
    while (!is_done()) {
      if (skip(" ") || skip("\t") || skip("\\\n")) continue;
      if (is_at("#")) {
        mark_until(text_.find('\n', at_), Quoting::comment);
      } else if (is_at("<>")) {
        read_redirection();
      } else if (is_at(";&|()\n")) {
        const char separator = text_[at_++];
        end_command(words);
        if (separator == '\n') read_here_documents();
        if (separator == '(' && open_cases == 0) ++open_parentheses;
        if (separator == ')' && open_cases == 0 && --open_parentheses < 0 && is_substitution)
          return;
      } else {
        ShellWord word = read_word();
        if (words.empty() && word.text == "case") ++open_cases;
        if (words.empty() && word.text == "esac") --open_cases;
        if (!words.empty() || !leads_a_command(word.text)) words.push_back(std::move(word));
      }
    }
    end_command(words);
  }

 private:
  struct Delimiter {
    std::string text;
    bool is_quoted;
    bool may_be_indented;  ///< After <<-
  };

  static bool leads_a_command(const std::string& word) {
    return contains(" ! { if then elif else while until do time command ", " " + word + " ");
  }

  [[nodiscard]] bool is_done() const { return at_ >= text_.size(); }

  [[nodiscard]] bool is_at(std::string_view characters) const {
    return !is_done() && contains(characters, text_.substr(at_, 1));
  }

  bool skip(std::string_view prefix) {
    if (is_done() || !text_.substr(at_).starts_with(prefix)) return false;
    at_ += prefix.size();
    return true;
  }

  void mark_until(std::size_t end, Quoting quoting) {
    while (at_ < end && !is_done()) syntax_.quoting[at_++] = quoting;
  }

  /// Adds the next character to the word's text.
  void take(ShellWord& word, Quoting quoting) {
    if (is_done()) return;
    word.text += text_[at_];
    word.positions.push_back(at_);
    syntax_.quoting[at_++] = quoting;
  }

  void end_command(std::vector<ShellWord>& words) {
    if (!words.empty()) syntax_.commands.push_back(std::exchange(words, {}));
  }

  ShellWord read_word() {
    ShellWord word{.begin = at_};
    while (!is_done() && !is_at(" \t\n;&|()<>")) {
      if (skip("'")) {
        while (!is_done() && !skip("'")) take(word, Quoting::single_quotes);
      } else if (skip("\"")) {
        while (!is_done() && !skip("\"")) read_expanding(word, Quoting::double_quotes);
      } else {
        read_expanding(word, Quoting::none);
      }
    }
    word.end = at_;
    return word;
  }

  /// Reads one character or one substitution, at a place where $, ` and \ are special.
  void read_expanding(ShellWord& word, Quoting quoting) {
    if (is_at("$`")) word.is_expanded = true;
    if (skip("\\")) {
      take(word, Quoting::unclear);
    } else if (skip("$((")) {
      read_arithmetic();
    } else if (skip("$(")) {
      read_commands(true);
    } else if (skip("`")) {
      read_backticks();
    } else {
      take(word, quoting);
    }
  }

  void read_arithmetic() {
    for (int open = 2; open > 0 && !is_done(); mark_until(at_ + 1, Quoting::unclear)) {
      if (is_at("(")) ++open;
      if (is_at(")")) --open;
    }
  }

  /// The shell removes some backslashes here before it reads the commands, which we do not follow.
  void read_backticks() {
    const std::size_t start = at_;
    std::size_t end = start;
    while (end < text_.size() && text_[end] != '`') end += text_[end] == '\\' ? 2 : 1;
    ShellReader(text_.substr(0, end), start, syntax_).read_commands(false);
    const std::string_view body = text_.substr(start, end - start);
    if (contains(body, "\\") || contains(body, "<<")) mark_until(end, Quoting::unclear);
    at_ = std::min(end + 1, text_.size());
  }

  void read_redirection() {
    const bool is_here_string = skip("<<<");  // Of bash, which is /bin/sh on some systems
    const bool is_here_document = !is_here_string && skip("<<");
    const bool may_be_indented = is_here_document && skip("-");
    while (is_at("<>&| \t")) ++at_;
    const ShellWord target = read_word();
    const bool is_quoted = target.text.size() < target.end - target.begin;
    if (is_here_document) delimiters_.push_back({target.text, is_quoted, may_be_indented});
    if (is_here_string) syntax_.here_documents.push_back(target);
  }

  /// Their bodies follow the line that announced them.
  void read_here_documents() {
    for (const Delimiter& delimiter : std::exchange(delimiters_, {})) {
      ShellWord body{.begin = at_};
      while (!is_done() && !skip_line_of(delimiter)) {
        while (!is_done() && !is_at("\n")) {
          if (delimiter.is_quoted) {
            take(body, Quoting::quoted_here_document);
          } else {
            read_expanding(body, Quoting::here_document);
          }
        }
        take(body, Quoting::here_document);
      }
      body.end = at_;
      syntax_.here_documents.push_back(std::move(body));
    }
  }

  bool skip_line_of(const Delimiter& delimiter) {
    while (delimiter.may_be_indented && is_at("\t")) ++at_;
    return skip(delimiter.text + "\n");
  }

  std::string_view text_;
  std::size_t at_;
  ShellSyntax& syntax_;
  std::vector<Delimiter> delimiters_;  ///< Of the here-documents that the present line announces
};

}  // namespace

ShellSyntax read_shell_syntax(const std::string& command) {
  ShellSyntax syntax{.quoting = std::vector(command.size(), Quoting::none)};
  ShellReader(command, 0, syntax).read_commands(false);
  return syntax;
}

}  // namespace fsi_analytic
