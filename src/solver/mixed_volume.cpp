#include "panta/solver/mixed_volume.hpp"

#include <algorithm>
#include "panta/model/contact_law.hpp"
#include "panta/solver/cut_volume.hpp"
#include "panta/solver/fracture.hpp"

namespace panta::solver {
namespace {

Pack& alpha_of(const BodyInVolume& body) { return body.state[body.scheme->set.alpha()]; }
Mask is_there(const BodyInVolume& body) { return alpha_of(body) > Pack(model::FreeSurface::negligible); }

Pack total_fraction(std::span<const BodyInVolume> bodies) {
  Pack total(0.);
  for (const BodyInVolume& body : bodies) total += alpha_of(body);
  return total;
}

/// More of the same material, which counts as a reset.
void scale_amount(const BodyInVolume& body, const Mask& lanes, const Pack& factor) {
  const model::VariableSet& set = body.scheme->set;
  for (int k = 0; k < set.count(); ++k) {
    if (k >= set.distortion() && k < set.impulse()) continue;
    const Pack scaled = select(lanes && is_there(body), factor * body.state[k], body.state[k]);
    if (k <= set.energy()) body.added[k] += scaled - body.state[k];
    body.state[k] = scaled;
  }
}

/// Makes a body void, as a reset.
void drop(const BodyInVolume& body, const Mask& lanes) {
  const SchemeBase& scheme = *body.scheme;
  for (int k = 0; k < scheme.conserved; ++k) body.added[k] -= select(lanes, body.state[k], Pack(0.));
  copy_where(lanes, scheme.void_state.data(), scheme.variables, body.state);
}

/// Solids that slip across the grid leave pores and overlaps of the same size. To compress the overlaps would
/// make a stress that no force has worked for, so they may stay, up to the width of a pore.
Pack allowed_overlap(std::span<const BodyInVolume> bodies) {
  Mask slips(false), has_fluid(false);
  for (const BodyInVolume& body : bodies) {
    const config::Case& setup = body.scheme->setup;
    if (!body.scheme->is_hard()) has_fluid = has_fluid || is_there(body);
    for (const BodyInVolume* other = bodies.data(); other != &body && setup.domain.dimension > 1; ++other) {
      if (!setup.contacts[setup.body][other->scheme->setup.body].is_bonded)
        slips = slips || (is_there(body) && is_there(*other));
    }
  }
  return select(slips && !has_fluid, Pack(model::widest_pore), Pack(0.));
}

/// Each body gives way as its compliance says, and keeps its mass and energy.
void compress(std::span<const BodyInVolume> bodies, const Mask& lanes, const Pack& room) {
  const Pack excess = total_fraction(bodies) - room;
  // What the softest cannot take, all share alike; or else the obstacle gives way.
  const Pack most_strain = select(room < Pack(0.5), Pack(0.02), Pack(0.5));
  model::PerBody<Pack> compliances;
  Pack sum(model::tiny);
  for (std::size_t k = 0; k < bodies.size(); ++k) {
    std::array<Pack, model::max_variables> material;
    const Pack fraction = take_material(*bodies[k].scheme, bodies[k].state, material.data());
    const model::Impedances z = at_start(*bodies[k].scheme, material.data()).impedances;
    compliances[k] = z.density * square(z.compliances[0]);
    sum += fraction * compliances[k];
  }
  const auto shrink = [&](const BodyInVolume& body, const Pack& factor) {
    const Mask shrinks = lanes && is_there(body);
    alpha_of(body) = select(shrinks, factor * alpha_of(body), alpha_of(body));
    drop(body, shrinks && !is_there(body));  // the next step would lose it uncounted
  };
  for (std::size_t k = 0; k < bodies.size(); ++k)
    shrink(bodies[k], 1. - min(most_strain, excess * compliances[k] / sum));
  const Pack rest = select(room < Pack(0.5), Pack(1.), min(Pack(1.), room / total_fraction(bodies)));
  for (const BodyInVolume& body : bodies) {
    shrink(body, rest);
    if (body.scheme->is_gas) continue;
    // The work has come out of the heat.
    const Mask mended = mend_stretched(*body.scheme, lanes && is_there(body), body.state, body.added);
    *body.flattened += select(mended, Pack(1.), Pack(0.));
  }
}

Pack wave_speed_of(const SchemeBase& scheme, const Pack* state) {
  std::array<Pack, model::max_variables> material;
  take_material(scheme, state, material.data());
  const model::Impedances z = at_start(scheme, material.data()).impedances;
  return z.of_waves[0] / z.density;
}

/// A trace of gas in a pore between other bodies expands freely into the void and is compressed again, and
/// each such cycle heats it. It becomes void, as a reset, before its sound speed stops the run.
void drop_hot_trace(const BodyInVolume& gas, std::span<const BodyInVolume> bodies) {
  constexpr double most_speed = 3;  // over the wave speeds around it
  const SchemeBase& scheme = *gas.scheme;
  const Pack alpha = alpha_of(gas), total = total_fraction(bodies);
  const Mask is_trace =
      is_there(gas) && alpha < 0.5 * total && void_beside(total) > Pack(0.) &&
      gas.state[model::VariableSet::mass()] < scheme.setup.material.reference.density * alpha;
  if (!any(is_trace)) return;
  Pack usual = wave_speed_of(scheme, scheme.void_state.data());
  for (const BodyInVolume& other : bodies) {
    if (&other != &gas)
      usual = max(usual, select(is_there(other), wave_speed_of(*other.scheme, other.state), Pack(0.)));
  }
  const Mask is_dropped = is_trace && wave_speed_of(scheme, gas.state) > most_speed * usual;
  drop(gas, is_dropped);
  *gas.flattened += select(is_dropped, Pack(1.), Pack(0.));
}

/// An obstacle's state only holds its fraction. It yields the room that trapped material cannot.
void tidy_obstacle(const BodyInVolume& obstacle, const Pack& most) {
  const SchemeBase& scheme = *obstacle.scheme;
  Pack alpha = min(alpha_of(obstacle), most);
  alpha = select(alpha > Pack(1 - model::FreeSurface::negligible), Pack(1.), alpha);
  scheme.physics->to_primitive(scheme.void_state.data(), 1, obstacle.state);
  alpha_of(obstacle) = select(alpha > Pack(2 * model::FreeSurface::negligible), alpha, alpha_of(obstacle));
  scheme.physics->to_conserved(obstacle.state, 1, obstacle.state);
}

}  // namespace

void tidy_bodies(std::span<const BodyInVolume> all, bool has_several) {
  constexpr double round_off = 1e-14, most_refilled = 1e-6;
  const std::span obstacles(
      std::ranges::find_if(all, [](const BodyInVolume& body) { return body.scheme->is_obstacle(); }),
      all.end());
  const std::span bodies = all.first(all.size() - obstacles.size());
  const Mask was_full = abs(total_fraction(all) - 1.) < Pack(negligible_void);
  for (const BodyInVolume& body : bodies)
    *body.flattened += select(tidy_volume(*body.scheme, body.state, body.added), Pack(1.), Pack(0.));
  if (!has_several) return;

  const Pack room = max(1. - total_fraction(obstacles), Pack(0.)), total = total_fraction(bodies),
             error = abs(total - room);
  const Mask is_refilled =
      was_full && error > Pack(round_off) && error < Pack(most_refilled) && error < 0.5 * room;
  for (std::size_t k = 0; any(is_refilled) && k < bodies.size(); ++k)
    scale_amount(bodies[k], is_refilled, room / total);
  const Pack overlap = allowed_overlap(all);
  if (const Mask is_overfull = !is_refilled && total > room + overlap + round_off; any(is_overfull))
    compress(bodies, is_overfull, room + overlap);

  Pack left = 1. + overlap + round_off - total_fraction(bodies);
  for (const BodyInVolume& obstacle : obstacles) {
    tidy_obstacle(obstacle, left);
    left -= alpha_of(obstacle);
  }
  for (const BodyInVolume& body : bodies) {
    if (body.scheme->is_gas) drop_hot_trace(body, all);
  }
}

// Those that fail share the void by their fractions, so that their order does not matter.
void fracture_bodies(std::span<const BodyInVolume> bodies) {
  const Pack room = void_beside(total_fraction(bodies));
  Pack failing(0.);
  for (const BodyInVolume& body : bodies) {
    if (bodies.size() > 1 && body.scheme->setup.material.can_fail())
      failing += select(is_failing(*body.scheme, body.state), body.state[body.scheme->set.alpha()], Pack(0.));
  }
  for (const BodyInVolume& body : bodies) {
    if (!body.scheme->setup.material.can_fail()) continue;
    const Pack alpha = body.state[body.scheme->set.alpha()];
    fracture(*body.scheme, body.may_open, select(failing > alpha, room * alpha / failing, room), body.state);
  }
}

}  // namespace panta::solver
