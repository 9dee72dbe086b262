#include "panta/cartesian/amr/regrid.hpp"

#include <algorithm>
#include <numeric>

#include "panta/cartesian/amr/indicator.hpp"
#include "panta/cartesian/amr/layout.hpp"
#include "panta/cartesian/amr/memory.hpp"
#include "panta/cartesian/amr/work.hpp"
#include "panta/core/error.hpp"

namespace panta::cartesian {

namespace {

/// A level is cut anew when its busiest rank has this much more than the mean.
constexpr double tolerated_imbalance = 1.04;
/// Without refinement only the troubled cells and the void move, which is slow.
constexpr int balancing_interval = 50;

/// How many cells of a level a wave can cross in one step of the base level. The Courant number is a sum over
/// the directions, of which one takes at most 4/3 of its even share below Mach 1. A surface must never leave
/// the finest level, so it is allowed the whole.
double cells_per_step(const Scheme& scheme, int level) {
  const config::Refinement& refinement = scheme.refinement();
  if (scheme.setup.time.has_implicit_acoustics)
    return band::most_flow_courant / power(refinement.factor, refinement.levels - level);
  const Vec3 inverse = Geometry(scheme.setup).inverse_spacing();
  const double even_share =
      *std::max_element(inverse.begin(), inverse.end()) / (inverse[0] + inverse[1] + inverse[2]);
  const double share = scheme.surface().is_sharp() ? 1 : std::min(1., 4. / 3 * even_share);
  const double courant = share * scheme.courant_number;
  return refinement.local_time_stepping ? courant * power(refinement.factor, level) : courant;
}

/// A flagged wave lies amid its flags, half a cell from their edge at least.
int buffer_width(const Scheme& scheme, int level) {
  const int factor = scheme.refinement().factor;
  // Where void may open, the band that it brings must stay clear of the leaves of this level.
  const bool may_open = scheme.setup.material.can_fail() || scheme.setup.has_rigid_wall();
  const int new_band =
      may_open ? std::max(scheme.reach, (scheme.reach + Cover::void_depth + factor - 1) / factor) : 0;
  const double travel = regrid_interval(scheme) * cells_per_step(scheme, level) + new_band;
  return std::max(1, static_cast<int>(std::ceil(scheme.surface().is_sharp() ? travel : travel - 0.5)));
}

/// The leaves in which void may open before the next regridding, or in whose new children it may.
std::vector<Key> leaves_near_failure(const Body& body) {
  constexpr double margin = 0.9;  // for the slopes within a leaf
  const Scheme& scheme = body.scheme();
  const Grid& grid = body.grid();
  const int risk = SummaryLayout(scheme).risk();
  std::vector<Key> keys;
  for (std::size_t i = 0; scheme.setup.material.can_fail() && i < grid.members().size(); ++i) {
    const int slot = grid.member_slots()[i];
    const double tension = body.solution().summary.at(slot, risk) * scheme.failure_stress,
                 damage = body.solution().summary.at(slot, risk + 1);
    if (slot < grid.leaves() && (tension > margin * scheme.setup.material.spall_strength || damage > margin))
      keys.push_back(grid.members()[i].key);
  }
  return keys;
}

/// The cells of level `index` that overlap those of any level. All levels need their buffer there, also one
/// whose means hide the peak of tension, or which has no cells there yet.
std::vector<Key> cells_near_failure(Tree& tree, int index, int body) {
  const int factor = tree.context().scheme().refinement().factor;
  std::vector<Key> keys;
  for (int l = 0; l < tree.depth(); ++l) {
    const std::vector<Key> own = leaves_near_failure(tree.level(l).bodies()[body]);
    if (own.empty()) continue;
    std::ranges::copy(l < index ? children_of(tree.geometry(l), own, power(factor, index - l))
                                : parents_of(tree.geometry(l), own, power(factor, l - index)),
                      std::back_inserter(keys));
  }
  return keys;
}

/// The cells on the sides of the domain that a moving obstacle may enter, from some cells away.
std::vector<Key> cells_before_obstacles(const Level& level, int distance) {
  std::vector<Key> keys;
  const loads::ObstacleMotion* obstacles = level.obstacles();
  if (obstacles == nullptr || !obstacles->shapes().any_moves()) return keys;
  const Grid& grid = level.grid();
  for (const int slot : grid.member_slots()) {
    Vec3 lower{}, upper{1, 1, 1};
    for (int side = 0; side < grid.sides(); ++side) {
      if (grid.neighbour(slot, side) == Grid::boundary)
        side % 2 == 0 ? lower[side / 2] -= distance : upper[side / 2] += distance;
    }
    const Index& cell = grid.index(slot);
    const bool is_on_side = lower != Vec3{} || upper != Vec3{1, 1, 1};
    if (is_on_side && level.bodies().front().solution().cover(slot).has_material() &&
        obstacles->shapes().may_reach(obstacles->now(), grid.geometry().position(cell, lower),
                                      grid.geometry().position(cell, upper)))
      keys.push_back(grid.geometry().key(cell));
  }
  return keys;
}

/// For each level, the cells that are to have children; each key is with its owner in the present tree.
/// From the finest level down, since all that a level's stencils reach must lie within the next coarser one.
std::vector<std::vector<Key>> choose_parents(Tree& tree, double time, const DividedBody* divided) {
  const Scheme& scheme = tree.context().scheme();
  const config::Refinement& refinement = scheme.refinement();
  std::vector<std::vector<Key>> parents(tree.depth() + 1);
  for (int l = std::min(tree.depth(), refinement.levels) - 1; l >= 0; --l) {
    Level& level = tree.level(l);
    std::vector<Key> keys;
    for (Body& body : level.bodies()) {
      Flags flags = flag_cells(body, l, tree.context().ranks, time);
      std::ranges::copy(cells_near_failure(tree, l, body.scheme().setup.number),
                        std::back_inserter(flags.features));
      std::ranges::copy(cells_before_obstacles(level, buffer_width(body.scheme(), l)),
                        std::back_inserter(flags.features));
      const std::vector<Key> buffered =
          dilated(level.grid().geometry(), std::move(flags.features), buffer_width(body.scheme(), l));
      keys.insert(keys.end(), buffered.begin(), buffered.end());
      keys.insert(keys.end(), flags.others.begin(), flags.others.end());
    }
    if (divided != nullptr)
      std::ranges::copy(dilated(level.grid().geometry(), divided->cells_at_joint(l),
                                1 + scheme.reach + buffer_width(scheme, l)),
                        std::back_inserter(keys));
    const Geometry finer = tree.geometry(l + 1);
    const int margin = (scheme.reach + refinement.factor - 1) / refinement.factor;
    const std::vector<Key> nest =
        parents_of(finer, dilated(finer, parents[l + 1], margin), refinement.factor);
    keys.insert(keys.end(), nest.begin(), nest.end());
    parents[l] = send_to_owners(tree.context().ranks, level.grid().partition(), keys);
  }
  return parents;
}

/// The members of a level: `keys` on any rank, of which those in `parents` are covered.
std::vector<Planned> plan_level(const parallel::Communicator& ranks, const Level* old,
                                const std::vector<Key>& keys, const std::vector<Key>& parents) {
  // A level that is new has no partition yet. The ranks' least keys, once sorted, give one that spreads it.
  const auto provisional = [&] {
    std::vector<Key> least = ranks.gather_all(keys.empty() ? std::numeric_limits<Key>::max()
                                                           : *std::min_element(keys.begin(), keys.end()));
    std::sort(least.begin(), least.end());
    return Partition(ranks, least[ranks.rank()]);
  };
  std::vector<Planned> planned;
  for (const Key key :
       send_to_owners(ranks, old != nullptr ? old->grid().partition() : provisional(), keys)) {
    const bool is_covered = std::binary_search(parents.begin(), parents.end(), key);
    const int slot = old != nullptr ? old->grid().find_member(key) : -1;
    planned.push_back({{key, is_covered}, slot < 0, slot < 0 ? fresh_work : work_of(*old, slot, is_covered)});
  }
  return planned;
}

std::vector<Member> members_of(const std::vector<Planned>& planned) {
  std::vector<Member> members(planned.size());
  std::transform(planned.begin(), planned.end(), members.begin(),
                 [](const Planned& entry) { return entry.member; });
  return members;
}

double imbalance_of(const parallel::Communicator& ranks, std::int64_t work) {
  return ranks.max(static_cast<double>(work)) * ranks.size() /
         static_cast<double>(std::max<std::int64_t>(ranks.sum(work), 1));
}

bool can_stay(const parallel::Communicator& ranks, const Level& old, const std::vector<Planned>& planned) {
  std::int64_t work = 0;
  for (const Planned& entry : planned) work += entry.work;
  const bool is_same = ranks.sum(std::int64_t{members_of(planned) == old.grid().members() ? 0 : 1}) == 0;
  return is_same && imbalance_of(ranks, work) <= tolerated_imbalance;
}

/// Copies cells from the level that this one replaces.
void migrate(const Body& old, Body& body, const parallel::Communicator& ranks,
             const std::vector<int>& slots) {
  const Scheme& scheme = body.scheme();
  Solution& solution = body.solution();
  std::vector<Key> keys;
  keys.reserve(slots.size());
  for (const int slot : slots) keys.push_back(body.grid().geometry().key(body.grid().index(slot)));
  Import import(old, ranks, keys, false);
  import.fetch();
  std::vector<int> cells(slots.size());
  std::iota(cells.begin(), cells.end(), 0);
  std::vector<Pack> values(scheme.subcell_width());
  for_each_selection(cells, [&](const Selection& chosen) {
    import.gather_values(chosen.items, values.data());
    for (int l = 0; l < chosen.count; ++l) {
      put_cell(body.grid(), slots[chosen.items[l]], values.data(), l, solution.state);
      solution.methods[slots[chosen.items[l]]] = import.method(chosen.items[l]);
    }
    if (any(lanes_where([&](int l) { return import.is_on_subcells(chosen.items[l]); })))
      import.gather_subcells(chosen.items, values.data());
    for (int l = 0; l < chosen.count; ++l) {
      if (solution.is_troubled(slots[chosen.items[l]]))
        solution.subcells.put(slots[chosen.items[l]], values.data(), l);
    }
  });
}

/// The tree holds the coarser levels, which are finished.
std::unique_ptr<Level> build_level(Tree& tree, const Level* old, const std::vector<Planned>& planned,
                                   const InitialState& start) {
  const Context& context = tree.context();
  auto level = std::make_unique<Level>(context, tree.geometry(tree.depth()), members_of(planned));
  std::vector<int> kept, fresh;
  for (std::size_t i = 0; i < planned.size(); ++i)
    (planned[i].is_new ? fresh : kept).push_back(level->grid().member_slots()[i]);
  for (std::size_t b = 0; old != nullptr && b < level->bodies().size(); ++b)
    migrate(old->bodies()[b], level->bodies()[b], context.ranks, kept);
  if (start) {
    start(*level, fresh);
    return level;
  }
  for (std::size_t b = 0; b < level->bodies().size(); ++b) {
    Body& body = level->bodies()[b];
    if (tree.depth() > 0)
      Prolongation(tree.level(tree.depth() - 1).bodies()[b], body, context.ranks, fresh).run();
    if (const auto failure = body.summarise_members())
      throw numerical_error("coarsening the mesh left a state that is not physical: " + failure->description);
  }
  return level;
}

/// Makes void what belongs to another part.
void keep_part(const DividedBody& divided, initial::Part part, Body& body) {
  const Scheme& scheme = body.scheme();
  const Grid& grid = body.grid();
  Solution& solution = body.solution();
  std::vector<Pack> empty(scheme.subcell_width()), subcells(empty.size());
  for (std::size_t k = 0; k < empty.size(); ++k) empty[k] = scheme.void_state[k % scheme.variables];
  for (int slot = 0; slot < grid.leaves(); ++slot) {
    const auto is_kept = [&](const Vec3& offset) {
      return divided.part_at(grid.geometry().position(grid.index(slot), offset)) == part;
    };
    bool has_any = !solution.is_troubled(slot) && is_kept({0.5, 0.5, 0.5});
    if (solution.is_troubled(slot)) {
      solution.subcells.gather(integers_of([&](int /*lane*/) { return slot; }), subcells.data());
      for_each_index({}, uniform_index(scheme.dimension, scheme.subcells - 1), [&](const Index& point) {
        const bool stays = is_kept(scheme.subcell_centre(point));
        if (!stays)
          copy_packs(empty.data(), scheme.variables,
                     &subcells[flatten(point, scheme.subcells) * scheme.variables]);
        has_any = has_any || stays;
      });
      solution.subcells.put(slot, subcells.data(), 0);
    }
    if (has_any) continue;
    solution.methods[slot] = Method::high_order;
    put_cell(grid, slot, empty.data(), 0, solution.state);
  }
}

/// Of one body in the tree in which these cells have children. Those of a troubled cell are troubled too.
double memory_after(const Tree& tree, const std::vector<std::vector<Key>>& parents, std::size_t index) {
  const Scheme& scheme = tree.context().schemes[index];
  const int children = scheme.in_cell(scheme.refinement().factor);
  std::array<std::int64_t, 3> counts{std::ssize(tree.level(0).grid().members()), 0, 0};
  auto& [cells, absent, troubled] = counts;
  for (int l = 0; l < tree.depth(); ++l) {
    const Body& body = tree.level(l).bodies()[index];
    cells += std::ssize(parents[l]) * children;
    for (const int slot : body.grid().member_slots()) {
      const bool divides = slot < body.grid().leaves() && l < scheme.refinement().levels;
      if (body.solution().is_troubled(slot)) troubled += divides ? 1 + children : 1;
      const bool may_be_absent = l == 0 ? scheme.surface().is_sharp()
                                        : scheme.setup.bodies.size() > 1 || scheme.setup.has_interfaces;
      if (may_be_absent && !body.solution().cover(slot).has_material()) ++absent;
    }
  }
  tree.context().ranks.sum(counts);
  return memory_for(
      scheme, {static_cast<double>(cells), static_cast<double>(std::max<std::int64_t>(cells - absent, 1)),
               static_cast<double>(troubled)});
}

}  // namespace

int regrid_interval(const Scheme& scheme) {
  if (scheme.refinement().levels == 0) return balancing_interval;
  // An implicit step must also build the graph of all leaves anew.
  const double travel = scheme.setup.time.has_implicit_acoustics ? 2 : 1;
  return std::max(1, static_cast<int>(travel / cells_per_step(scheme, scheme.refinement().levels - 1)));
}

double regrid(Tree& tree, double time, const InitialState& start, double memory_limit,
              const DividedBody* divided) {
  const parallel::Communicator& ranks = tree.context().ranks;
  const config::Refinement& refinement = tree.context().scheme().refinement();
  if (refinement.levels == 0 && (ranks.size() == 1 || imbalance(tree) <= tolerated_imbalance)) return 0;
  const std::vector<std::vector<Key>> parents = choose_parents(tree, time, divided);
  double memory = 0;
  for (std::size_t body = 0; refinement.levels > 0 && body < tree.context().schemes.size(); ++body)
    memory += memory_after(tree, parents, body);
  if (memory > memory_limit) return memory;
  std::vector<std::unique_ptr<Level>> old = tree.release();
  old.emplace_back();
  std::vector<Key> keys;
  for (const Member& member : old[0]->grid().members()) keys.push_back(member.key);
  for (std::size_t l = 0; l < old.size() && ranks.sum(std::ssize(keys)) > 0; ++l) {
    const std::vector<Planned> planned = plan_level(ranks, old[l].get(), keys, parents[l]);
    const bool stays = old[l] != nullptr && can_stay(ranks, *old[l], planned);
    tree.append(stays ? std::move(old[l]) : build_level(tree, old[l].get(), balanced(ranks, planned), start),
                time);
    old[l].reset();
    keys = children_of(tree.geometry(static_cast<int>(l)), parents[l], refinement.factor);
  }
  return memory;
}

void divide(Tree& tree, double time, int body, const DividedBody& divided, std::span<const Scheme> schemes) {
  const std::vector<std::unique_ptr<Level>> old = tree.release();
  tree.use(schemes);
  const int second = static_cast<int>(schemes.size()) - 2;
  for (const std::unique_ptr<Level>& from : old) {
    auto level = std::make_unique<Level>(tree.context(), from->grid().geometry(), from->grid().members());
    for (int b = 0; b < std::ssize(schemes); ++b) {
      Body& own = level->bodies()[b];
      migrate(from->bodies()[b < second ? b : body], own, tree.context().ranks, level->grid().member_slots());
      if (b == body || b >= second)
        keep_part(divided,
                  b == body     ? initial::Part::first
                  : b == second ? initial::Part::second
                                : initial::Part::joint,
                  own);
      own.summarise_members();
    }
    tree.append(std::move(level), time);
  }
  tree.restrict_all(time);
}

double imbalance(const Tree& tree) {
  std::int64_t work = 0;
  for (int l = 0; l < tree.depth(); ++l) {
    const Grid& grid = tree.level(l).grid();
    for (const int slot : grid.member_slots()) {
      work += std::int64_t{work_of(tree.level(l), slot, slot >= grid.leaves())} * power(tree.substeps(), l);
    }
  }
  return imbalance_of(tree.context().ranks, work);
}

}  // namespace panta::cartesian
