// Which parts of their surfaces joined bodies turn to each other. Those are their pieces, without the dry
// parts of the faces and without the surface that they have in common. A stress that leaves that free is thus
// in balance.
#include "panta/band/pieces.hpp"

namespace panta::band {

namespace {

/// The moments about a point that lies `shift` before the present one.
AreaMoments shifted(AreaMoments moments, const Quad& shift) {
  unroll<3>([&](int d) { moments[d + 1] += shift[d] * moments[0]; });
  return moments;
}

}  // namespace

Part joint_across(Members members, int face) {
  Part wet;
  double weights = tiny, covered = 0;
  Quad covered_moment{};
  for (const Member& member : members) {
    const StepData& data = *member.data;
    const Link& link = member.link(face);
    if (!data.geometry.has_joints || link.other == none ||
        data.volume(member.node) + data.volume(link.other) == 0)
      continue;
    Part own = data.geometry.wetted_jointly[member.link_index(face)],
         other = data.geometry.wetted_jointly[data.graph.twin_of(link)];
    other.centroid += link.way;
    Part both = data.geometry.on_ring(member.node, link, own.measure < other.measure ? own : other);
    both.centroid += member.content().centroid;
    const double weight = data.volume(member.node) + data.volume(link.other);
    wet = between(wet, both, weight / (weights += weight));
    covered += covered_area(member, face);
    covered_moment += covered_area(member, face) *
                      (data.geometry.apertures[member.link_index(face)].offset + member.content().centroid);
  }
  const double area = wet.measure - covered;
  return area > least_rest * wet.measure ? Part{(wet.measure * wet.centroid - covered_moment) / area, area}
                                         : Part{};
}

/// Its pieces, but for what they have of the dry parts of the faces.
void Pieces::add_joint_parts(const Gap& gap, int member) {
  const Surface& surface = surfaces[gap.first_surface + member];
  const Member& own = surface.member;
  for (int p = surface.first; p < surface.end; ++p) {
    const Piece& piece = pieces[p];
    AreaMoments area{};
    if (piece.is_own()) {
      if (own.content().closure != none) area = own.data->geometry.closures[own.content().closure].surface;
      for (int face = 0; face < own.volume().faces; ++face) {
        const Crossing& part = crossing(gap, member, face);
        add_area(-part.joint * part.outward * own.link(face).normal, part.centroid - own.content().centroid,
                 area);
      }
    } else {
      const double share = crossing(gap, member, piece.face).joint;
      if (piece.node == none || share == 0) continue;
      add_area(share * piece.area[0], piece.offset, area);
    }
    joint_parts.push_back({own.data, p, area});
  }
}

/// What the parts add up to is the common surface. The nodes in the volume share that as they can bear it,
/// and if they cannot the whole joint is narrowed.
void Pieces::take_out_surface(const Gap& gap, std::span<JointPart> parts) {
  const Member& any = surfaces[gap.first_surface].member;
  const auto content_of = [&](const JointPart& part) -> const Content& {
    return part.data->geometry.contents[pieces[part.piece].node];
  };
  AreaMoments surface{};
  double widest = tiny;
  for (const JointPart& part : parts) {
    const Piece& piece = pieces[part.piece];
    const AreaMoments area =
        shifted(part.area, content_of(part).centroid + (piece.is_own() ? Quad{} : any.link(piece.face).way));
    unroll<4>([&](int b) { surface[b] += area[b]; });
    if (piece.is_own()) widest += content_of(part).widest;
  }
  const double width = any.volume().width;
  const double scale =
      min(1., widest * any.content().whole / width / (extent_of(surface, Quad{}, width) + tiny));
  for (JointPart& part : parts) {
    const double share = pieces[part.piece].is_own() ? content_of(part).widest / widest : 0;
    const AreaMoments area = shifted(surface, -content_of(part).centroid);
    unroll<4>([&](int b) { part.area[b] = scale * (part.area[b] - share * area[b]); });
  }
}

void Pieces::add_joint(const Gap& gap, int first_part, bool is_in_gap) {
  Joint& joint = joints.emplace_back(Joint{first_part, static_cast<int>(joint_parts.size()), is_in_gap});
  take_out_surface(gap, parts_of(joint));
  for (JointPart& part : parts_of(joint)) {
    Piece& piece = pieces[part.piece];
    part.extent = extent_of(part.area, piece.offset, surfaces[gap.first_surface].member.volume().width);
    joint.directions += dyad(part.area[0] / (length(part.area[0]) + tiny), part.area[0]);
    for (int b = 0; !is_in_gap && b < std::ssize(piece.area); ++b) piece.area[b] -= part.area[b];
  }
  joint.directions = (1 / (trace(joint.directions) + tiny)) * joint.directions;
}

/// Each is that of the largest body that is left, with those joined to it.
void Pieces::find_joints(Gap& gap) {
  const std::span all = surfaces_of(gap);
  gap.first_joint = static_cast<int>(joints.size());
  ungrouped_.clear();
  for (int k = 0; k < std::ssize(all); ++k) {
    if (all[k].member.data->geometry.has_joints) ungrouped_.push_back(k);
  }
  while (ungrouped_.size() > 1) {
    const Member& largest =
        all[std::ranges::max(ungrouped_, {}, [&](int k) { return all[k].member.content().share; })].member;
    if (!largest.is_filled()) break;
    const auto is_in_group = [&](const Surface& surface) {
      return &surface.member == &largest || largest.is_joined_to(surface.member);
    };
    const int first_part = static_cast<int>(joint_parts.size());
    for (const int k : ungrouped_) {
      if (is_in_group(all[k])) add_joint_parts(gap, k);
    }
    const bool has_no_other = std::ranges::all_of(
        all, [&](const Surface& surface) { return surface.first == surface.end || is_in_group(surface); });
    if (std::erase_if(ungrouped_, [&](int k) { return is_in_group(all[k]); }) > 1)
      add_joint(gap, first_part, has_no_other && !largest.is_exposed());
  }
  gap.end_joint = static_cast<int>(joints.size());
}

}  // namespace panta::band
