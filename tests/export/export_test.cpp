// What the exports plan to write, for flows that have a closed form.
#include "export/export.hpp"
#include <sstream>
#include "meshes.hpp"

namespace fsi_analytic {
namespace {

class TextSink final : public Sink {
 public:
  std::string text;

 private:
  void put(std::string_view bytes) override { text += bytes; }
};

/// Without inertia, v = G (1 - y²) / (2 mu) + du/dt, and u = G (Ho² - y²) / (2 mu_s) in the wall.
/// Here G = 1 is steady, mu = 0.01 and mu_s = 0.1.
class SteadyExport : public testing::Test {
 protected:
  std::map<std::string, std::string> files_of(Export (*plan)(const ExportSource&)) const {
    std::map<std::string, std::string> files;
    const ExportSource source{description, solution, dataset, domain, {}};
    for (const PlannedFile& file : plan(source).files) {
      TextSink sink;
      file.fill(sink);
      sink.flush();
      files[file.name] = sink.text;
    }
    return files;
  }

  Case description =
      test_channel({R"(pressure_gradient={"period": 1, "harmonics": [{"n": 0, "amplitude": 1}]})",
                    R"(time={"values": [0, 1]})"});
  Solution solution{description.parameters};
  Dataset dataset{{half_channel()}, {}, {}, {{"grid.vtu", 0, 12}}};
  Domain domain = make_domain(dataset.blocks[0], solution.model());
};

std::vector<double> numbers_in(const std::string& text) {
  std::istringstream stream(text);
  return {std::istream_iterator<double>(stream), {}};
}

TEST_F(SteadyExport, SvMultiPhysicsGetsEachNodeWithItsHistory) {
  const auto files = files_of(plan_svmultiphysics);
  EXPECT_THAT(numbers_in(files.at("fluid_inlet_velocity.dat")),
              are_near({2, 2, 3, 0, 1, 1, 50, 0, 50, 0, 4, 37.5, 0, 37.5, 0, 7, 0, 0, 0, 0}));
  EXPECT_THAT(numbers_in(files.at("solid_outlet_displacement.dat")),
              are_near({2, 2, 2, 0, 1, 9, 2.2, 0, 2.2, 0, 12, 0, 0, 0, 0}));
  description.times = {1, 2};
  EXPECT_THAT([&] { files_of(plan_svmultiphysics); }, refuses_with("needs 0"));
}

TEST_F(SteadyExport, HarmonicsHoldTheMean) {
  const std::vector<std::string> lines = split(files_of(plan_harmonics).at("fluid.csv"), '\n');
  const std::vector<std::string> header = split(lines[0], ',');
  const auto on_axis_at_inlet = [&](const std::string& column) {
    return std::stod(split(lines[1], ',').at(std::ranges::find(header, column) - header.begin()));
  };
  EXPECT_NEAR(on_axis_at_inlet("velocity_x_mean"), 50, 1e-12);
  EXPECT_NEAR(on_axis_at_inlet("pressure_mean"), 1, 1e-14);
}

}  // namespace
}  // namespace fsi_analytic
