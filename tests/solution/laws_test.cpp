// The program takes and refuses each law as its row says.
#include "solution/laws.hpp"

#include <nlohmann/json.hpp>

#include "helpers.hpp"
#include "solution/parameters.hpp"

namespace fsi_analytic {
namespace {

bool is_valid(const Parameters& parameters) {
  try {
    validate(parameters);
    return true;
  } catch (const InputError&) {
    return false;
  }
}

class EachLaw : public testing::TestWithParam<Law> {
 protected:
  /// A case that lacks only its family.
  [[nodiscard]] Parameters without_family() const {
    Parameters parameters;
    parameters.geometry = {1, 0.7, 1};
    parameters.fluid = {true, 1, 0.1};
    parameters.solid = {GetParam(), true, 1, 1, row.can_be_compressible ? 0.3 : 0.5};
    if (GetParam() == Law::hyperelastic)
      parameters.solid.energy.emplace(Formula::strain_energy, "I1bar + (J - 1)^2");
    return parameters;
  }

  [[nodiscard]] Parameters in_family(std::string_view family) const {
    Parameters parameters = without_family();
    if (family == "shear") parameters.pressure_gradient = {1, {{1, 0.1}}, true};
    if (family == "manufactured") parameters.manufactured = {1, 0.1};
    if (family == "wave") parameters.wave = {1, 0.1, 0, 2};
    if (family == "peristaltic") parameters.peristaltic = {5, 0.01};
    return parameters;
  }

  [[nodiscard]] Parameters in_own_family() const {
    if (row.families.manufactured) return in_family("manufactured");
    if (row.families.peristaltic) return in_family("peristaltic");
    return in_family(row.families.shear ? "shear" : "wave");
  }

  LawTraits row = traits(GetParam());
};

TEST_P(EachLaw, IsTakenByTheFamiliesOfItsRowAlone) {
  EXPECT_EQ(is_valid(in_family("shear")), row.families.shear);
  EXPECT_EQ(is_valid(in_family("manufactured")), row.families.manufactured);
  EXPECT_EQ(is_valid(in_family("wave")), row.families.wave);
  EXPECT_EQ(is_valid(in_family("peristaltic")), row.families.peristaltic);
}

TEST_P(EachLaw, TakesThePoissonRatiosOfItsRow) {
  Parameters parameters = in_own_family();
  parameters.solid.poisson_ratio = 0.5;
  EXPECT_EQ(is_valid(parameters), row.can_be_incompressible);
  parameters.solid.poisson_ratio = 0.3;
  EXPECT_EQ(is_valid(parameters), row.can_be_compressible);
}

TEST_P(EachLaw, TakesAVolumetricFormIfItsRowDoes) {
  Parameters parameters = in_own_family();
  parameters.solid.volumetric = Volumetric::log;
  EXPECT_EQ(is_valid(parameters), row.has_volumetric_form);
}

TEST_P(EachLaw, HasAPressureThatDependsOnTheStressFormIfItsRowSaysSo) {
  const Solution solution(in_own_family());
  const auto pressure = [&](StressForm form) {
    return solution.solid({.stress_form = form}).pressure({0.8, 0, 0.3}, 0.4);
  };
  EXPECT_EQ(pressure(StressForm::b) != pressure(StressForm::b_minus_i), row.has_stress_forms);
}

INSTANTIATE_TEST_SUITE_P(Laws, EachLaw, testing::ValuesIn(all_laws));

TEST(Laws, AreThoseOfTheSchema) {
  const auto schema = nlohmann::json::parse(std::ifstream(PRESETS "/schema/case.schema.json"));
  const auto& solid = schema.at("properties").at("solid").at("properties");
  EXPECT_EQ(solid.at("law").at("enum").get<std::vector<std::string>>(), law_names());
  EXPECT_EQ(solid.at("volumetric").at("enum").get<std::vector<std::string>>(), volumetric_names());
}

TEST(Laws, AValueThatIsNoEnumeratorIsRefused) {
  Parameters parameters = test_case("tube-three-harmonics").parameters;
  parameters.solid.law = static_cast<Law>(all_laws.size());
  EXPECT_THAT([&] { validate(parameters); }, refuses_with("solid.law", "none of the known"));
}

}  // namespace
}  // namespace fsi_analytic
