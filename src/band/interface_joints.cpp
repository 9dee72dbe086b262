// Solids that are bonded from the start act as one, up to their common surface. Their law is that of the
// gap's pressure, with a tensor in its place. For the parts of a joint, with their admittances Y and
// tractions t,
//   D = Σ ∮ v nᵀ,      T = (Σ Y t + κ Δt D) / Σ Y      the mismatch; the stress that acts on every part
// and each part is strained by −D Y / Σ Y. A linear velocity has no mismatch, and a uniform stress is in
// balance. Where the bodies fill the volume the gap's pressure bears the normal load, since it knows shocks.
#include "panta/band/interfaces.hpp"

namespace panta::band {

double Interfaces::admittance_of(const JointPart& part) const {
  return part.extent * dt() / part.data->waves[pieces_.pieces[part.piece].node].impedance;
}

/// ∮ v nᵀ
Columns Interfaces::mismatch_of(const JointPart& part) const {
  const Linear<1>& v = part.data->velocity.linear[pieces_.pieces[part.piece].node];
  Columns sum = dyad(v.value[0], part.area[0]);
  for_each_direction(part.data->graph.dimension,
                     [&](int d) { sum += dyad(v.slope[d][0], part.area[d + 1]); });
  return sum;
}

/// The pressure of the void acts on a joint as on any surface, so it bears the rest.
void Interfaces::push_joint(const GapState& of_gap, int index) {
  const Joint& joint = pieces_.joints[index];
  JointState& state = of_joints_[index];
  double softest = 0;
  for (const JointPart& part : pieces_.parts_of(joint)) {
    const Piece& piece = pieces_.pieces[part.piece];
    const double weight = admittance_of(part) / state.admittance;
    state.mean_traction += weight * part.data->traction_at(piece.node, piece.offset, false);
    state.smoothness = max(0., state.smoothness - 2 * weight * (1 - part.data->smoothness[piece.node]));
    softest = max(softest, weight);
  }
  state.stress = state.mean_traction +
                 damping_in_gap(softest, state.smoothness) * dt() / state.admittance * state.mismatch;
  state.stress -=
      isotropic(joint.is_in_gap ? contraction(joint.directions, state.stress) : of_gap.void_pressure);
  for (const JointPart& part : pieces_.parts_of(joint)) {
    const Piece& piece = pieces_.pieces[part.piece];
    of_pieces_[part.piece].reaction.force += state.stress * part.area[0];
    if (!piece.is_own()) continue;
    part.data->covers[piece.node] = 1 - piece.isolation;
    for (int d = 0; d < part.data->graph.dimension; ++d)
      part.data->forces[piece.node].slope[d][0] +=
          state.stress * (part.area[d + 1] - piece.offset[d] * part.area[0]);
  }
}

/// At the end the parts also give way to the differences of their tractions, which damps those.
void Interfaces::strain_joint(GapState& of_gap, int index, bool is_final) {
  const Joint& joint = pieces_.joints[index];
  JointState& state = of_joints_[index];
  const auto beside_gap = [&](const Columns& strain) {
    return joint.is_in_gap ? strain - trace(strain) * joint.directions : strain;
  };
  double mobility = 1;
  state.mismatch = {};
  state.admittance = tiny;
  for (const JointPart& part : pieces_.parts_of(joint)) {
    const Piece& piece = pieces_.pieces[part.piece];
    const Quad velocity =
        part.data->velocity.linear[piece.node].at(part.data->graph.dimension, piece.offset)[0];
    const Columns mismatch = mismatch_of(part);
    state.mismatch += beside_gap(mismatch);
    state.admittance += admittance_of(part);
    mobility = min(mobility, part.data->waves[piece.node].mobility);
    of_gap.joint_heat += contraction(state.stress, mismatch - dyad(velocity, part.area[0]));
  }
  of_gap.joint_flow -= trace(state.mismatch);
  const double damping_rate =
      std::lerp(1., traction_damping * max(least_mobility, mobility), state.smoothness) / dt();
  for (const JointPart& part : pieces_.parts_of(joint)) {
    const Piece& piece = pieces_.pieces[part.piece];
    Columns& strain = of_pieces_[part.piece].reaction.strain;
    strain -= admittance_of(part) / state.admittance * state.mismatch;
    if (!is_final) continue;
    const Columns excess = part.data->traction_at(piece.node, piece.offset, false) - state.mean_traction;
    const Columns& n = joint.directions;
    strain +=
        damping_rate * admittance_of(part) * beside_gap({{excess * n[0], excess * n[1], excess * n[2]}});
  }
}

}  // namespace panta::band
