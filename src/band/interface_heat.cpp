// What the bodies dissipate in a gap.
#include "panta/band/interfaces.hpp"

namespace panta::band {

/// That of Godunov's scheme, as far as a shock of this speed makes it. A fragment is compressed by many weak
/// waves, and not by a shock, so it only takes what a step at first order would lack of its isentrope.
double Interfaces::heat_of(const Member& member, int p, double pressure, double rate) const {
  const Piece& piece = pieces_.pieces[p];
  if (piece.node == none) return 0;
  const StepData& data = *member.data;
  const Waves& waves = data.waves[piece.node];
  const double change = (1 - data.smoothness[piece.node]) * square(waves.impedance) / waves.density * dt() /
                        2 * rate / data.volume(piece.node);
  const double speed = abs(rate) / (piece.extent + tiny),
               most = (waves.impedance + waves.density * speed) * speed;
  return std::lerp(std::clamp(of_pieces_[p].pressure - pressure, -most, most), change,
                   min(1., 2 * piece.isolation)) *
         rate;
}

/// Each body pays for the work of its own traction and velocity. What that leaves over is heat.
void Interfaces::balance_energy(const Gap& gap, const GapState& state) {
  double heat = state.joint_heat, supplied_power = 0, weights = tiny;
  Quad supplied_force{};
  const Member* keeper = nullptr;
  const auto supply = [&](const Piece& piece, double growth) {
    supplied_force += state.pressure * piece.area[0];
    supplied_power += state.pressure * (inner(piece.area[0], piece.velocity) + growth);
  };
  const auto weight_of = [&](int p) { return pieces_.pieces[p].node == none ? 0 : of_pieces_[p].mass; };
  for (int s = gap.first_surface; s < gap.end_surface; ++s) {
    const Surface& surface = pieces_.surfaces[s];
    const Member& member = surface.member;
    if (keeper == nullptr || member.content().volume > keeper->content().volume) keeper = &member;
    if (member.is_filled()) heat += inner(of_surfaces_[s].drag, member.data->velocity.means[member.node][0]);
    for (int p = surface.first; p < surface.end; ++p) {
      const Piece& piece = pieces_.pieces[p];
      const Reaction& reaction = of_pieces_[p].reaction;
      if (piece.node == none) {
        supply(piece, trace(reaction.strain));
        continue;
      }
      const StepData& data = *member.data;
      const double own_load = data.loads.empty() ? 0 : data.loads[piece.node];
      supplied_power -=
          (data.scheme.setup.surface_tension ? own_load : state.void_pressure) * trace(reaction.strain);
      heat += contraction(member.data->traction_at(piece.node, piece.offset, false), reaction.strain) +
              (state.pressure - of_pieces_[p].spared) * flux_of(member, piece) +
              inner(of_pieces_[p].force + of_pieces_[p].spared * piece.area[0], velocity_of(member, piece)) -
              reaction.power;
      weights += weight_of(p);
    }
  }
  for (int p = gap.first_outside; p < gap.end_piece; ++p) supply(pieces_.pieces[p], 0);
  keeper->data->supplies.add(keeper->node, dt() * supplied_force, dt() * supplied_power);
  for (int p = gap.first_piece; p < gap.first_outside; ++p)
    of_pieces_[p].reaction.power += (heat + supplied_power) * weight_of(p) / weights;
}

}  // namespace panta::band
