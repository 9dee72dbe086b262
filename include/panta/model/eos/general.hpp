// An equation of state of any form. It need not be linear in e or have a constant c_v, and it sees the
// scalars that the material carries. The kernels call it and do not inline it, so it adds nothing to them.
#pragma once

#include <string>
#include <type_traits>

#include "panta/core/pack.hpp"
#include "panta/model/eos/reference.hpp"
#include "panta/model/variables.hpp"

namespace panta::model {

/// No lane of a result may depend on another lane, or on an earlier call.
class GeneralLaw {
 public:
  virtual ~GeneralLaw() = default;

  /// It must rise with e, since the primitive variables hold p in place of e.
  virtual Pack pressure(const Density<Pack>& rho, const Pack& e) const = 0;
  virtual Pack energy(const Density<Pack>& rho, const Pack& p) const = 0;
  virtual Pack temperature(const Density<Pack>& rho, const Pack& e) const = 0;
  virtual Pack energy_at_temperature(const Density<Pack>& rho, const Pack& temperature) const = 0;
  /// At least ∂p/∂ρ at constant entropy; negative outside the law's range.
  virtual Pack sound_speed_squared(const Density<Pack>& rho, const Pack& e) const = 0;

  /// 0 if it holds together. A gas gives a pressure that it can have at the reference density.
  virtual double pressure_of_gas() const { return 0; }
  /// In words, for a state that has left it.
  virtual std::string range() const { return {}; }
  /// Sets its own among the FieldValues.
  virtual void add_fields(const Density<Pack>& /*rho*/, const Pack& /*e*/, Pack* /*fields*/) const {}

  /// Whether it has scalars that record its past, such as the crushing of pores.
  virtual bool has_memory() const { return false; }
  /// After a step: brings those up to date, at the same pressure. They are for a unit mass.
  virtual void settle(const Density<Pack>& /*rho*/, const Pack& /*e*/, Pack* /*scalars*/) const {}
  /// Turns Material::dense_scalars from amounts in a unit volume to those in a unit mass.
  virtual void to_specific(const Pack& /*density*/, Pack* /*scalars*/) const {}
};

/// Gives such a law the form of the others.
struct General {
  const GeneralLaw* law;

  template <class Real>
  PANTA_INLINE Real pressure(const Reference& /*unused*/, const Density<Real>& rho, const Real& e) const {
    return call<&GeneralLaw::pressure>(rho, e);
  }
  template <class Real>
  PANTA_INLINE Real energy(const Reference& /*unused*/, const Density<Real>& rho, const Real& p) const {
    return call<&GeneralLaw::energy>(rho, p);
  }
  template <class Real>
  PANTA_INLINE Real temperature(const Reference& /*unused*/, const Density<Real>& rho, const Real& e) const {
    return call<&GeneralLaw::temperature>(rho, e);
  }
  template <class Real>
  PANTA_INLINE Real sound_speed_squared(const Reference& ref, const Density<Real>& rho, const Real& p) const {
    return call<&GeneralLaw::sound_speed_squared>(rho, energy(ref, rho, p));
  }

  template <auto Function>
  PANTA_INLINE Pack call(const Density<Pack>& rho, const Pack& argument) const {
    return call_on<Function>(law, rho.value, rho.inverse, rho.scalars, rho.scalar_unit, argument);
  }
  template <auto Function>
  double call(const Density<double>& rho, double argument) const {
    std::array<Pack, max_scalars> scalars{};
    for (int k = 0; k < max_scalars; ++k) scalars[k] = Pack(rho.scalar(k));
    return lane(call<Function>({Pack(rho.value), Pack(rho.inverse), scalars.data()}, Pack(argument)), 0);
  }

 private:
  /// Unless this is known to be pure, kernels must read the material anew at each point.
  template <auto Function>
  [[gnu::noinline, gnu::pure]] static Pack call_on(const GeneralLaw* callee, Pack density, Pack inverse,
                                                   const Pack* scalars, Pack unit, Pack argument) {
    return (callee->*Function)({density, inverse, scalars, unit}, argument);
  }
};

template <class Eos>
constexpr bool is_general = std::is_same_v<std::decay_t<Eos>, General>;

}  // namespace panta::model
