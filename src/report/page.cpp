#include "report/page.hpp"

#include <fmt/format.h>

#include "support/escape.hpp"

namespace fsi_analytic {

std::string html_page(const std::string& title, const std::string& body) {
  constexpr std::string_view style = R"(
body { font: 15px/1.5 Helvetica, Arial, sans-serif; color: #222; background: white;
       max-width: 1120px; margin: 2em auto; padding: 0 1em; }
h1 { font-size: 1.6em; margin-bottom: 0.2em; }
h2 { font-size: 1.15em; margin: 1.6em 0 0.4em; border-bottom: 1px solid #ddd; }
svg, canvas { max-width: 100%; height: auto; }
section { display: flex; flex-wrap: wrap; gap: 0 1.5em; align-items: flex-start; }
table { border-collapse: collapse; font-size: 13px; font-variant-numeric: tabular-nums; }
section table { margin-top: 2em; }
th { border-bottom: 1px solid #444; }
th, td { padding: 2px 7px; }
.scrolls { max-width: 100%; overflow-x: auto; }
.l { text-align: left; overflow-wrap: anywhere; min-width: 5em; }
.r { text-align: right; white-space: nowrap; }
.passed { color: #00694d; }
.failed { color: #b3261e; }
.doubt, .inconclusive { color: #8a5a00; }
.verdict { font-size: 1.2em; font-weight: bold; border-left: 5px solid; padding-left: 0.6em; }
.diagnosis { background: #fdf3e1; padding: 0.6em 0.9em; }
pre { background: #f4f4f4; padding: 0.6em 0.9em; overflow-x: auto; }
li { overflow-wrap: anywhere; }
footer { margin-top: 3em; color: #666; font-size: 12px; }
@media print { section { break-inside: avoid; } button, input { display: none; } }
)";
  return fmt::format(
      "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n<meta "
      "name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n"
      "<link rel=\"icon\" "
      "href=\"data:,\">\n<title>{0}</title>\n<style>{1}</style>\n</head>\n<body>\n<h1>{0}</"
      "h1>\n{2}<footer>Made by fsi-analytic {3}</footer>\n</body>\n</html>\n",
      escape_xml(title), style, body, FSI_ANALYTIC_VERSION);
}

}  // namespace fsi_analytic
