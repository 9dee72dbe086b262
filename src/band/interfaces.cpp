// The stages, and the way of their loads to the bodies.
#include "panta/band/interfaces.hpp"

namespace panta::band {

void Interfaces::clear_reactions() {
  for (std::size_t p = 0; p < of_pieces_.size(); ++p)
    of_pieces_[p].reaction = {.offset = pieces_.pieces[p].offset};
}

/// Calls add(data, node, reaction) for all pieces, on the ranks that own their nodes.
template <class Add>
void Interfaces::react(Add add) {
  for (const Surface& surface : pieces_.surfaces) {
    const Member& member = surface.member;
    for (int p = surface.first; p < surface.end; ++p) {
      const Piece& piece = pieces_.pieces[p];
      if (piece.is_own()) add(*member.data, member.node, of_pieces_[p].reaction);
      if (!piece.is_own())
        handed_[member.data->body()][member.link_index(piece.face)] = of_pieces_[p].reaction;
    }
  }
  const auto handed_of = [&](StepData & data) -> auto& { return handed_[data.body()]; };
  share_each(partition_.bodies(), handed_of, [&](StepData& data) {
    for (const Closure& closure : data.geometry.closures) {
      for (const Link& link : data.graph.links_of(closure.volume)) {
        if (link.other != none) add(data, closure.volume, handed_of(data)[data.graph.twin_of(link)]);
      }
    }
  });
}

void Interfaces::add_strains() {
  react([](StepData& data, int node, const Reaction& reaction) {
    const int dimension = data.graph.dimension;
    data.strains[node].add(dimension, reaction.offset, reaction.strain);
    add_power(data.strains[node], reaction.power);
    if (data.scheme.set.has_heat)
      data.heat_loads[node].add(dimension, reaction.offset, {uniform(reaction.heat_loss)});
  });
}

void Interfaces::find_pieces() {
  handed_.resize(partition_.bodies().size());
  share_each(
      partition_.bodies(), [](StepData & data) -> auto& { return data.traction.means; },
      [&](StepData& data) { handed_[data.body()].assign(data.graph.links.size(), {}); });
  pieces_.find();
  of_pieces_.assign(pieces_.pieces.size(), {});
  of_surfaces_.resize(pieces_.surfaces.size());
  states_.assign(pieces_.gaps.size(), {});
}

void Interfaces::meet() {
  find_pieces();
  for (std::size_t k = 0; k < states_.size(); ++k) {
    const Gap& gap = pieces_.gaps[k];
    GapState& state = states_[k];
    state.opening = opening_of(gap);
    state.smoothness = 0;
    find_limits(gap);
    find_pressures(gap, state, true);
    find_admittances(gap, state);
    press(gap, state);
    flag_shocks(gap, state);
  }
}

void Interfaces::add_half_strain() {
  pairs_.clear();
  of_joints_.assign(pieces_.joints.size(), {});
  clear_reactions();
  for (std::size_t k = 0; k < states_.size(); ++k) {
    const Gap& gap = pieces_.gaps[k];
    GapState& state = states_[k];
    state.opening = opening_of(gap);
    double shock_indicator = 0;
    for (const Surface& surface : pieces_.surfaces_of(gap)) {
      for (int p = surface.first; p < surface.end; ++p) {
        const int node = pieces_.pieces[p].node;
        shock_indicator +=
            of_pieces_[p].admittance * (node != none ? 1 - surface.member.data->smoothness[node] : 1);
      }
    }
    state.smoothness = 1 - min(1., 2 * shock_indicator / state.admittance);
    find_limits(gap);
    find_admittances(gap, state);
    press(gap, state);
    find_pairs(gap, state);
    for (Pair& pair : pairs_of(state)) {
      pair.jump = jump_of(pair);
      find_traction(state, true, pair);
      strain(pair, pair.jump, false);
      conduct(state, pair, false);
    }
    for (int joint = gap.first_joint; joint < gap.end_joint; ++joint) strain_joint(state, joint, false);
    shut(gap, state, state.opening);
  }
  for (PieceState& piece : of_pieces_) piece.reaction.power = 0;
  add_strains();
}

void Interfaces::add_forces() {
  clear_reactions();
  for (std::size_t k = 0; k < states_.size(); ++k) {
    const Gap& gap = pieces_.gaps[k];
    GapState& state = states_[k];
    find_admittances(gap, state);
    find_pressures(gap, state, false);
    press(gap, state);
    relax(gap, state);
    for (Pair& pair : pairs_of(state)) {
      find_traction(state, false, pair);
      push(pair);
      add_gradient(pair);
    }
    for (int joint = gap.first_joint; joint < gap.end_joint; ++joint) push_joint(state, joint);
    shield(gap, state);
    add_pressure(gap, state);
  }
  react([](StepData& data, int node, const Reaction& reaction) {
    data.forces[node].add(data.graph.dimension, reaction.offset, {reaction.force});
    if (data.scheme.set.has_heat)
      data.heat_loads[node].add(data.graph.dimension, reaction.offset, {reaction.gradient});
  });
}

void Interfaces::drag_fragments() {
  for (std::size_t k = 0; k < states_.size(); ++k) {
    const Gap& gap = pieces_.gaps[k];
    for (int a = gap.first_surface; a < gap.end_surface; ++a) {
      for (int b = gap.first_surface; b < a; ++b) drag(states_[k], a, b);
    }
    for (int s = gap.first_surface; s < gap.end_surface; ++s) {
      if (const Member& member = pieces_.surfaces[s].member; member.is_filled())
        member.data->forces[member.node].value[0] += of_surfaces_[s].drag;
    }
  }
}

void Interfaces::add_strain() {
  clear_reactions();
  for (std::size_t k = 0; k < states_.size(); ++k) {
    const Gap& gap = pieces_.gaps[k];
    GapState& state = states_[k];
    for (const Pair& pair : pairs_of(state)) {
      strain(pair, jump_of(pair), true);
      conduct(state, pair, true);
    }
    for (int joint = gap.first_joint; joint < gap.end_joint; ++joint) strain_joint(state, joint, true);
    shut(gap, state, opening_of(gap));
    balance_energy(gap, state);
  }
  add_strains();
}

void Interfaces::meet_for_heat() {
  find_pieces();
  pairs_.clear();
  for (std::size_t k = 0; k < states_.size(); ++k) {
    find_admittances(pieces_.gaps[k], states_[k]);
    find_pairs(pieces_.gaps[k], states_[k]);
  }
  for (Pair& pair : pairs_) pair.share = 1;
}

void Interfaces::add_heat_loads() {
  react([](StepData& data, int node, const Reaction& reaction) {
    if (data.scheme.set.has_heat)
      data.heat_loads[node].add(data.graph.dimension, reaction.offset,
                                {reaction.gradient + reaction.heat_loss});
  });
}

void Interfaces::add_heat_flows(bool is_damped) {
  clear_reactions();
  for (const GapState& state : states_) {
    for (const Pair& pair : pairs_of(state)) conduct(state, pair, is_damped);
  }
  add_heat_loads();
}

void Interfaces::add_temperature_jumps() {
  clear_reactions();
  for (const Pair& pair : pairs_) add_gradient(pair);
  add_heat_loads();
}

}  // namespace panta::band
