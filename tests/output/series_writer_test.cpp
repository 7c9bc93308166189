// A series is read back as it was written.
#include "output/series_writer.hpp"
#include "formats/table.hpp"
#include "meshes.hpp"

namespace fsi_analytic {
namespace {

TEST(SeriesWriter, ListsTheStepsThatAreThereAndReplacesAnEarlierRun) {
  const ScratchFolder folder;
  const Mesh mesh = half_channel();
  Ranks ranks;
  const auto content = [&](std::size_t step) {
    const std::vector values(mesh.points.size(), static_cast<double>(step));
    return StepContent{{stored_field({"step", 1, values})}};
  };
  const auto start = [&] {
    return SeriesWriter({.writer = "test", .folder = folder.path()}, "all.pvd",
                        {{"part", steps_from(1, {0, 0.1, 0.2, 0.3}), 4, &mesh, content}},
                        Encoding::zlib, ranks);
  };
  start().write_all(nullptr);
  const OpenedFile whole = open_file(folder.path() / "all.pvd");
  ASSERT_EQ(whole.steps.size(), 3U);
  EXPECT_EQ(whole.steps[2].time, 0.3);
  EXPECT_EQ(find_array(whole.steps[2].read().blocks[0].point_data, "step")->values[0], 3);

  SeriesWriter interrupted = start();
  for (const std::size_t step : {0, 1}) interrupted.write_step(step);
  interrupted.finish();
  EXPECT_EQ(open_file(folder.path() / "all.pvd").steps.size(), 1U);
  EXPECT_FALSE(std::filesystem::exists(whole.steps[2].files[0]));
}

}  // namespace
}  // namespace fsi_analytic
