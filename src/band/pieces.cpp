#include "panta/band/pieces.hpp"

namespace panta::band {

namespace {

const Outer& outer_of(const Member& member, int face) {
  return member.data->graph.outers[member.link(face).outer];
}

/// With the weight of its radius, and from the centre of the volume.
Part open_part(const Member& member, int face) {
  const Link& link = member.link(face);
  const Part part = member.data->geometry.on_ring(member.node, link, link.open);
  return {part.centroid + member.content().centroid, part.measure};
}

}  // namespace

double extent_of(const AreaMoments& moments, const Quad& offset, double width) {
  double extent = length(moments[0]);
  unroll<3>([&](int d) { extent = max(extent, length(moments[d + 1] - offset[d] * moments[0]) / width); });
  return extent;
}

const Waves& waves_of(const Member& member, const Piece& piece) {
  return piece.node != none ? member.data->waves[piece.node] : outer_of(member, piece.face).waves;
}

double effective_impedance(const solver::SchemeBase& scheme, const Waves& waves) {
  return waves.impedance * (scheme.is_solid() ? solid_impedance_factor : 1);
}

/// A body takes what it wets of the face beyond its aperture. The dry part goes to those that face it.
void Pieces::describe(Members members, int face, bool is_beyond, double open_area, Flank& flank) {
  constexpr double least_facing = 1e-3, least_plane_error = 1e-4;
  flank.shares.assign(members.size(), {0, 0});
  facings_.assign(members.size(), 0);
  flank.void_part = 1;
  flank.capacity = 0;
  flank.impedance = tiny;
  double dry = open_area, facings = tiny;
  for (std::size_t k = 0; k < members.size(); ++k) {
    const StepData& data = *members[k].data;
    const Link& link = members[k].link(face);
    const int l = members[k].link_index(face), node = is_beyond ? link.other : members[k].node;
    const double aperture = covered_area(members[k], face);
    Share& share = flank.shares[k];
    dry -= aperture;
    if (is_beyond && side_of(members, face) != nullptr) {
      const Outer& outer = outer_of(members[k], face);
      share = {max(0., outer.fraction * open_area - aperture), outer.fraction > 0 ? open_area : 0};
      flank.void_part -= outer.fraction;
      facings_[k] = outer.fraction;
    } else if (node != none && data.volume(node) > 0) {
      const Content& content = data.geometry.contents[node];
      const double per_open = open_area / link.open.measure;
      const double wet = data.geometry.wetted[is_beyond ? data.graph.twin_of(link) : l].measure;
      // A fragment that bore this beside its aperture would be too stiff for the step.
      const double most = content.widest * link.whole * per_open - content.isolation * aperture;
      share = {max(0., wet * per_open - aperture), max(most, 0.)};
      flank.void_part -= content.share;
      flank.impedance += min(share.weight, share.most) * effective_impedance(data.scheme, data.waves[node]);
      const double cosine = (is_beyond ? -1 : 1) * inner(data.geometry.facets[node].normal, link.normal);
      facings_[k] = min(1., content.widest) * (least_plane_error + content.plane_error) *
                    (least_facing + max(0., cosine));
    }
    dry -= share.weight;
    facings += facings_[k];
    flank.capacity += share.most;
  }
  if (flank.void_part <= model::FreeSurface::negligible) flank.void_part = 0;
  for (std::size_t k = 0; k < members.size(); ++k)
    flank.shares[k].weight += (max(dry, 0.) + least_rest * open_area) * facings_[k] / facings;
}

void Pieces::split_face(Members members, int face) {
  const Part open = open_part(members.front(), face);
  double rest = open.measure;
  Quad moment = open.measure * open.centroid;
  for (const Member& member : members) {
    const Aperture& aperture = member.data->geometry.apertures[member.link_index(face)];
    rest -= covered_area(member, face);
    moment -= covered_area(member, face) * (aperture.offset + member.content().centroid);
  }
  const std::size_t first = crossings_.size();
  crossings_.resize(first + members.size(), {open.centroid});
  if (!(abs(rest) > least_rest * open.measure)) return;
  const Part joint = joint_across(members, face);
  const Quad along =
      (joint.measure > 0 && joint.measure < rest ? joint.centroid : moment / rest) - open.centroid;
  const Member& any = members.front();  // both volumes must find the same
  const double reach = any.data->graph.has_boxes ? length(any.volume().reach) : any.link(face).whole;
  const Quad centroid = open.centroid + min(1., reach / (length(along) + tiny)) * along;
  const std::span crossings = std::span(crossings_).subspan(first);
  for (Crossing& crossing : crossings)
    crossing = {.centroid = centroid, .rest = rest, .joint = min(1., joint.measure / abs(rest))};
  const Outer* side = side_of(members, face);
  if (side != nullptr && side->kind != Outer::Kind::state) return;

  auto& [own, other] = flanks_;
  describe(members, face, false, open.measure, own);
  describe(members, face, true, open.measure, other);
  const double by_impedance = side != nullptr ? 0 : own.impedance / (own.impedance + other.impedance);
  // The weights of the radius can make the apertures a little more than the face.
  const double size = abs(rest);
  const double outward =
      size * (other.void_part + least_gap * by_impedance) / (own.void_part + other.void_part + least_gap);
  divide(max(outward, size - other.capacity), own.shares);
  divide(max(size - outward, size - own.capacity), other.shares);
  for (std::size_t k = 0; k < members.size(); ++k) {
    const Apertures& geometry = members[k].data->geometry;
    const Link& link = members[k].link(face);
    const Aperture& aperture = geometry.apertures[members[k].link_index(face)];
    const double beyond =
        side != nullptr ? outer_of(members[k], face).fraction
        : link.other != none
            ? geometry.wetted[members[k].data->graph.twin_of(link)].measure / link.open.measure
            : 0;
    crossings[k].outward = std::copysign(own.shares[k].value, rest);
    crossings[k].inward = std::copysign(other.shares[k].value, rest);
    crossings[k].excess =
        max(0., max(aperture.wetted, beyond) - covered_area(members[k], face) / open.measure);
  }
}

/// Its closure, less what it has handed on.
Piece Pieces::own_piece(const Gap& gap, int member) const {
  const Member& own = surfaces[gap.first_surface + member].member;
  const Content& content = own.content();
  Piece piece{.area = {}, .node = own.node, .isolation = content.isolation};
  if (content.closure != none) piece.area = own.data->geometry.closures[content.closure].surface;
  for (int face = 0; face < own.volume().faces; ++face) {
    const Crossing& part = crossing(gap, member, face);
    if (part.outward != 0)
      add_area(-part.outward * own.link(face).normal, part.centroid - content.centroid, piece.area);
  }
  piece.offset = own.data->geometry.point_of(own.node, piece.area);
  return piece;
}

void Pieces::add_surface(const Gap& gap, int member) {
  Surface& surface = surfaces[gap.first_surface + member];
  const Member& own = surface.member;
  surface.first = static_cast<int>(pieces.size());
  if (own.is_filled()) {
    const Facet& facet = own.data->geometry.facets[own.node];
    pieces.push_back(own_piece(gap, member));
    surface.true_area = facet.trust * facet.area * own.content().whole / own.volume().size * facet.normal;
  }
  for (int face = 0; face < own.volume().faces; ++face) {
    const Crossing& part = crossing(gap, member, face);
    if (part.inward == 0) continue;
    const Link& link = own.link(face);
    Piece& piece = pieces.emplace_back(Piece{.area = {}, .node = link.other, .face = face});
    if (link.other != none) {
      piece.offset = part.centroid - link.way - own.beyond(face)->centroid;
      piece.isolation = own.beyond(face)->isolation;
    } else {
      piece.velocity = outer_of(own, face).velocity;
    }
    add_area(-part.inward * link.normal, piece.offset, piece.area);
    if (own.beyond(face) != nullptr && own.beyond(face)->share > own.content().share)
      surface.true_area -= min(part.inward, part.excess * open_part(own, face).measure) * link.normal;
  }
  surface.end = static_cast<int>(pieces.size());
}

/// An open or loaded side goes with the material.
void Pieces::add_outside(Members members, Gap& gap) {
  gap.first_outside = static_cast<int>(pieces.size());
  for (int face = 0; face < members.front().volume().faces; ++face) {
    const Outer* side = side_of(members, face);
    const double rest = crossing(gap, 0, face).rest;
    if (side == nullptr || side->kind == Outer::Kind::state || rest == 0) continue;
    Piece& piece = pieces.emplace_back(Piece{.area = {-rest * side->normal}, .face = face});
    for (const Member& member : members) {
      if (!side->is_wall() && member.is_filled())
        piece.velocity += member.content().share / (member.content().share + member.content().others) *
                          member.data->velocity.means[member.node][0];
    }
  }
}

/// What the areas lack is an obstacle's. Without one it is round-off, or a void that small nodes cannot
/// bound. The hoops bear what is left along a radius.
void Pieces::balance(Members members, Gap& gap) {
  Quad sum{};
  for (const Piece& piece : std::span(pieces).subspan(gap.first_piece)) sum += piece.area[0];
  const int radial = members.front().data->graph.symmetry.radial;
  for (const Member& member : members) {
    const int closure = member.content().closure;
    const int wall = closure != none ? member.data->geometry.closures[closure].wall : none;
    if (wall == none || gap.wall != none) continue;
    gap.wall = static_cast<int>(pieces.size());
    pieces.push_back({.area = {-sum}, .velocity = member.data->graph.outers[wall].velocity});
  }
  if (radial >= 0) sum[radial] = 0;
  for (int s = gap.first_surface; gap.wall == none && s < gap.end_surface; ++s) {
    const Member& member = surfaces[s].member;
    if (!member.is_filled()) continue;
    Piece& piece = pieces[surfaces[s].first];
    const Content& content = member.content();
    add_area(-content.share / (content.share + content.others) * sum, piece.offset, piece.area);
  }
}

/// The closed surface of a fragment has no net area. It gives way over its section, as do the others there.
void Pieces::measure(const Gap& gap) {
  const double width = surfaces[gap.first_surface].member.volume().width;
  double hidden = 0;
  for (const Surface& surface : surfaces_of(gap))
    hidden += surface.member.content().isolation * surface.member.content().volume / width;
  for (int s = gap.first_surface; s < gap.end_surface; ++s) {
    Surface& surface = surfaces[s];
    const StepData& data = *surface.member.data;
    const Content& content = surface.member.content();
    const double section = min(hidden, content.volume / width);
    surface.area = Quad{};
    for (int p = surface.first; p < surface.end; ++p) {
      Piece& piece = pieces[p];
      surface.area += piece.area[0];
      piece.extent = length(piece.area[0]);
      // Beside a wall the moments of a trace are those of its plane, which it could not bear.
      if (piece.is_own())
        piece.extent = max(max(piece.extent, section), min(extent_of(piece.area, piece.offset, width),
                                                           content.widest * content.whole / width));
      double supported = piece.extent * width;
      if (piece.node != none) {
        const Content& of_node = data.geometry.contents[piece.node];
        supported = min(supported, of_node.widest * of_node.whole / widest_aperture);
      }
      piece.capacity = most_strain * supported;
    }
    constexpr double least_detachment = 1e-3;
    const Quad detachment =
        content.closure != none ? data.geometry.closures[content.closure].detachment : Quad{};
    surface.directions = dyad(surface.area, surface.area);
    for (int d = 0; d < data.graph.dimension; ++d)
      surface.directions[d][d] += (square(section) + tiny) * (least_detachment + detachment[d]);
    surface.directions = (1 / trace(surface.directions)) * surface.directions;
  }
}

void Pieces::find() {
  gaps.clear();
  surfaces.clear();
  pieces.clear();
  crossings_.clear();
  joints.clear();
  joint_parts.clear();
  for (int shared = 0; shared < partition_.size(); ++shared) {
    const Members members = partition_[shared];
    Gap& gap = gaps.emplace_back();
    gap.first_surface = static_cast<int>(surfaces.size());
    for (const Member& member : members) surfaces.push_back({member});
    gap.end_surface = static_cast<int>(surfaces.size());
    gap.first_crossing = static_cast<int>(crossings_.size());
    gap.first_piece = static_cast<int>(pieces.size());
    gap.void_volume = void_share(members) * members.front().content().room;
    for (int face = 0; face < members.front().volume().faces; ++face) split_face(members, face);
    for (int member = 0; member < std::ssize(members); ++member) add_surface(gap, member);
    find_joints(gap);
    add_outside(members, gap);
    balance(members, gap);
    gap.end_piece = static_cast<int>(pieces.size());
    measure(gap);
  }
}

}  // namespace panta::band
