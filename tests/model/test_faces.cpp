#include <gtest/gtest.h>

#include "model/random_states.hpp"
#include "panta/model/boundary.hpp"
#include "panta/model/contact.hpp"

namespace panta::model {
namespace {

constexpr int n = full.count();
using Trace = std::array<double, 2 * n>;

Trace trace_of(const Material& material, const FullState& primitive) {
  Trace trace;
  store_trace(FullPoint::from_primitive(material, primitive.data()), trace.data());
  return trace;
}

TEST(Faces, TheNormalFrameGivesTheFluxOfEachDirection) {
  RandomStates random;
  const Material material = one_material_of_each_kind()[1];
  for (int d = 0; d < 3; ++d) {
    const FullState w = random.primitive(material, 0.5);
    const auto frame = full.normal_frame(d);
    FullState turned, phi;
    for (int k = 0; k < n; ++k) turned[frame[k]] = w[k];
    transport_terms(FullPoint::from_primitive(material, w.data()), d, phi.data());
    const Trace trace = trace_of(material, turned);
    for (int k = 0; k < n; ++k) EXPECT_NEAR(trace[n + frame[k]], full.has_flux(k, d) ? phi[k] : 0, 1e-13);
  }
}

TEST(Faces, BoostingATraceAddsAVelocity) {
  RandomStates random;
  const Material material = one_material_of_each_kind()[0];
  FullState w = random.primitive(material, 0.5);
  const std::array<double, 3> velocity{0.3, -0.7, 1.1};
  Trace boosted = trace_of(material, w);
  boost_trace(full, velocity, boosted.data());
  for (int i = 0; i < 3; ++i) w[VariableSet::momentum(i)] += velocity[i];
  for (int k = 0; k < 2 * n; ++k) EXPECT_NEAR(boosted[k], trace_of(material, w)[k], 1e-13) << k;
}

TEST(Faces, AWallsImageHasTheReversedFlux) {
  RandomStates random;
  const Material material = one_material_of_each_kind()[2];
  const FullState w = random.primitive(material, 0.5);
  FullState image;
  for (int k = 0; k < n; ++k) image[k] = wall_parity(full, k, 0, true) * w[k];
  for (int k = 0; k < n; ++k) {
    EXPECT_NEAR(trace_of(material, image)[n + k],
                -wall_parity(full, k, 0, true) * trace_of(material, w)[n + k], 1e-13);
  }
}

using FluxFunction = void (*)(const Material&, const double*, const double*, double*, double*, const double*,
                              const LowMach<double>*);
class EachSolver : public testing::TestWithParam<FluxFunction> {};
INSTANTIATE_TEST_SUITE_P(Faces, EachSolver,
                         testing::Values(rusanov<full, double>, contact_flux<full, double>));

TEST(Faces, TheContactFluxLeavesAContactAtRestAlone) {
  const Material material = one_material_of_each_kind()[1];
  FullState left{}, right{}, left_flux, right_flux;
  for (int i = 0; i < 3; ++i) left[full.distortion(i, i)] = right[full.distortion(i, i)] = 1;
  left[full.alpha()] = right[full.alpha()] = left[full.energy()] = right[full.energy()] = 1;
  left[VariableSet::mass()] = 1;
  right[VariableSet::mass()] = 100;
  contact_flux<full>(material, trace_of(material, left).data(), trace_of(material, right).data(),
                     left_flux.data(), right_flux.data());
  EXPECT_NEAR(left_flux[VariableSet::mass()], 0, 1e-13);
  EXPECT_NEAR(left_flux[VariableSet::momentum(0)], 1, 1e-13);
}

TEST_P(EachSolver, AMovingFaceIsOneAtRestSeenFromAnotherFrame) {
  RandomStates random;
  for (const Material& material : one_material_of_each_kind()) {
    const double speed = random.uniform(-2, 2);
    std::array<Trace, 2> traces{trace_of(material, random.primitive(material, 0.4)),
                                trace_of(material, random.primitive(material, 0.4))};
    std::array<FullState, 2> moving, resting;
    GetParam()(material, traces[0].data(), traces[1].data(), moving[0].data(), moving[1].data(), &speed,
               nullptr);
    std::array<Trace, 2> seen = traces;
    for (Trace& trace : seen) boost_trace(full, {-speed, 0, 0}, trace.data());
    GetParam()(material, seen[0].data(), seen[1].data(), resting[0].data(), resting[1].data(), nullptr,
               nullptr);
    // What a side feels beyond its own flux transforms like a state.
    for (int side = 0; side < 2; ++side) {
      for (int k = 0; k < n; ++k) resting[side][k] -= seen[side][n + k];
      boost_state(full, {speed, 0, 0}, resting[side].data());
      for (int k = 0; k < n; ++k)
        EXPECT_NEAR(moving[side][k] - (traces[side][n + k] - speed * traces[side][k]), resting[side][k],
                    1e-11)
            << k;
    }
  }
}

TEST_P(EachSolver, IsConsistentAndMirrorSymmetric) {
  RandomStates random;
  for (const Material& material : one_material_of_each_kind()) {
    FullState left = random.primitive(material, 0.4), right = random.primitive(material, 0.4);
    const auto solve = [&](const FullState& l, const FullState& r) {
      std::array<FullState, 2> numerical;
      GetParam()(material, trace_of(material, l).data(), trace_of(material, r).data(), numerical[0].data(),
                 numerical[1].data(), nullptr, nullptr);
      return numerical;
    };
    for (int k = 0; k < n; ++k) EXPECT_NEAR(solve(left, left)[1][k], trace_of(material, left)[n + k], 1e-14);
    const auto numerical = solve(left, right);
    for (int k = 0; k < n; ++k) {
      left[k] *= wall_parity(full, k, 0, true);
      right[k] *= wall_parity(full, k, 0, true);
    }
    for (int k = 0; k < n; ++k)
      EXPECT_NEAR(solve(right, left)[1][k], -wall_parity(full, k, 0, true) * numerical[0][k], 1e-12);
  }
}

}  // namespace
}  // namespace panta::model
