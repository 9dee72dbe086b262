#include "panta/cartesian/contact/pieces.hpp"

#include "panta/model/relaxation_rate.hpp"
#include "panta/solver/mixed_volume.hpp"

namespace panta::cartesian {
namespace {

using model::tiny;

/// Large where a body's gradients on the two sides of a face agree, as they do on a plane. A corner that
/// slides on a plane then takes the plane's normal, and does not plough.
Pack flatness(const BandVector& a, const BandVector& b) {
  constexpr double least_angle = 1e-3;
  Pack cross(0.);
  unroll<3>([&](int i) { cross += square(a[i] * b[(i + 1) % 3] - a[(i + 1) % 3] * b[i]); });
  const Pack lengths = dot(a, a) * dot(b, b);
  return lengths / (cross + square(least_angle) * lengths + tiny);
}

/// The typical τ1 over that of the state, and at most 1. A fluid that is stiffer than a contact takes it for
/// would shake a light body faster than the step can follow.
Pack fluidity_of(const Scheme& scheme, const Pack* state) {
  const model::Material& material = scheme.setup.material;
  if (scheme.is_obstacle() || !model::has_varying_relaxation(material)) return Pack(1.);
  return min(Pack(1.),
             material.strain_relaxation_time * model::relaxation_rate(*scheme.physics, state, 0) + tiny);
}

}  // namespace

Pieces::Pieces(const BandMesh& mesh, std::deque<BandBody>& bodies)
    : mesh_(mesh), bodies_(bodies), count_(static_cast<int>(bodies.size())), lattice_(mesh.lattice()) {
  for (const BandBody& body : bodies) exposed_.emplace_back(mesh, body.nodes.places);
}

void Pieces::expose(int body) {
  const BandNodes& nodes = bodies_[body].nodes;
  NodeArray<Exposed>& exposed = exposed_[body];
  exposed.fit(nodes.records());
  const Scheme& scheme = bodies_[body].scheme();
  for (const int batch : nodes.filled) {
    const Pack fluidity = fluidity_of(scheme, nodes[batch].state.data());
    for (int d = 0; d < lattice_.dimension; ++d) {
      exposed[batch].shear_shares[d] = scheme.setup.material.shear_wave_share(fluidity * lattice_.spacing[d]);
      const Line alpha = nodes.line(batch, d, nodes[batch].fraction);
      exposed[batch].tractions[d] = bodies_[body].lagrangian_step.work()[batch].along[d].traction;
      exposed[batch].sections[d] = {max(alpha.own, alpha.above), max(alpha.own, alpha.below)};
    }
  }
  exposed.share([](Exposed& record, int d) {
    return parts_of(record.tractions, record.sections[d], record.shear_shares[d]);
  });
}

model::ContactSides Pieces::sides_of(const Piece& piece) const {
  using Work = LagrangianStep::Work;
  model::ContactSides sides;
  for (int which = 0; which < 2; ++which) {
    const int body = piece.bodies[which];
    if (is_rigid(body)) {
      sides[which] = model::ContactSide::rigid_wall();
      sides[which].velocity = read_work(
          piece, which, [](const Work& work) -> auto& { return work.velocity; });
      continue;
    }
    const auto z = read_work(
        piece, which, [](const Work& work) -> auto& { return work.impedances; });
    const Pack share = read(
        piece, which, [&](int k) -> auto& { return exposed_[k]; },
        [&](const Exposed& record) -> auto& { return record.shear_shares[piece.direction()]; });
    sides[which] = {z.density, z.of_waves[0], share * z.of_waves[1],
                    read_work(
                        piece, which, [](const Work& work) -> auto& { return work.velocity; }),
                    read(
                        piece, which, [&](int k) -> auto& { return exposed_[k]; },
                        [](const Exposed& record) -> auto& { return record.tractions; })};
  }
  return sides;
}

Pieces::Face Pieces::face_of(int batch, int side) const {
  Face face;
  Ends totals{};
  face.gases = {};
  face.fluids = Pack(0.);
  for (int k = 0; k < count_; ++k) {
    const BandNodes& nodes = bodies_[k].nodes;
    face.fractions[k][1 - side % 2] = nodes[batch].fraction;
    face.fractions[k][side % 2] = nodes.beyond(batch, side, nodes[batch].fraction);
    unroll<2>([&](int which) {
      totals[which] += face.fractions[k][which];
      if (bodies_[k].scheme().is_gas) face.gases[which] += face.fractions[k][which];
      if (!is_hard(k)) face.fluids += face.fractions[k][which];
    });
  }
  face.voids = {solver::void_beside(totals[0]), solver::void_beside(totals[1])};
  return face;
}

/// From the gradients of both bodies on both sides.
BandVector Pieces::normal_of(const Piece& piece) const {
  const int d = piece.direction();
  BandVector n{};
  Pack weights(tiny);
  for (int which = 0; which < 2; ++which) {
    std::array<BandVector, 2> gradients;
    for (int at = 0; at < 2; ++at) {
      gradients[at] = read(
          piece, at, [&](int /*body*/) -> auto& { return bodies_[piece.bodies[which]].apertures.work(); },
          [](const Apertures::Work& work) -> auto& { return work.gradient; });
    }
    const Pack weight = flatness(gradients[0], gradients[1]);
    weights += weight;
    for (int i = 0; i < lattice_.dimension; ++i)
      n[i] += outward(which) * weight * (gradients[0][i] + gradients[1][i]);
  }
  // A plane's two gradients add up to its piece's area at least. Around a speck they may say nothing.
  n[d] = max(n[d], 0.25 * weights * piece.share + tiny);
  for (int i = 0; i < lattice_.dimension; ++i) n[i] *= lattice_.spacing[d] / lattice_.spacing[i];
  const Pack scale = 1. / sqrt(dot(n, n));
  return {scale * n[0], scale * n[1], scale * n[2]};
}

/// The void that will lie between the two in the middle of the step, in widths of a node. Each body reaches
/// as far into the two nodes as its volume there over its cross-section, unless the interface runs along that
/// way.
Pack Pieces::gap_of(const Piece& piece, const Face& face) const {
  constexpr double glancing = 0.5, head_on = 0.8;
  const int d = piece.direction();
  Pack steepest(0.);
  for (int i = 0; i < lattice_.dimension; ++i)
    steepest = max(steepest, abs(piece.normal[i]) * lattice_.spacing[i]);
  const Pack facing = model::ramp(piece.normal[d] * lattice_.spacing[d] / steepest, glancing, head_on);
  Pack gap(2.), rest(2.), voids(0.), closing(0.);
  for (int which = 0; which < 2; ++which) {
    if (piece.bodies[which] == Piece::wall) {
      gap -= 1., rest -= 1.;
      continue;
    }
    const Ends& fractions = face.fractions[piece.bodies[which]];
    const bool is_at_wall = piece.bodies[1 - which] == Piece::wall;
    const Pack volume = is_at_wall ? fractions[which] : fractions[0] + fractions[1];
    const Pack section = read(
        piece, which, [&](int k) -> auto& { return exposed_[k]; },
        [&](const Exposed& record) -> auto& { return record.sections[d][1 - which]; });
    gap -= volume / ((1. - facing) + facing * section + tiny);
    rest -= volume;
    voids += face.voids[which];
    closing -=
        outward(which) * dot(piece.normal, read_work(
                                               piece, which, [](const LagrangianStep::Work& work) -> auto& {
                                                 return work.velocity;
                                               }));
  }
  // A fast body must not overshoot within the step.
  const Pack advance = max(closing, Pack(0.)) * (dt_ / lattice_.spacing[d]);
  return gap * min(Pack(1.), voids / (abs(rest) + tiny)) - max(0.5 * advance, advance - model::widest_pore);
}

bool Pieces::is_hard(int body) const { return body == Piece::wall || bodies_[body].scheme().is_hard(); }

/// Between solids a gas is a gap as the void is.
void Pieces::add(Piece piece, Face face) {
  if (!is_hard(piece.bodies[0]) || !is_hard(piece.bodies[1])) face.gases = {};
  unroll<2>([&](int which) { face.voids[which] += face.gases[which]; });
  const Pack whole = mesh_.times_area(piece.batch, piece.side, piece.share),
             gap = face.voids[0] + face.voids[1];
  const Pack closeness = any(gap > Pack(0.)) ? model::closeness(gap_of(piece, face)) : Pack(1.);
  piece.share *= closeness;
  piece.area = closeness * whole;
  piece.is_dry = face.fluids == Pack(0.);
  piece.cushion = (whole - piece.area) * (face.gases[0] + face.gases[1]) / (gap + tiny);
  if (any(piece.area + piece.cushion > Pack(0.))) list_.push_back(piece);
}

void Pieces::add_between_bodies(int batch, int side, const Face& face) {
  model::PerBody<Pack> rests;  // below the face if positive, else above it
  Pack surplus(0.), filled(tiny);
  for (int k = 0; k < count_; ++k) {
    surplus += rests[k] = face.fractions[k][0] - face.fractions[k][1];
    filled += face.fractions[k][0] + face.fractions[k][1];
  }
  // Without void they add up to 0. Round-off and overlap go to the largest, since they would shake a sliver.
  const Pack error = select(face.voids[0] + face.voids[1] > Pack(0.), Pack(0.), surplus);
  const Pack per_fraction = error / filled;
  Pack total = max(error - surplus, Pack(0.)) + tiny;
  for (int k = 0; k < count_; ++k) {
    rests[k] -= per_fraction * (face.fractions[k][0] + face.fractions[k][1]);
    total += max(rests[k], Pack(0.));
  }
  for (int k = 0; k < count_; ++k) {
    for (int l = 0; any(rests[k] > Pack(0.)) && l < count_; ++l) {
      Piece piece{batch, side, {k, l}, max(rests[k], Pack(0.)) * max(-rests[l], Pack(0.)) / total,
                  {},    {},   {},     {}};
      if (!any(piece.share > Pack(0.)) || (is_rigid(k) && is_rigid(l))) continue;
      piece.normal = normal_of(piece);
      add(piece, face);
    }
  }
}

void Pieces::add_at_wall(int batch, int side, const Face& face) {
  for (int k = 0; k < count_ && !is_rigid(k); ++k) {
    Piece piece{batch, side, {Piece::wall, Piece::wall}, {}, {}, {}, {}, {}};
    piece.bodies[piece.own()] = k;
    piece.share = select(mesh_.side(batch, side).is_mirror, face.fractions[k][piece.own()], Pack(0.));
    piece.normal[side / 2] = Pack(1.);
    if (any(piece.share > Pack(0.))) add(piece, face);
  }
}

void Pieces::find(double dt) {
  dt_ = dt;
  for (int body = 0; body < count_; ++body) expose(body);
  list_.clear();
  const config::Case& setup = bodies_.front().scheme().setup;
  for (int batch = mesh_.first_own(); batch < mesh_.first_of_skirt(); ++batch) {
    for (int side = 0; side < 2 * lattice_.dimension; ++side) {
      const bool is_at_wall = setup.boundaries[side].rigid && !mesh_.is_plain(batch, side);
      if (count_ == 1 && !is_at_wall) continue;
      const Face face = face_of(batch, side);
      if (count_ > 1) add_between_bodies(batch, side, face);
      if (is_at_wall) add_at_wall(batch, side, face);
    }
  }
}

}  // namespace panta::cartesian
