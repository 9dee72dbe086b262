#include "panta/voronoi/ader/reconstruction.hpp"

namespace panta::voronoi {

// A row of moments is at least a pack long, which is quicker to transpose.
Reconstruction::Reconstruction(const Scheme& scheme, Mesh& mesh, const Solution& solution)
    : polynomials(scheme.polynomial_width()),
      scheme_(scheme),
      mesh_(mesh),
      solution_(solution),
      moments_(std::max({scheme.modes, mode_count(2), lane_count})),
      cweno_(scheme),
      states_(most_neighbours * square(scheme.parts) * scheme.variables) {}

/// The high-order scheme sees only the full body: in its neighbours, and for finite volumes in theirs.
/// The band takes the open sides too, where it lets no energy in, and material that is stretched to its
/// limit.
Method Reconstruction::method_at_surface(int slot) const {
  constexpr double least_density_in_bulk = 0.5;  // as a share of that at rest
  const auto gives = [&](int entry, double alpha) {
    if (!scheme_.is_side(entry, config::Boundary::Type::state)) return true;
    const Polygon& polygon = polygons[slot];
    return std::ranges::all_of(std::span(polygon.vertices).first(polygon.size), [&](const Vec2& corner) {
      const Vec3 position = scheme_.position_on_side(side_of(entry), mesh_.cells[slot].generator, corner);
      return scheme_.gives_fraction(side_of(entry), position, alpha);
    });
  };
  const auto is_void = [&](int other) {
    return other < 0 ? gives(other, 0) : fraction(other) < 2 * model::FreeSurface::empty;
  };
  // The band holds what enters an open side, and sums the energy of a wetted one.
  const auto is_full = [&](int other) {
    return other < 0 ? gives(other, 1) && !scheme_.is_side(other, config::Boundary::Type::open) &&
                           scheme_.setup.boundaries[side_of(other)].wetting == 0
                     : fraction(other) > 1 - 1e-13;
  };
  const auto is_inside = [&](int other) {
    return is_full(other) &&
           (scheme_.is_dg || other < 0 || std::ranges::all_of(mesh_.cells[other].neighbours(), is_full));
  };
  const std::span<const int> ring = mesh_.cells[slot].neighbours();
  if (is_void(slot) && std::ranges::all_of(ring, is_void)) return Method::empty;
  const bool is_thin =
      !scheme_.is_gas &&
      solution_.state[slot][mass] < least_density_in_bulk * scheme_.setup.material.reference.density;
  return !is_thin && is_full(slot) && std::ranges::all_of(ring, is_inside) ? Method::high_order
                                                                           : Method::band;
}

void Reconstruction::store(const Batch& cells, const Summary<Pack>& summary) {
  scatter(summary.lowest.data(), sizeof summary / sizeof(Pack),
          per_lane([&](int l) { return summaries[cells[l]].lowest.data(); }));
}

/// A polynomial that is inadmissible sends its cell to the limiter.
void Reconstruction::find_polynomials(const Batch& cells) {
  const int n = scheme_.variables;
  Moments moments;
  Polynomial polynomial;
  State mean;
  gather(moments_, cells, moments.data());
  if (scheme_.is_dg) {
    gather(solution_.state, cells, polynomial.data());
  } else {
    cweno_.run({mesh_, polygons, moments_, solution_.state}, cells, moments.data(), polynomial.data());
  }
  copy_packs(polynomial.data(), n, mean.data());
  scheme_.shift_constant(-1, moments.data(), polynomial.data());
  CornerStates corners;
  const int count = find_corner_states(scheme_, polygons_of(cells), polynomial.data(), corners);
  Summary<Pack> summary = summarise(scheme_, mean.data(), scheme_.is_dg ? corners.data() : mean.data(),
                                    scheme_.is_dg ? count : 1);
  const Mask fails =
      scheme_.is_dg ? !isfinite(summary.signal_speed) : !scheme_.physics->admissible(corners.data(), count);
  if (any(fails)) {
    for (int i = 0; i < scheme_.polynomial_width(); ++i)
      polynomial[i] = select(fails, i < n ? mean[i] : Pack(0.), polynomial[i]);
    summary.signal_speed =
        select(fails, summarise(scheme_, mean.data(), mean.data(), 1).signal_speed, summary.signal_speed);
    summary.slip = select(fails, Pack(0.), summary.slip);
    for (int l = 0; l < cells.count; ++l) {
      if (fails.get(l) && scheme_.setup.scheme.limiter)
        first_methods[cells[l]] = std::max(first_methods[cells[l]], Method::second_order);
      flattened += fails.get(l) && !solution_.lives_on_subcells(cells[l]) ? 1 : 0;
    }
  }
  scatter(polynomial.data(), cells, polynomials);
  store(cells, summary);
}

void Reconstruction::take_means(const Batch& cells) {
  Polynomial polynomial;
  gather(per_lane([&](int l) { return solution_.state[cells[l]]; }), scheme_.variables, polynomial.data());
  std::fill(&polynomial[scheme_.variables], polynomial.data() + scheme_.polynomial_width(), Pack(0.));
  scatter(polynomial.data(), cells, polynomials);
  store(cells, summarise(scheme_, polynomial.data(), polynomial.data(), 1));
}

void Reconstruction::summarise_subcells(const Batch& cells) {
  const int n = scheme_.variables;
  const PerLane<int> counts = per_lane([&](int l) { return solution_.subcell_count(mesh_.cells[cells[l]]); });
  const int count = std::ranges::max(counts);
  for (int s = 0; s < count; ++s) {
    gather(per_lane([&](int l) { return solution_.subcells(cells[l], std::min(s, counts[l] - 1)); }), n,
           &states_[s * n]);
  }
  State mean;
  gather(per_lane([&](int l) { return solution_.state[cells[l]]; }), n, mean.data());
  store(cells, summarise(scheme_, mean.data(), states_.data(), count));
}

/// Two copies of it might round differently.
[[gnu::noinline]] void Reconstruction::update_those(bool are_sent) {
  for (std::vector<int>* list : {&smooth_, &rough_, &divided_}) list->clear();
  for (int slot = 0; slot < mesh_.owned(); ++slot) {
    if (mesh_.is_sent(slot) != are_sent) continue;
    Method method = scheme_.surface().is_sharp() ? method_at_surface(slot) : Method::high_order;
    if (scheme_.degree == 0) method = std::max(method, Method::first_order);
    first_methods[slot] = method;
    const bool enters_band = scheme_.is_dg && method == Method::band &&
                             solution_.methods[slot] == Method::high_order && fraction(slot) > 0.5;
    (method == Method::high_order || enters_band ? smooth_ : rough_).push_back(slot);
    if (solution_.lives_on_subcells(slot)) divided_.push_back(slot);
  }
  for_each_batch(smooth_, [&](const Batch& cells) { find_polynomials(cells); });
  for_each_batch(rough_, [&](const Batch& cells) { take_means(cells); });
  for_each_batch(divided_, [&](const Batch& cells) { summarise_subcells(cells); });
}

void Reconstruction::update() {
  moments_.resize(mesh_.drawn());
  for_each_batch(Range{scheme_.is_dg ? mesh_.owned() : mesh_.drawn()}, [&](const Batch& cells) {
    std::array<Pack, most_modes> moments{};
    find_moments(polygons_of(cells), std::max(scheme_.degree, 2), moments.data());
    scatter(moments.data(), cells, moments_);
  });

  polynomials.resize(mesh_.size());
  summaries.resize(mesh_.size());
  first_methods.resize(mesh_.size());
  flattened = 0;
  update_those(true);
  mesh_.share(polynomials, [&] { update_those(false); });
  mesh_.share(summaries);
  mesh_.share(first_methods);
}

}  // namespace panta::voronoi
