#include "panta/cartesian/surface/band_mesh.hpp"

#include <algorithm>
#include <stdexcept>

#include "panta/model/boundary.hpp"

namespace panta::cartesian {

BandMesh::BandMesh(std::span<const Scheme> schemes, const Grid& grid)
    : scheme_(schemes.front()),
      grid_(grid),
      subcells_(scheme_.in_cell(scheme_.subcells)),
      marks_(grid.slots()),
      places_(grid.slots()),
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

void BandMesh::mark(int slot, int bits) {
  if (marks_[slot] == 0) marked_.emplace_back(0, slot);
  marks_[slot] |= bits;
}

void BandMesh::mark_cells(std::span<const BodyView> bodies) {
  for (const auto& [bits, slot] : marked_) marks_[slot] = 0;
  marked_.clear();
  for (const BodyView& body : bodies) {
    for (const int slot : body.band) mark(slot, in_band);
  }
  const auto is_bulk = [&](int slot) {
    return std::ranges::any_of(bodies, [&](const BodyView& body) { return body.coverage->is_bulk(slot); });
  };
  for (std::size_t i = 0, count = marked_.size(); i < count; ++i) {
    const int slot = marked_[i].second;
    for (int which = 0; which < grid_.sides(); ++which) {
      for (int depth = 0, cell = slot; depth < skirt_depth; depth += scheme_.subcells) {
        if (!grid_.neighbour_is(Grid::Kind::leaf, cell, which)) break;
        cell = grid_.neighbour(cell, which);
        if (cell < grid_.leaves() && is_bulk(cell)) mark(cell, scheme_.is_dg ? 1 << (which ^ 1) : 1);
      }
    }
  }
  grid_.cell_halo().send_some(
      1, [&](int slot) { return marks_[slot] != 0 && !is_in_band(slot); },
      [&](int slot, std::span<double> values) { values[0] = marks_[slot]; },
      [&](int slot, std::span<const double> values) { mark(slot, static_cast<int>(values[0])); });
  for (auto& [bits, slot] : marked_) {
    bits = marks_[slot];
    for (std::size_t k = 0; bodies.size() > 1 && k < bodies.size(); ++k)
      bits = 2 * bits + (bodies[k].solution->cover(slot).has_material() ? 1 : 0);
  }
  std::ranges::sort(marked_);  // cells with the same subcells and bodies then share batches
}

bool BandMesh::is_near_side(int sides, const Index& point, int depth) const {
  for (int which = 0; which < grid_.sides(); ++which) {
    const int distance = which % 2 == 0 ? point[which / 2] : scheme_.subcells - 1 - point[which / 2];
    if ((sides >> which & 1) != 0 && distance < depth) return true;
  }
  return false;
}

bool BandMesh::is_member(int slot, const Index& point) const {
  return is_in_band(slot) || is_near_side(marks_[slot], point, skirt_depth);
}

/// Of a member.
int BandMesh::node_of(int slot, const Index& point) const {
  return batch_of(groups_[places_[slot] / lane_count], point) * lane_count + places_[slot] % lane_count;
}

void BandMesh::add_groups(FunctionRef<bool(int)> chosen, FunctionRef<bool(int, const Index&)> is_needed) {
  slots_.clear();
  for (const auto& [bits, slot] : marked_) {
    if (chosen(slot)) slots_.push_back(slot);
  }
  for_each_selection(slots_, [&](const Selection& cells) {
    const int index = static_cast<int>(groups_.size());
    groups_.push_back({cells, is_in_band(cells.items[0])});
    for (int l = 0; l < cells.count; ++l) places_[cells.items[l]] = index * lane_count + l;
    for_each_index({}, uniform_index(scheme_.dimension, scheme_.subcells - 1), [&](const Index& point) {
      const bool is_used = std::ranges::any_of(cells.items, [&](int slot) { return is_needed(slot, point); });
      batch_of_.push_back(is_used ? batches() : -1);
      if (is_used) batches_.push_back({index, point});
    });
  });
}

BandMesh::Side BandMesh::link(int index, int which, std::span<const BodyView> bodies) {
  enum Kind { node, mirror, open, given_state, skirt_end };
  const model::BoundaryType type = scheme_.boundary_type(which);
  const Kind beyond_domain = model::is_mirror(type)               ? mirror
                             : type == model::BoundaryType::state ? given_state
                                                                  : open;
  const Batch own = batches_[index];
  Index point = own.point;
  const int stepped = point[which / 2] + (which % 2 == 0 ? -1 : 1);
  point[which / 2] = (stepped + scheme_.subcells) % scheme_.subcells;

  Side found{};
  PerLane<Kind> kinds{};
  for (int l = 0; l < lane_count; ++l) {
    const int slot = groups_[own.group].cells.items[l];
    const int other = stepped == point[which / 2] ? slot : grid_.neighbour(slot, which);
    found.links[l] = index * lane_count + l;
    if (!is_member(slot, own.point)) continue;
    if (other == Grid::boundary) {
      kinds[l] = beyond_domain;
      if (beyond_domain == given_state) found.links[l] = batches() * lane_count + l;
    } else if (is_member(other, point)) {
      found.links[l] = node_of(other, point);
    } else if (!is_in_band(slot)) {
      kinds[l] = skirt_end;
    } else if (std::ranges::none_of(bodies, [&](const BodyView& body) {
                 return body.solution->cover(other).has_material(which ^ 1);
               })) {
      found.links[l] = l;
    } else {
      throw std::logic_error("a free surface has outrun the refinement around it");
    }
  }
  const auto lanes_of = [&](Kind kind) { return lanes_where([&](int l) { return kinds[l] == kind; }); };
  found.is_plain = kinds == PerLane<Kind>{};
  found.is_mirror = lanes_of(mirror), found.is_open = lanes_of(open);
  found.is_given = lanes_of(given_state), found.ends_skirt = lanes_of(skirt_end);
  found.whole_batch = found.links[0] / lane_count;
  for (int l = 0; l < lane_count; ++l) {
    if (found.links[l] != found.links[0] / lane_count * lane_count + l) found.whole_batch = -1;
  }
  if (any(found.is_given)) {
    given_.push_back({batches(), index, which});
    batches_.push_back(own);
  }
  return found;
}

void BandMesh::measure_rings() {
  rings_.clear();
  for (int index = first_own_; scheme_.symmetry().is_curved() && index < batches(); ++index) {
    const Rings cells(grid_, groups_[batches_[index].group].cells.items);
    const Rings nodes = cells.part(batches_[index].point, scheme_.subcells);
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
  groups_.clear();
  batch_of_.clear();
  batches_.resize(1);
  const auto is_own = [&](int slot) { return slot < grid_.leaves(); };
  const auto sides_to_own = [&](int slot) {
    int bits = 0;
    for (int which = 0; which < grid_.sides(); ++which) {
      const int other = grid_.neighbour(slot, which);
      bits |= other >= 0 && is_own(other) && marks_[other] != 0 ? 1 << which : 0;
    }
    return bits;
  };
  const auto member = [&](int slot, const Index& point) { return is_member(slot, point); };
  add_groups([&](int slot) { return !is_own(slot) && sides_to_own(slot) != 0; },
             [&](int slot, const Index& point) {
               return is_member(slot, point) && is_near_side(sides_to_own(slot), point, 1);
             });
  first_own_group_ = static_cast<int>(groups_.size());
  first_own_ = batches();
  add_groups([&](int slot) { return is_own(slot) && is_in_band(slot); }, member);
  first_of_skirt_ = batches();
  add_groups([&](int slot) { return is_own(slot) && !is_in_band(slot); }, member);
  first_given_ = batches();

  sides_.clear();
  given_.clear();
  for (int index = first_own_; index < first_given_; ++index) {
    for (int which = 0; which < grid_.sides(); ++which) sides_.push_back(link(index, which, bodies));
  }
  for (const Given& nodes : given_) {
    Side open{{}, nodes.batch, false, Mask(false), Mask(true), Mask(false), Mask(false)};
    sides_.insert(sides_.end(), grid_.sides(), open);
  }
  measure_rings();
  whole_batches_.assign(batches_.size() * most_sides, -1);
  for (int index = first_own_; index < batches(); ++index) {
    for (int which = 0; which < grid_.sides(); ++which) {
      const Side& links = side(index, which);
      if (links.is_plain) whole_batches_[index * most_sides + which] = links.whole_batch;
    }
  }
}

void BandMesh::update(std::span<const BodyView> bodies) {
  mark_cells(bodies);
  if (marked_ == built_for_) return;
  built_for_ = marked_;
  build(bodies);
}

BoundarySite BandMesh::site(const Geometry& lattice, int index, int which, const Mask& lanes) const {
  BoundarySite found{lattice, which};
  for (int l = 0; l < lane_count; ++l) {
    found.lanes[l] = lanes.get(l);
    found.cells[l] = child_of(grid_.index(groups_[batches_[index].group].cells.items[l]),
                              batches_[index].point, scheme_.subcells);
  }
  return found;
}

[[gnu::noinline]] void BandMesh::close(int index, int direction, const NodeData& data, Closure rule,
                                       const std::array<Pack*, 2>& beyond) const {
  const Side &lower = side(index, 2 * direction), &upper = side(index, 2 * direction + 1);
  const auto sign = [&](int end, int k) {
    return signs_[rule.body][2 * direction + end][static_cast<int>(rule.parity)][k];
  };
  for (int k = 0; k < data.count; ++k) {
    const Pack own = data.own[k], below = select(lower.is_mirror, sign(0, k) * own, beyond[0][k]),
               above = select(upper.is_mirror, sign(1, k) * own, beyond[1][k]);
    beyond[0][k] = rule.is_extrapolated ? select(lower.ends_skirt, own + (own - above), below) : below;
    beyond[1][k] = rule.is_extrapolated ? select(upper.ends_skirt, own + (own - below), above) : above;
  }
}

void BandMesh::share(int stride, std::span<const int> places, FunctionRef<Parts(int)> parts) const {
  int width = 0;
  for (const std::span<Pack> part : parts(0)) width += static_cast<int>(part.size());
  // Calls visit(packs, lane, numbers) for each part of each member on a face.
  const auto transfer = [&](int face, auto values, auto visit) {
    const int slot = face / grid_.sides(), which = face % grid_.sides();
    const Parts here = parts(which / 2);
    for_each_on_side(which, [&](const Index& point) {
      const int node = is_member(slot, point) ? node_of(slot, point) : -1;
      for (const std::span<Pack> part : here) {
        if (node >= 0 && !part.empty())
          visit(part.data() + std::ptrdiff_t{places[node / lane_count]} * stride, node % lane_count,
                values.first(part.size()));
        values = values.subspan(part.size());
      }
    });
  };
  grid_.face_halo().send_some(
      width * scheme_.on_face(scheme_.subcells),
      [&](int face) { return marks_[face / grid_.sides()] != 0 && marks_[grid_.beyond(face)] != 0; },
      [&](int face, std::span<double> values) { transfer(face, values, read_lane); },
      [&](int face, std::span<const double> values) {
        transfer(face, values, [](Pack* packs, int l, auto numbers) { write_lane(numbers, packs, l); });
      });
}

}  // namespace panta::cartesian
