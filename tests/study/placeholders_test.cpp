// Commands are filled with awkward paths, and run by the real /bin/sh.
#include "study/placeholders.hpp"

#include <sstream>

#include "helpers.hpp"
#include "support/escape.hpp"

namespace fsi_analytic {
namespace {

// If a part of one of these is run, it makes the file RAN.
const std::vector<std::string> awkward_paths{
    "/my  runs (old)/m", "/a $(touch RAN) `touch RAN`/m", "/a; touch RAN; b/m",
    "/it's \"so\"/m",    "/a'; touch RAN; '/m",           "/a\"; touch RAN; \"/m",
    "/* ? [a] #b ~/m",   "/a\\b $HOME {mesh}/m",          "/a\nEND\ntouch RAN\n/m"};

/// What the command prints. The program `show` prints each of its arguments in angle brackets.
std::string output_of_filled(const std::string& command, const std::string& path) {
  const std::string filled = fill_command(command, {{"mesh", path}});
  const ScratchFolder folder;
  permissions(folder.write("show", "#!/bin/sh\nprintf '<%s>' \"$@\"\n"),
              std::filesystem::perms::owner_all);
  const std::string call = "cd " + shell_word(folder.path().string()) +
                           " && PATH=$PWD:$PATH FSI_MESH=" + shell_word(path) + " /bin/sh -c " +
                           shell_word(filled) + " > printed";
  // NOLINTNEXTLINE(bugprone-command-processor): the real shell is what is tested.
  EXPECT_EQ(std::system(call.c_str()), 0) << filled;
  EXPECT_FALSE(exists(folder.path() / "RAN")) << filled << " with " << path;
  std::ostringstream printed;
  printed << std::ifstream(folder.path() / "printed").rdbuf();
  return std::string(trim(printed.str()));
}

void expect_text(const std::string& command, const std::string& path) {
  EXPECT_EQ(output_of_filled(command, path), "<" + path + ">") << command;
}

TEST(Placeholders, AnyPathStaysTextWhereOneShellReadsIt) {
  for (const char* command : {
           "show {mesh}",
           "show '{mesh}'",
           "show \"{mesh}\"",
           "show \"$(printf %s {mesh})\"",
           "show \"$(printf %s \"$(printf %s '{mesh}')\")\"",
           "show \"$( (true); printf %s \"{mesh}\")\"",
           "show \"$(case a in a) printf %s {mesh};; esac)\"",
           "show \"`printf %s {mesh}`\"",
           "m=`printf %s \"{mesh}\"`; show \"$m\"",
           "show ${unset:-{mesh}}",
           "show \"${unset:-\"{mesh}\"}\"",
           "# It's a comment on {mesh}\nshow {mesh}",
           "true a#'\n' $# $((1 << 2)) \\' \"'\"\nshow \\\n {mesh}",
           "cat <<END\n<{mesh}>\nEND",
           "cat <<-END\n\t$(show {mesh})\n\tEND\n",
           "true <<A <<'B'\nit's\nA\n\"$(\nB\nshow {mesh}",
           "printf '<%s>' \"{mesh}\" > deck; cat deck",
           "true eval {mesh}; show {mesh}",
           "sh show {mesh}",
           "sh -c 'show \"$1\"' sh {mesh}",
           "M={mesh} sh -c 'show \"$M\"'",
           "sh -c 'show \"$FSI_MESH\"'",  // The advice of a refusal
       }) {
    for (const std::string& path : awkward_paths) expect_text(command, path);
  }
}

TEST(Placeholders, AQuotedHereDocumentTakesAnyPathOfOneLine) {
  for (const char* command : {"cat <<'END'\n<{mesh}>\nEND", "cat << \\END\n<{mesh}>\nEND"}) {
    for (const std::string& path : awkward_paths) {
      if (contains(path, "\n")) {
        EXPECT_THAT([&] { output_of_filled(command, path); }, refuses_with("$FSI_MESH"));
      } else {
        expect_text(command, path);
      }
    }
  }
}

TEST(Placeholders, CodeThatIsReadAgainTakesPlainPathsOnly) {
  for (const char* command : {
           "sh -c 'show {mesh}'",
           "sh -c \"show {mesh}\"",
           "env A=1 /bin/sh -e -c \"show {mesh}\"",
           "sh -ec 'show '{mesh}",
           "sh -c \"show $(echo {mesh})\"",
           "sh -c \"sh -c 'show {mesh}'\"",
           "eval show {mesh}",
           "if true; then eval \"show {mesh}\"; fi",
           "trap 'show {mesh}' EXIT",
           "m={mesh}; eval \"show $m\"",
           "echo show {mesh} | sh",
           "sh <<END\nshow {mesh}\nEND",
           "sh <<'END'\nshow {mesh}\nEND",
           "cat > job <<END\nshow {mesh}\nEND\nchmod +x job; ./job",
           "echo \"show {mesh}\" > job; . ./job",
           "show `printf \\%s {mesh}`",
           "show \\{mesh}",
       }) {
    expect_text(command, "/home/zoë/run-1.5_a+b/m");
    for (const std::string& path : awkward_paths) {
      EXPECT_THAT([&] { output_of_filled(command, path); }, refuses_with("{mesh}", "$FSI_MESH"))
          << command;
    }
  }
}

TEST(Placeholders, NestedCodeWithQuotesOfItsOwnTakesSpaces) {
  for (const char* command : {"sh -c \"show '{mesh}'\"", "sh -c 'show \"{mesh}\"'",
                              "eval \"show '{mesh}'\"", "sh <<END\nshow '{mesh}'\nEND"}) {
    expect_text(command, awkward_paths[0]);
    for (const std::string& path : awkward_paths) {
      try {
        expect_text(command, path);
      } catch (const InputError& refusal) {
        EXPECT_THAT(refusal.what(), testing::HasSubstr("$FSI_MESH"));
      }
    }
  }
}

TEST(Placeholders, OtherProgramsGetNoPathThatTheyCouldRun) {
  const auto filling = [](const char* command, const char* path) {
    return [=] { fill_command(command, {{"mesh", path}}); };
  };
  for (const char* command :
       {"ssh node solver {mesh}", "sbatch --wait --wrap 'solver {mesh}'",
        "bash -o pipefail -c 'solver {mesh}'", "python3 -c 'run({mesh})'", "perl -e 'run({mesh})'"})
    EXPECT_THAT(filling(command, "/my runs"), refuses_with("$FSI_MESH")) << command;
  for (const char* command : {"launch 'solver {mesh}'", "python3 -c \"run('{mesh}')\"",
                              "python3 - <<END\nrun('{mesh}')\nEND"}) {
    EXPECT_NO_THROW(filling(command, "/my runs")()) << command;
    EXPECT_THAT(filling(command, "/a;b"), refuses_with("$FSI_MESH")) << command;
  }
  for (const char* command : {"python3 solve.py -c {mesh}", "echo m={mesh} > deck; sh /my/script"})
    EXPECT_NO_THROW(filling(command, "/a;b")()) << command;
}

TEST(Placeholders, OnlyUnquotedPathsOfExistingFilesAreAnchored) {
  const ScratchFolder folder;
  const std::filesystem::path typed_in = folder.write("solver", "").parent_path();
  const std::map<std::string, std::string> anchored{
      {"./solver ./other > ./solver", "{here}/./solver ./other > ./solver"},
      {"# it's\n./solver", "# it's\n{here}/./solver"},
      {"x \"$(./solver)\" `./solver`", "x \"$({here}/./solver)\" `{here}/./solver`"},
      {"x 'a ./solver b' a\\ ./solver", "x 'a ./solver b' a\\ ./solver"}};
  for (const auto& [command, expected] : anchored)
    EXPECT_EQ(anchor_paths(command, typed_in, {}), expected);
}

TEST(Placeholders, AnUnfinishedCommandIsLeftToTheShell) {
  const std::string command = "a \"$(b '{mesh}' `c \\` $((1)) ${d})\" <<-'E' <<F # e\nE\n$(\\";
  for (std::size_t size = 0; size <= command.size(); ++size)
    EXPECT_NO_THROW(fill_command(command.substr(0, size), {{"mesh", "/my runs"}})) << size;
}

}  // namespace
}  // namespace fsi_analytic
