#include "panta/cartesian/surface/band_mesh.hpp"

#include <algorithm>
#include <numeric>
#include <stdexcept>

#include "panta/model/boundary.hpp"

namespace panta::cartesian {

BandMesh::BandMesh(std::span<const Scheme> schemes, const Grid& grid)
    : scheme_(schemes.front()),
      grid_(grid),
      lattice_(grid.geometry().refined(scheme_.subcells)),
      side_count_(grid.sides()),
      radial_(scheme_.symmetry().radial),
      has_loads_(std::ranges::any_of(schemes, &Scheme::has_loads)),
      cells_(scheme_, grid),
      batches_(1) {
  for (const Scheme& scheme : schemes) {
    Signs& signs = signs_.emplace_back();
    for (int which = 0; which < grid.sides(); ++which) {
      const bool slips = scheme.boundary_type(which) == model::BoundaryType::wall;
      auto& [even, odd, of_velocity, of_traction, of_state] = signs[which];
      even.fill(1);
      odd.fill(-1);
      for (int k = 0; k < scheme.variables; ++k)
        of_state[k] = model::wall_parity(scheme.set, k, which / 2, slips);
      for (int i = 0; i < scheme.set.components(); ++i) {
        of_velocity[i] = of_state[model::VariableSet::velocity(i)];
        of_traction[i] = -of_velocity[i];
      }
    }
  }
}

Slots BandMesh::nodes_of(const Slots& slots, int subcell) const {
  Slots nodes;
  for (int l = 0; l < lane_count; ++l) nodes[l] = nodes_[cells_.first_of(slots[l]) + subcell];
  return nodes;
}

PerLane<Index> BandMesh::indices(int index) const {
  const Batch& own = batches_[index];
  PerLane<Index> found;
  for (int l = 0; l < lane_count; ++l)
    found[l] = child_of(grid_.index(own.cells.items[l]), cells_.point(own.subcells[l]), scheme_.subcells);
  return found;
}

BoundarySite BandMesh::site(int index, int which, const Mask& lanes) const {
  BoundarySite found{lattice_, which};
  found.cells = indices(index);
  for (int l = 0; l < lane_count; ++l) found.lanes[l] = lanes.get(l);
  return found;
}

/// Takes one role after another. Spare lanes repeat the last node.
void BandMesh::add_batches(std::span<const int> slots, bool of_skirt) {
  using Role = BandCells::Role;
  constexpr Role none = std::numeric_limits<Role>::max();
  const Role least = of_skirt ? BandCells::in_skirt : 1, end = of_skirt ? none : BandCells::in_skirt;
  int lanes = 0;
  const auto add = [&](int slot, int subcell, Role role) {
    if (lanes == 0) batches_.emplace_back();
    Batch& last = batches_.back();
    nodes_[cells_.first_of(slot) + subcell] = (batches() - 1) * lane_count + lanes;
    last.cells.items[lanes] = slot;
    last.subcells[lanes] = subcell;
    last.roles |= role;
    lanes = ++last.cells.count % lane_count;
  };
  for (Role role = least, next = end; role < end; role = std::exchange(next, end)) {
    for (const int slot : slots) {
      const Role* roles = &cells_.roles()[cells_.first_of(slot)];
      for (int i = 0; i < cells_.subcells(); ++i) {
        if (roles[i] == role) add(slot, i, role);
        if (roles[i] > role) next = std::min(next, roles[i]);
      }
    }
  }
  for (int l = lanes; lanes > 0 && l < lane_count; ++l) {
    batches_.back().cells.items[l] = batches_.back().cells.items[l - 1];
    batches_.back().subcells[l] = batches_.back().subcells[l - 1];
  }
}

BandMesh::Side BandMesh::link(int index, int which, std::span<const BodyView> bodies) {
  enum Kind { node, mirror, open, given_state, skirt_end };
  const model::BoundaryType type = scheme_.boundary_type(which);
  const Kind beyond_domain = model::is_mirror(type)               ? mirror
                             : type == model::BoundaryType::state ? given_state
                                                                  : open;
  Batch& own = batches_[index];
  const bool is_skirt = index >= first_of_skirt_;
  Slots links;
  PerLane<Kind> kinds{};
  bool is_plain = true, is_outer = false;
  for (int l = 0; l < lane_count; ++l) {
    const auto [subcell, leaves_cell] = cells_.move(own.subcells[l], which);
    const int other = leaves_cell ? grid_.neighbour(own.cells.items[l], which) : own.cells.items[l];
    own.is_on_border = own.is_on_border || other >= grid_.leaves();
    if (other == Grid::boundary) {
      kinds[l] = beyond_domain;
      links[l] = (beyond_domain == given_state ? batches() : index) * lane_count + l;
      is_plain = false;
      is_outer = is_outer || (!is_skirt && has_loads_);
    } else if (cells_.has(other, subcell)) {
      links[l] = nodes_[cells_.first_of(other) + subcell];
      is_outer = is_outer || (is_skirt && cells_.is_in_band(other));
    } else if (is_skirt) {
      kinds[l] = skirt_end;
      links[l] = index * lane_count + l;
      is_plain = false;
    } else if (std::ranges::none_of(bodies, [&](const BodyView& body) {
                 return body.coverage->cover(other).has_material(which ^ 1);
               })) {
      links[l] = 0;
    } else {
      throw std::logic_error("a free surface has outrun the refinement around it");
    }
  }
  const auto lanes_of = [&](Kind kind) {
    return is_plain ? Mask(false) : lanes_where([&](int l) { return kinds[l] == kind; });
  };
  const Side found{LaneGather::Plan(links),
                   lanes_of(mirror),
                   lanes_of(open),
                   lanes_of(given_state),
                   lanes_of(skirt_end),
                   bodies.size() > 1 ? lanes_where([&](int l) { return links[l] == 0; }) : Mask(false),
                   is_plain,
                   is_outer ? outer_faces_++ : -1};
  if (any(found.is_given)) {
    given_.push_back({batches(), index, which});
    batches_.push_back(Batch(own));
  }
  return found;
}

void BandMesh::measure_rings() {
  rings_.clear();
  for (int index = first_own_; scheme_.symmetry().is_curved() && index < batches(); ++index) {
    const Rings nodes(lattice_, indices(index));
    Ring& ring = rings_.emplace_back();
    ring.mean_area = nodes.mean_area();
    for (int end = 0; end < 2; ++end) {
      ring.areas[end] = nodes.relative_area(end);
      ring.per_areas[end] = 1. / (ring.areas[end] + model::tiny);
      ring.units_beyond[end] = nodes.part(uniform_index(3, 2 * end - 1), 1).mean_area() / ring.mean_area;
    }
  }
}

void BandMesh::build(std::span<const BodyView> bodies) {
  const std::span<const int> slots = cells_.slots();
  const std::size_t own = std::ranges::lower_bound(slots, grid_.leaves()) - slots.begin();
  nodes_.assign(cells_.roles().size(), 0);
  batches_.resize(1);
  add_batches(slots.subspan(own), false);
  first_own_ = batches();
  add_batches(slots.first(own), false);
  first_of_skirt_ = batches();
  add_batches(slots.first(own), true);
  first_given_ = batches();

  sides_.clear();
  given_.clear();
  outer_faces_ = 0;
  for (int index = first_own_; index < first_given_; ++index) {
    for (int which = 0; which < side_count_; ++which) sides_.push_back(link(index, which, bodies));
  }
  for (const Given& nodes : given_) {
    Slots selves;
    std::iota(selves.begin(), selves.end(), nodes.batch * lane_count);
    const Mask no(false);
    sides_.insert(sides_.end(), side_count_, {LaneGather::Plan(selves), no, !no, no, no, no, false, -1});
  }
  measure_rings();
}

void BandMesh::update(std::span<const BodyView> bodies) {
  if (cells_.update(bodies)) build(bodies);
}

void BandMesh::share(int stride, std::span<const int> places, FunctionRef<Parts(int)> parts,
                     const parallel::Meanwhile& meanwhile) const {
  int width = 0;
  for (const std::span<Pack> part : parts(0)) width += static_cast<int>(part.size());
  // Calls visit(node, packs, numbers) for each part of each subcell on a face.
  const auto transfer = [&](int face, auto values, auto visit) {
    const int slot = face / side_count_, which = face % side_count_;
    const Parts here = parts(which / 2);
    for (const int subcell : cells_.on_side(which)) {
      const int node = nodes_[cells_.first_of(slot) + subcell];
      for (const std::span<Pack> part : here) {
        if (part.empty()) continue;
        visit(node, part.data() + std::ptrdiff_t{places[node / lane_count]} * stride,
              values.first(part.size()));
        values = values.subspan(part.size());
      }
    }
  };
  const auto read = [](int node, Pack* packs, auto numbers) { read_lane(packs, node % lane_count, numbers); };
  const auto write = [](int node, Pack* packs, auto numbers) {
    if (node > 0) write_lane(numbers, packs, node % lane_count);
  };
  grid_.face_halo().send_some(
      width * scheme_.on_face(scheme_.subcells),
      [&](int face) { return cells_.has(face / side_count_) && cells_.has(grid_.beyond(face)); },
      [&](int face, std::span<double> values) { transfer(face, values, read); },
      [&](int face, std::span<const double> values) { transfer(face, values, write); }, meanwhile);
}

}  // namespace panta::cartesian
