// The inner loops, on one thread. Usage: kernel_benchmarks CASE [MESH.msh] [--benchmark_...]
#include <benchmark/benchmark.h>

#include <iostream>
#include <memory>
#include <numbers>
#include <random>
#include <thread>

#include "formats/gmsh/reader.hpp"
#include "formats/number_text.hpp"
#include "formats/vtk/codec.hpp"
#include "fsi_analytic/case.hpp"
#include "fsi_analytic/fsi_analytic.h"
#include "parallel/threads.hpp"
#include "support/encoding.hpp"

namespace fsi_analytic {
namespace {

constexpr std::size_t point_count = 1'000'000;
constexpr double instant = 0.3;

/// At distinct radii and in no order, which is the hardest for the tables of the profiles.
std::vector<Vec3> scattered_points(double from, double to) {
  std::mt19937 random(1);
  std::uniform_real_distribution<double> share;
  std::vector<Vec3> points(point_count);
  for (Vec3& point : points) {
    const double s = std::lerp(from, to, share(random));
    const double angle = 2 * std::numbers::pi * share(random);
    point = {s * std::cos(angle), s * std::sin(angle), share(random)};
  }
  return points;
}

void add_kernel(const char* name, const std::function<void()>& kernel) {
  const auto repeat = [kernel](benchmark::State& state) {
    while (state.KeepRunning()) {
      kernel();
      benchmark::ClobberMemory();
    }
  };
  benchmark::RegisterBenchmark(name, repeat)->Unit(benchmark::kMillisecond);
}

/// The body force in a batch, and point by point through the C interface from two threads at once.
void add_force_kernels(const std::string& label, Region region, Frame frame,
                       const std::vector<Vec3>& points, std::vector<double>& forces) {
  fsia_case* plain = nullptr;
  fsia_case* handle = nullptr;
  fsia_load(PRESETS "/tube-manufactured-st-venant-kirchhoff.json", &plain);
  fsia_with_conventions(plain, static_cast<int>(frame), FSIA_DEVIATORIC, &handle);
  fsia_free(plain);
  const std::shared_ptr<fsia_case> exact(handle, fsia_free);
  const auto evaluate = [=, &points](std::size_t first, std::size_t count, double* values) {
    if (fsia_evaluate(exact.get(), static_cast<int>(region), FSIA_BODY_FORCE, 3, count,
                      points[first].data(), instant, values) != FSIA_OK)
      throw std::runtime_error(fsia_last_error());
  };
  const auto one_by_one = [=] {
    Vec3 force{};
    for (std::size_t i = 0; i < point_count; ++i) evaluate(i, 1, force.data());
  };
  add_kernel(label.c_str(), [=, &forces] { evaluate(0, point_count, forces.data()); });
  add_kernel((label + "_by_point").c_str(), [=] {
    const std::jthread other(one_by_one);
    one_by_one();
  });
}

void run_kernels(const char* case_file, const char* gmsh_file) {
  const Solution exact(load_case(case_file).parameters);
  const Geometry& geometry = exact.parameters().geometry;
  const auto fluid = scattered_points(0, geometry.inner);
  const auto wall = scattered_points(geometry.inner, geometry.outer);
  std::vector<double> velocity(3 * point_count);
  std::vector<double> stress(9 * point_count);
  std::string text;
  const auto fluid_velocity = [&] {
    exact.fluid().evaluate(Field::velocity, fluid, instant, velocity);
  };
  fluid_velocity();

  add_kernel("copy_points", [&] { std::copy_n(fluid[0].data(), velocity.size(), stress.data()); });
  add_kernel("fluid_velocity", fluid_velocity);
  add_kernel("solid_stress", [&] { exact.solid().evaluate(Field::stress, wall, instant, stress); });
  const auto bulging_fluid = scattered_points(0, 0.5);
  const auto bulging_wall = scattered_points(0.5, 0.75);
  add_force_kernels("fluid_force", Region::fluid, Frame::current, bulging_fluid, stress);
  add_force_kernels("solid_force", Region::solid, Frame::reference, bulging_wall, stress);
  const Solution wave(Parameters{.dimension = 3,
                                 .geometry = {2, 0.5, 0.75},
                                 .fluid = {true, 1, 0.2},
                                 .solid = {Law::linear, true, 1.2, 100, 0.3},
                                 .wave = Wave{.period = 1, .amplitude = 1e-3}});
  add_kernel("wave_velocity", [&] {
    wave.fluid().evaluate(Field::velocity, bulging_fluid, instant,
                          std::span(stress).first(velocity.size()));
  });
  Parameters pumping = load_case(PRESETS "/tube-peristaltic-fibres.json").parameters;
  const Solution peristaltic(pumping);
  add_kernel("peristaltic_velocity", [&] {
    peristaltic.fluid({.frame = Frame::current})
        .evaluate(Field::velocity, bulging_fluid, instant,
                  std::span(stress).first(velocity.size()));
  });
  add_kernel("peristaltic_load", [&] {
    pumping.fluid.density *= 1 + 1e-9;  // The same case would be remembered.
    benchmark::DoNotOptimize(Solution(pumping).fluid().velocity({}, instant));
  });
  add_kernel("velocity_as_zlib", [&] {
    const auto block = [&](std::size_t first, std::size_t /*count*/, void* /*scratch*/) {
      return &velocity[3 * first];
    };
    encode({Scalar::float64, 3, point_count, block}, Encoding::zlib, [](std::string_view) {});
  });
  add_kernel("velocity_as_text", [&] {
    text.clear();
    append_numbers(text, velocity);
  });
  if (gmsh_file != nullptr) {
    add_kernel("read_bytes", [&] { benchmark::DoNotOptimize(read_bytes(gmsh_file)); });
    add_kernel("read_gmsh", [&] { validate(parse_gmsh(read_bytes(gmsh_file)).mesh); });
  }
  benchmark::RunSpecifiedBenchmarks();
}

}  // namespace
}  // namespace fsi_analytic

int main(int argc, char** argv) {
  benchmark::Initialize(&argc, argv);
  if (argc < 2) {
    std::cerr << "usage: kernel_benchmarks CASE [MESH.msh]\n";
    return 2;
  }
  fsi_analytic::limit_threads(1);
  fsi_analytic::run_kernels(argv[1], argc > 2 ? argv[2] : nullptr);
}
