#include "panta/model/eos/porous.hpp"

#include "../root_finder.hpp"
#include "panta/core/pack_formula.hpp"
#include "panta/model/fields.hpp"

namespace panta::model {
namespace {

/// All but the rule for the distension.
class PorousLaw : public GeneralLaw {
 public:
  PorousLaw(const Material& matrix, int scalar) : matrix_(matrix), scalar_(scalar) {}

  Pack pressure(const Density<Pack>& rho, const Pack& e) const override {
    return pressure_with(distension(rho, e), rho, e);
  }
  Pack energy(const Density<Pack>& rho, const Pack& p) const override {
    const Pack alpha = distension_at_pressure(rho, p);
    return matrix_.energy_at(within(rho, alpha), alpha * p);
  }
  Pack temperature(const Density<Pack>& rho, const Pack& e) const override {
    const Density<Pack> solid = within(rho, distension(rho, e));
    return matrix_.temperature_at(solid, e, matrix_.pressure_at(solid, e));
  }
  /// Without pressure, since elastic pores hardly change it.
  Pack energy_at_temperature(const Density<Pack>& rho, const Pack& temperature) const override {
    return matrix_.energy_at_temperature(within(rho, distension_at_pressure(rho, Pack(0.))), temperature);
  }
  /// That of the matrix, with which a wave unloads at the fastest.
  Pack sound_speed_squared(const Density<Pack>& rho, const Pack& e) const override {
    const Density<Pack> solid = within(rho, distension(rho, e));
    return matrix_.sound_speed_squared_at(solid, e, matrix_.pressure_at(solid, e));
  }
  std::string range() const override { return inner() != nullptr ? inner()->range() : ""; }

 protected:
  virtual Pack distension_at_pressure(const Density<Pack>& rho, const Pack& p) const = 0;
  virtual Pack distension(const Density<Pack>& rho, const Pack& /*e*/) const {
    return distension_at_pressure(rho, Pack(0.));
  }

  static Density<Pack> within(const Density<Pack>& rho, const Pack& alpha) {
    return {alpha * rho.value, rho.inverse / alpha, rho.scalars, rho.scalar_unit};
  }
  Pack pressure_with(const Pack& alpha, const Density<Pack>& rho, const Pack& e) const {
    return matrix_.pressure_at(within(rho, alpha), e) / alpha;
  }
  /// A polynomial may undershoot 0.
  Pack carried(const Density<Pack>& rho) const { return max(rho.scalar(scalar_), Pack(0.)); }
  const GeneralLaw* inner() const { return matrix_.general_law(); }

  Material matrix_;
  int scalar_;
};

class PAlphaLaw final : public PorousLaw {
 public:
  PAlphaLaw(const Material& matrix, const PAlpha& constants, int scalar)
      : PorousLaw(matrix, scalar), k_(constants) {}

  void add_fields(const Density<Pack>& rho, const Pack& e, Pack* fields) const override {
    fields[field::distension.first] = distension(rho, e);
  }
  bool has_memory() const override { return true; }
  void settle(const Density<Pack>& rho, const Pack& e, Pack* scalars) const override {
    constexpr int iterations = 4;
    const Pack p = pressure(rho, e), alpha = crushed(p);
    const Mask crushes = alpha < elastic(rho, p);
    if (!any(crushes)) return;
    Pack left = alpha;
    for (int iteration = 0; iteration < iterations; ++iteration) left = alpha - p * compliance(left);
    scalars[scalar_] = select(crushes, max(k_.distension - left, scalars[scalar_]), scalars[scalar_]);
  }

 private:
  /// dα/dp of elastic pores
  Pack compliance(const Pack& alpha) const {
    const Pack h = 1. + (alpha - 1.) * ((k_.sound_ratio - 1) / (k_.distension - 1));
    return square(alpha) * (1. - 1. / square(h)) * (1 / modulus_);
  }
  /// Tension cannot widen pores until the matrix is far denser than at rest.
  Pack elastic(const Density<Pack>& rho, const Pack& p) const {
    constexpr double most_compression = 1.1;
    const Pack left = max(k_.distension - carried(rho), Pack(1.));
    if (k_.sound_ratio == 1) return left;
    const Pack widest = max(left, most_compression * matrix_.reference.density * rho.inverse);
    return min(max(left + p * compliance(left), Pack(1.)), widest);
  }
  Pack crushed(const Pack& p) const {
    const Mask is_elastic = p < Pack(k_.elastic_pressure);
    if (all(is_elastic)) return Pack(Material::never);
    const Pack rest = max(k_.solid_pressure - p, Pack(0.)) * (1 / (k_.solid_pressure - k_.elastic_pressure));
    const Pack share = k_.exponent == 2 ? square(rest) : power_of(rest, Pack(k_.exponent));
    return select(is_elastic, Pack(Material::never), 1. + (first_crushed_ - 1) * share);
  }

  Pack distension_at_pressure(const Density<Pack>& rho, const Pack& p) const override {
    return min(elastic(rho, p), crushed(p));
  }

  /// p lies between 0 and that with rigid pores; and below p_s, unless no pores are left.
  Pack distension(const Density<Pack>& rho, const Pack& e) const override {
    const Pack zero(0.), rigid = elastic(rho, zero), trial = pressure_with(rigid, rho, e);
    const Mask yields = distension_at_pressure(rho, trial) != rigid;
    if (!any(yields)) return rigid;
    const auto excess = [&](const Pack& p) {
      return p - pressure_with(distension_at_pressure(rho, p), rho, e);
    };
    const Pack furthest = min(trial, Pack(k_.solid_pressure)), left = excess(furthest);
    const Pack p = find_root(excess, {zero, -trial}, {furthest, left}, Pack(1e-14 * modulus_),
                             yields && left * trial > zero);
    return select(yields, distension_at_pressure(rho, p), rigid);
  }

  PAlpha k_;
  double modulus_ = matrix_.modulus_at_rest();
  double first_crushed_ =  ///< α_e
      std::max(1., k_.distension + k_.elastic_pressure * lane(compliance(Pack(k_.distension)), 0));
};

class EpsilonAlphaLaw final : public PorousLaw {
 public:
  EpsilonAlphaLaw(const Material& matrix, const EpsilonAlpha& constants, int scalar)
      : PorousLaw(matrix, scalar), k_(constants) {}

  void add_fields(const Density<Pack>& rho, const Pack& e, Pack* fields) const override {
    fields[field::distension.first] = distension(rho, e);
  }
  bool has_memory() const override { return true; }
  void settle(const Density<Pack>& rho, const Pack& e, Pack* scalars) const override {
    scalars[scalar_] = k_.distension - distension(rho, e);
  }

 private:
  Pack distension_at_pressure(const Density<Pack>& rho, const Pack& /*p*/) const override {
    const Pack strain = log(rho.value * (k_.distension / matrix_.reference.density));
    const Pack crushed = k_.distension * exp(-k_.kappa * (strain - k_.elastic_strain));
    return max(min(k_.distension - carried(rho), crushed), Pack(1.));
  }

  EpsilonAlpha k_;
};

/// Its matrix may itself be porous.
class DilationLaw final : public PorousLaw {
 public:
  DilationLaw(const Material& matrix, const Dilation& constants, int scalar)
      : PorousLaw(matrix, scalar), rate_(constants.rate) {}

  void add_fields(const Density<Pack>& rho, const Pack& e, Pack* fields) const override {
    if (inner() != nullptr) inner()->add_fields(within(rho, distension(rho, e)), e, fields);
  }
  bool has_memory() const override { return inner() != nullptr && inner()->has_memory(); }
  void settle(const Density<Pack>& rho, const Pack& e, Pack* scalars) const override {
    inner()->settle(within(rho, distension(rho, e)), e, scalars);
  }

 private:
  Pack distension_at_pressure(const Density<Pack>& rho, const Pack& /*p*/) const override {
    const Pack strain = rate_ * carried(rho);
    return all(strain == Pack(0.)) ? Pack(1.) : exp(strain);
  }

  double rate_;
};

}  // namespace

std::shared_ptr<const GeneralLaw> make_porous(const Material& matrix, const Pores& pores, int scalar) {
  if (const auto* law = std::get_if<PAlpha>(&pores)) return std::make_shared<PAlphaLaw>(matrix, *law, scalar);
  if (const auto* law = std::get_if<EpsilonAlpha>(&pores))
    return std::make_shared<EpsilonAlphaLaw>(matrix, *law, scalar);
  return std::make_shared<DilationLaw>(matrix, std::get<Dilation>(pores), scalar);
}

}  // namespace panta::model
