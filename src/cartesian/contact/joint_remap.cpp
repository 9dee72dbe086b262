#include "panta/cartesian/contact/joint_remap.hpp"

#include "panta/solver/mixed_volume.hpp"

namespace panta::cartesian {

JointRemap::JointRemap(const BandMesh& mesh, std::deque<BandBody>& bodies)
    : mesh_(mesh), bodies_(bodies), sides_(2 * bodies.front().scheme().dimension), sums_(mesh, places_) {
  for (const BandBody& body : bodies) flows_.emplace_back(mesh, body.nodes.places);
  may_slip_ = sides_ > 2 &&
              std::ranges::count_if(bodies, [](const BandBody& body) { return body.scheme().is_hard(); }) > 1;
}

template <class Visit>
void JointRemap::for_each_present(int batch, Visit visit) {
  for (std::size_t k = 0; k < bodies_.size(); ++k) {
    if (bodies_[k].nodes.places[batch] > 0) visit(bodies_[k], flows_[k][batch]);
  }
}

/// An obstacle moves as it is told, and so takes no part in making the bodies fit.
template <class Visit>
void JointRemap::for_each_material(int batch, Visit visit) {
  for_each_present(batch, [&](BandBody& body, Flow& flow) {
    if (!body.scheme().is_obstacle()) visit(body, flow);
  });
}

/// Where the bodies' planes overlap, those that move give less.
void JointRemap::add_up(int batch) {
  Sums& sums = sums_[batch] = {};
  for_each_present(batch, [&](const BandBody& body, Flow& flow) {
    const BandNode& node = body.nodes[batch];
    const Mask is_there = node.fraction > Pack(0.);
    sums.fraction += node.fraction;
    if (body.scheme().is_gas && !body.scheme().is_obstacle()) sums.gas += node.fraction;
    if (batch >= mesh_.first_given()) return;
    sums.free_slip = max(sums.free_slip, body.nodes.loads(batch)->free_slip);
    flow.out = body.remap.find_outflow(batch);
    sums.content += flow.left = select(is_there, node.fraction * node.volume, Pack(0.));
    for (int side = 0; side < sides_; ++side) {
      sums.displacements[side / 2][side % 2] +=
          select(is_there, node.fraction * node.own_displacements[side / 2][side % 2], Pack(0.));
      sums.shares[side] += flow.out.shares[side] = select(is_there, flow.out.shares[side], Pack(0.));
    }
  });
  if (batch >= mesh_.first_given()) return;
  const Pack per_fraction = 1. / (sums.fraction + model::tiny);
  for (int side = 0; side < sides_; ++side) {
    sums.displacements[side / 2][side % 2] *= per_fraction;
    Pack moving(model::tiny);
    for_each_material(
        batch, [&](const BandBody& /*body*/, const Flow& flow) { moving += abs(flow.out.volumes[side]); });
    const Pack overlap = max(sums.shares[side] - 1., Pack(0.));
    for_each_present(batch, [&](const BandBody& body, Flow& flow) {
      const Pack lost =
          body.scheme().is_obstacle() ? Pack(0.) : overlap * abs(flow.out.volumes[side]) / moving;
      sums.volumes[side] += flow.out.volumes[side] *=
          max(Pack(0.), 1. - lost / (flow.out.shares[side] + model::tiny));
      flow.left -= max(flow.out.volumes[side], Pack(0.));
    });
  }
}

/// `own` is a volume in the batch's sums. Returns the same of the nodes beyond a side, in the batch's units.
Pack JointRemap::volume_beyond(int batch, int side, const Pack& own) const {
  const Pack value = sums_.beyond(batch, side, own);
  return mesh_.is_radial(side / 2) ? value * mesh_.ring(batch).units_beyond[side % 2] : value;
}

/// Where solids slip freely their strains no longer add up to one displacement of a face. It then follows
/// each body over the part that this one wets on both sides, and so keeps a common motion exactly.
Pack JointRemap::follow_slip(int batch, int side, const Pack& displacement) const {
  constexpr double least_wetted = 1e-6;
  const Pack& own = sums_[batch].free_slip;
  const Pack free_slip = max(own, sums_.beyond(batch, side, own));
  if (!any(free_slip > Pack(0.))) return displacement;
  Pack lead(0.), weights(least_wetted);
  for (std::size_t k = 0; k < bodies_.size(); ++k) {
    const BySide& shares = flows_[k][batch].out.shares;
    const Pack wetted = min(shares[side], flows_[k].beyond(batch, side, shares[side ^ 1]));
    const Pack& its = bodies_[k].nodes[batch].displacements[side / 2][side % 2];
    lead += select(wetted > Pack(0.), wetted * (its - displacement), Pack(0.));
    weights += wetted;
  }
  return select(free_slip > Pack(0.), displacement + free_slip * lead / weights, displacement);
}

/// What the void must sweep out of a side. The mean face moves as its fuller side has it, or else mostly as
/// that with less gas, and adds to `room`.
Pack JointRemap::void_outflow(int batch, int side, Pack& room) const {
  constexpr double round_off = 1e-15;
  const Sums& sums = sums_[batch];
  const BandMesh::Side& links = mesh_.side(batch, side);
  const Pack own = sums.displacements[side / 2][side % 2],
             other = volume_beyond(batch, side, sums.displacements[side / 2][1 - side % 2]);
  const Pack fuller_by =
      solver::void_beside(sums_.beyond(batch, side, sums.fraction)) - solver::void_beside(sums.fraction);
  const Mask is_last = links.is_boundary() || links.ends_skirt;
  const Pack net =
      sums.volumes[side] - select(is_last, Pack(0.), volume_beyond(batch, side, sums.volumes[side ^ 1]));
  const Pack gas_beyond = sums_.beyond(batch, side, sums.gas);
  const Pack lead = (gas_beyond - sums.gas) / (gas_beyond + sums.gas + model::tiny);
  const Pack mean = 0.5 * (own + other) + 0.5 * lead * (own - other);
  Pack swept = select(is_last || fuller_by > Pack(0.), own, select(fuller_by < Pack(0.), other, mean));
  if (may_slip_) swept = select(is_last, swept, follow_slip(batch, side, swept));
  swept = select(links.is_mirror || (is_last && sums.fraction < Pack(0.5)), net, outward(side % 2) * swept);
  room += swept;
  return select(links.ends_skirt || abs(swept - net) < Pack(round_off), Pack(0.), swept - net);
}

/// No void enters from beyond a side that has none.
void JointRemap::refill_from_outside(int batch, int side, const Pack& entering_void) {
  const BandMesh::Side& links = mesh_.side(batch, side);
  const Pack outside = sums_.line(batch, side / 2, sums_[batch].fraction).beyond(side % 2);
  const Mask is_refilled = (links.is_open || links.is_given) && solver::void_beside(outside) == Pack(0.);
  Pack shares = sums_[batch].shares[side], fractions(1.);
  for_each_present(batch, [&](const BandBody& body, const Flow& flow) {
    if (body.scheme().is_obstacle()) shares -= flow.out.shares[side], fractions -= body.nodes[batch].fraction;
  });
  for_each_material(batch, [&](const BandBody& body, Flow& flow) {
    const Pack given = body.nodes.line(batch, side / 2, body.nodes[batch].fraction).beyond(side % 2);
    const Pack share = min(Pack(1.), select(links.is_given, given / (abs(fractions) + model::tiny),
                                            flow.out.shares[side] / (abs(shares) + model::tiny)));
    flow.out.volumes[side] -= select(is_refilled, share * entering_void, Pack(0.));
  });
}

/// The bodies give what they can of the `wanted` volumes, which become what is still wanted.
/// claim(node, flow, side) is the weight of one.
template <class Claim>
void JointRemap::give(int batch, BySide& wanted, Claim claim) {
  BySide per_claim{};
  for_each_material(batch, [&](const BandBody& body, Flow& flow) {
    flow.left = max(flow.left, Pack(0.));
    for (int side = 0; side < sides_; ++side)
      per_claim[side] += flow.claims[side] = claim(body.nodes[batch], flow, side);
  });
  for (int side = 0; side < sides_; ++side)
    per_claim[side] = max(wanted[side], Pack(0.)) / (per_claim[side] + model::tiny);
  for_each_material(batch, [&](const BandBody& /*body*/, Flow& flow) {
    Pack sum(model::tiny);
    for (int side = 0; side < sides_; ++side) sum += flow.claims[side] * per_claim[side];
    const Pack scale = min(Pack(1.), flow.left / sum);
    for (int side = 0; side < sides_; ++side) {
      const Pack part = scale * (flow.claims[side] * per_claim[side]);
      flow.out.volumes[side] += part;
      wanted[side] -= part;
      flow.left -= part;
    }
  });
}

/// The gas has done its work on the solids already, so it keeps its energy. As a pore the room would let it
/// do that work again.
void JointRemap::swell_gases(int batch, const Pack& room) {
  constexpr double most_swelling = 0.5;
  Sums& sums = sums_[batch];
  const Pack surplus = room - sums.content;
  const Mask swells = surplus > Pack(solver::negligible_void) && sums.gas > Pack(0.) &&
                      solver::void_beside(sums.fraction) == Pack(0.);
  if (!any(swells)) return;
  Pack gas(model::tiny);
  const auto content_of = [&](const BandBody& body) {
    const BandNode& node = body.nodes[batch];
    return select(swells && node.fraction > Pack(0.), node.fraction * node.volume, Pack(0.));
  };
  for_each_material(batch, [&](const BandBody& body, const Flow& /*flow*/) {
    if (body.scheme().is_gas) gas += content_of(body);
  });
  const Pack growth = select(swells, min(surplus / gas, Pack(most_swelling)), Pack(0.));
  for_each_material(batch, [&](BandBody& body, Flow& flow) {
    if (!body.scheme().is_gas) return;
    BandNode& node = body.nodes[batch];
    flow.left += growth * content_of(body);
    sums.content += growth * content_of(body);
    node.volume *= 1. + growth;
    BandState state;
    body.scheme().physics->to_conserved(node.state.data(), 1, state.data());
    model::deform(body.scheme().set, model::deformation_of({}), 1. + growth, state.data());
    body.scheme().physics->to_primitive(state.data(), 1, state.data());
    copy_where(swells, state.data(), body.scheme().variables, node.state.data());
  });
}

void JointRemap::balance(int batch) {
  BySide wanted;
  Pack room(1.), leaving(0.);
  for (int side = 0; side < sides_; ++side) {
    const Pack outflow = void_outflow(batch, side, room);
    if (!mesh_.is_plain(batch, side)) refill_from_outside(batch, side, max(-outflow, Pack(0.)));
    leaving += wanted[side] = max(outflow, Pack(0.));
  }
  swell_gases(batch, room);
  const Pack available = max(room - sums_[batch].content, Pack(0.));
  const Mask is_short = leaving > available;
  if (!any(is_short)) return;
  for (int side = 0; side < sides_; ++side)
    wanted[side] *= select(is_short, 1. - available / leaving, Pack(0.));
  // First those that move there, so that no body drags another along; and by their shares of the side, which
  // keeps the interface sharp. They also fill the void's share of it. Then all, by what they have left.
  const Sums& sums = sums_[batch];
  give(batch, wanted, [&](const BandNode& node, const Flow& flow, int side) {
    constexpr double at_rest = 1e-3;
    const Pack share = flow.out.shares[side] + max(1. - sums.shares[side], Pack(0.)) * node.fraction;
    return select(node.fraction > Pack(0.),
                  share * (abs(flow.out.thicknesses[side]) + at_rest * wanted[side]), Pack(0.));
  });
  give(batch, wanted, [](const BandNode& /*node*/, const Flow& flow, int /*side*/) { return flow.left; });
  for_each_material(batch, [&](const BandBody& /*body*/, Flow& flow) {
    const Pack scale = model::slope_scale_for(max(flow.left, Pack(0.)), room);
    flow.out.slope_scale = select(is_short, min(flow.out.slope_scale, scale), flow.out.slope_scale);
  });
}

void JointRemap::add_up_outflows(int batch) {
  Sums& sums = sums_[batch];
  sums.volumes = sums.obstacle_volumes = {};
  for_each_present(batch, [&](const BandBody& body, const Flow& flow) {
    BySide& sum = body.scheme().is_obstacle() ? sums.obstacle_volumes : sums.volumes;
    for (int side = 0; side < sides_; ++side) sum[side] += flow.out.volumes[side];
  });
}

/// What enters an open side is a copy of what is there, so its pressure would raise itself. It goes last.
void JointRemap::admit(int batch) {
  Sums& sums = sums_[batch];
  Pack room = 1. - sums.content, entering(0.), copied(0.), obstacles(0.);
  for (const BandBody& body : bodies_)
    obstacles += body.scheme().is_obstacle() ? body.nodes[batch].fraction : Pack(0.);
  for (int side = 0; side < sides_; ++side) {
    const Mask is_last = mesh_.side(batch, side).is_boundary() || mesh_.side(batch, side).ends_skirt;
    const auto inflow = [&](const BySide& volumes) {
      return select(is_last, Pack(0.), volume_beyond(batch, side, volumes[side ^ 1]));
    };
    const Pack obstacle_inflow = inflow(sums.obstacle_volumes);
    room += sums.volumes[side] + sums.obstacle_volumes[side] - obstacle_inflow;
    entering += inflow(sums.volumes);
    copied += select(mesh_.side(batch, side).is_open, max(-sums.volumes[side], Pack(0.)), Pack(0.));
    obstacles += obstacle_inflow - sums.obstacle_volumes[side];
  }
  const Pack refused = min(max(entering - room, Pack(0.)), copied);
  sums.admitted_copy = 1. - refused / (copied + model::tiny);
  // A node with more material than obstacle can be compressed as any other.
  const Pack excess = max(entering - room - refused, Pack(0.)) * model::ramp(obstacles, 0.25, 0.5);
  sums.admitted = max(Pack(0.), 1. - excess / (entering + model::tiny));
}

void JointRemap::hold_back(int batch) {
  for (int side = 0; side < sides_; ++side) {
    const BandMesh::Side& links = mesh_.side(batch, side);
    const Pack admitted = sums_.beyond(batch, side, sums_[batch].admitted);
    const Mask is_free = links.is_boundary() || links.ends_skirt || links.meets_void;
    for_each_material(batch, [&](const BandBody& /*body*/, Flow& flow) {
      Pack& volume = flow.out.volumes[side];
      volume *= select(links.is_open && volume < Pack(0.), sums_[batch].admitted_copy,
                       select(is_free, Pack(1.), admitted));
    });
  }
}

/// An obstacle gives no room, and a sliver beside it could not bear to. So what does not fit stays where it
/// is. That may overfill a sliver behind, which the next round sees to.
void JointRemap::keep_out_of_obstacles() {
  constexpr int rounds = 3;
  const auto for_each_node = [&](void (JointRemap::*stage)(int)) {
    for (int batch = mesh_.first_own(); batch < mesh_.first_given(); ++batch) (this->*stage)(batch);
  };
  for (int round = 0; round < rounds; ++round) {
    for_each_node(&JointRemap::add_up_outflows);
    sums_.share([](Sums& sums, int d) {
      return parts_of(sums.volumes[2 * d], sums.volumes[2 * d + 1], sums.obstacle_volumes[2 * d],
                      sums.obstacle_volumes[2 * d + 1]);
    });
    for_each_node(&JointRemap::admit);
    sums_.share([](Sums& sums, int /*d*/) { return parts_of(sums.admitted); });
    for_each_node(&JointRemap::hold_back);
  }
}

void JointRemap::run() {
  places_.resize(mesh_.batches());
  std::iota(places_.begin(), places_.end(), 0);
  sums_.fit(places_.size());
  for (std::size_t k = 0; k < bodies_.size(); ++k) flows_[k].fit(bodies_[k].nodes.records());
  for (int batch = mesh_.first_own(); batch < mesh_.batches(); ++batch) add_up(batch);
  sums_.share([](Sums& sums, int d) {
    BandMesh::Parts parts = parts_of(sums.fraction, sums.gas, sums.free_slip, sums.displacements[d]);
    parts.back() = std::span(sums.volumes).subspan(2 * d, 2);
    return parts;
  });
  for (std::size_t k = 0; may_slip_ && k < bodies_.size(); ++k)
    flows_[k].share(
        [](Flow& flow, int d) { return parts_of(flow.out.shares[2 * d], flow.out.shares[2 * d + 1]); });
  for (int batch = mesh_.first_own(); batch < mesh_.first_given(); ++batch) balance(batch);
  if (bodies_.back().scheme().is_obstacle()) keep_out_of_obstacles();
  for (std::size_t k = 0; k < bodies_.size(); ++k)
    bodies_[k].remap.run([&](int batch) { return flows_[k][batch].out; });
}

}  // namespace panta::cartesian
