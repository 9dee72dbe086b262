#include "panta/model/cracks.hpp"

#include <random>

#include <Eigen/Eigenvalues>

#include "panta/model/plastic_flow.hpp"

namespace panta::model {
namespace {

/// One lane of a point.
class CrackedPoint {
 public:
  CrackedPoint(const Physics& physics, const Fracture& law, const Loading& loading, Pack* state, int index)
      : material_(physics.material()),
        set_(physics.variables()),
        law_(law),
        state_(state),
        lane_(index),
        shear_(lane(loading.shear_modulus, index)),
        density_(lane(loading.density, index)) {
    for_each_entry([&](int i, int j, double& entry) { distortion_(i, j) = entry; });
    // σ = −p I − ρ c_s² G devG has the axes of G, and is greatest where G is least.
    const Eigen::SelfAdjointEigenSolver<Eigen::Matrix3d> metric(distortion_.transpose() * distortion_);
    const Eigen::Array3d g = metric.eigenvalues() / metric.eigenvalues().mean();
    axes_ = metric.eigenvectors();
    stresses_ = -lane(loading.pressure, index) - shear_ * g * (g - 1);
  }

  void crack(double strength) {
    const double damage = scalar(material_.damage_scalar), opening = scalar(law_.opening_scalar);
    const double residual = strength * std::clamp(1 - damage, 0., 1.);
    const Eigen::Array3d strains = stresses_[0] > residual ? relieve(residual) : close(opening);
    if (strains[0] == 0) return;
    const Eigen::Vector3d stretches = (strains - strains.mean()).exp();
    distortion_ *= axes_ * stretches.asDiagonal() * axes_.transpose();
    for_each_entry([&](int i, int j, double& entry) { entry = distortion_(i, j); });
    add(law_.opening_scalar, strains.sum());
    if (material_.work_scalar >= 0)
      add(material_.work_scalar, residual * std::max(strains.sum(), 0.) / density_);
    const double reached = (opening + strains.sum()) * strength * law_.width / (2 * law_.energy);
    if (reached > damage && damage < 1)
      add(material_.damage_scalar, (reached < 1 ? reached : most_damage) - damage);
  }

 private:
  /// The strains of the cracks that bring all principal stresses down to `residual`.
  Eigen::Array3d relieve(double residual) const {
    const double lame = law_.bulk_modulus - 2. / 3 * shear_;
    const Eigen::Array3d excess = stresses_ - residual;
    double stress_drop = 0;  // λ Σ ε, which all three share
    for (int count = 1; count <= 3 && excess[count - 1] > stress_drop; ++count)
      stress_drop = lame * excess.head(count).sum() / (2 * shear_ + count * lame);
    return ((excess - stress_drop) / (2 * shear_)).max(0);
  }

  Eigen::Array3d close(double opening) const {
    const double strain = stresses_[0] / (law_.bulk_modulus + 4. / 3 * shear_);
    return {std::clamp(strain, -std::max(opening, 0.), 0.), 0, 0};
  }

  template <class Visit>
  void for_each_entry(Visit visit) {
    const int count = set_.components();
    for (int k = 0; k < count * count; ++k)
      visit(k / count, k % count, lane(state_[set_.distortion(k / count, k % count)], lane_));
    if (set_.planar) visit(2, 2, lane(state_[set_.distortion(2, 2)], lane_));
  }

  double mass() const { return lane(state_[VariableSet::mass()], lane_); }
  double scalar(int index) const { return lane(state_[set_.scalar(index)], lane_) / mass(); }
  void add(int index, double gain) { lane(state_[set_.scalar(index)], lane_) += mass() * gain; }

  const Material& material_;
  const VariableSet& set_;
  const Fracture& law_;
  Pack* state_;
  int lane_;
  double shear_, density_;
  Eigen::Matrix3d distortion_ = Eigen::Matrix3d::Zero(), axes_;
  Eigen::Array3d stresses_;
};

}  // namespace

double Fracture::flaw_at(const Vec3& position) const {
  const auto box = [&](int d) {
    return static_cast<std::uint64_t>(std::abs(position[d] - origin[d]) / spacing[d]);
  };
  std::array<std::uint32_t, 1> bits{};
  std::seed_seq{seed, box(0), box(1), box(2)}.generate(bits.begin(), bits.end());
  const double share = std::ldexp(bits[0] + 0.5, -32);
  return std::pow(-std::log(share), 1 / flaw_modulus) / std::tgamma(1 + 1 / flaw_modulus) - 1;
}

void open_cracks(const Physics& physics, const Fracture& law, Pack* state) {
  constexpr double least_share = 0.01;  // a polynomial may undershoot the weakest flaw
  const auto scalar = [&](int index) {
    return index < 0 ? Pack(0.) : state[physics.variables().scalar(index)] / state[VariableSet::mass()];
  };
  const Loading loading = physics.loading(state, false);
  const Pack strength = law.strength * max(1. + scalar(law.flaw_scalar), Pack(least_share));
  const Pack most_tension = (2. / 3) * loading.von_mises - loading.pressure;
  const Mask may_change = most_tension > strength * (1. - scalar(physics.material().damage_scalar)) ||
                          (scalar(law.opening_scalar) > Pack(0.) && loading.pressure > Pack(0.));
  for (int l = 0; any(may_change) && l < lane_count; ++l) {
    if (may_change.get(l)) CrackedPoint(physics, law, loading, state, l).crack(lane(strength, l));
  }
}

}  // namespace panta::model
