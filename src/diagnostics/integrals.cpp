// Where bodies share a cell, a formula is evaluated within each of them, and weighted by its fraction.
#include "panta/diagnostics/integrals.hpp"

#include "panta/basis/matrices.hpp"
#include "panta/core/vectors.hpp"
#include "panta/diagnostics/further_fields.hpp"
#include "panta/diagnostics/readings.hpp"
#include "panta/parallel/pack_sum.hpp"

namespace panta::diagnostics {
namespace {

class Sums {
 public:
  explicit Sums(std::size_t count) : on_packs_(count), sums_(count) {}

  /// Where the weight is 0, the values may be undefined.
  void add(std::size_t k, const Pack& weight, const Pack& values) {
    on_packs_[k].add(weight != Pack(0.), weight * values, sums_[k]);
  }

  /// Collective, and the last call.
  std::vector<double> over(const parallel::Communicator& ranks) {
    for (std::size_t k = 0; k < sums_.size(); ++k) on_packs_[k].finish(sums_[k]);
    ranks.sum(sums_);
    std::vector<double> values(sums_.size());
    std::ranges::transform(sums_, values.begin(), &parallel::ExactSum::value);
    return values;
  }

 private:
  std::vector<parallel::PackSum> on_packs_;
  std::vector<parallel::ExactSum> sums_;
};

/// Gauss points on the faces of the finest cells, or of their subcells where a surface may cut those.
basis::BoxRule rule_on_side(const config::Case& setup, int side) {
  constexpr double most_points = 1 << 18;
  const config::Domain& domain = setup.domain;
  const int degree = setup.scheme.degree;
  const bool has_subcells =
      setup.scheme.method == config::Scheme::Method::dg && setup.material.surface.is_sharp();
  const basis::Quadrature along = basis::gauss_legendre(has_subcells ? 2 : degree + 1);
  int parts = has_subcells ? 2 * degree + 1 : 1;
  const config::Refinement& refinement = setup.mesh.refinement;
  const double faces =
      1. * setup.mesh.cells[0] * setup.mesh.cells[1] * setup.mesh.cells[2] / setup.mesh.cells[side / 2];
  for (int level = 0; level < refinement.levels; ++level) {
    if (faces * std::pow(1. * parts * refinement.factor * static_cast<int>(along.nodes.size()),
                         domain.dimension - 1) <=
        most_points)
      parts *= refinement.factor;
  }
  basis::BoxRule rule{{side % 2 == 0 ? domain.lower : domain.upper}, {domain.symmetry.full_angle()}};
  for (int d = 0; d < domain.dimension; ++d) {
    if (d == side / 2) continue;
    const basis::BoxRule row = std::exchange(rule, {});
    const int count = parts * setup.mesh.cells[d], nodes = static_cast<int>(along.nodes.size());
    const double width = (domain.upper[d] - domain.lower[d]) / count;
    for (int k = 0; k < count * nodes; ++k) {
      const int face = k / nodes;
      for (std::size_t i = 0; i < row.points.size(); ++i) {
        rule.points.emplace_back(row.points[i])[d] =
            domain.lower[d] + (face + along.nodes[k % nodes]) * width;
        rule.weights.push_back(row.weights[i] * along.weights[k % nodes] * width);
      }
    }
  }
  for (std::size_t i = 0; i < rule.points.size(); ++i)
    rule.weights[i] *= domain.symmetry.area(rule.points[i][domain.dimension - 1]);
  return rule;
}

class Integrator {
 public:
  Integrator(const config::Case& setup, const solver::Solver& solver, const parallel::Communicator& ranks,
             double time)
      : setup_(setup),
        solver_(solver),
        ranks_(ranks),
        time_(time),
        fields_(setup.output.first_mean(), Pack(0.)),
        sums_(setup.output.integrals.size()) {}

  std::vector<double> run() {
    if (has(-1, -1))
      solver_.visit_points(solver::Detail::reconstructed, [&](const Points& points) { add_volumes(points); });
    for (int side = 0; side < 2 * setup_.domain.dimension; ++side) {
      if (has(side, -1)) add_side(side);
    }
    if (std::ranges::any_of(setup_.output.integrals,
                            [](const config::Integral& each) { return each.body >= 0; }))
      solver_.visit_surfaces([&](const SurfacePiece& piece) { add_piece(piece); });
    return sums_.over(ranks_);
  }

 private:
  bool has(int side, int body) const {
    return std::ranges::any_of(setup_.output.integrals, [&](const config::Integral& each) {
      return each.side == side && each.body == body;
    });
  }

  /// To the integrals over that place, once fields_ has the solver's fields.
  void add(int side, int body, const model::Position& position, const Vec3& normal, const Pack& weight) {
    if (!has(side, body)) return;
    for (int d = 0; d < 3; ++d) fields_[model::field::normal.first + d] = Pack(normal[d]);
    find_derived_fields(setup_.output, position, time_, fields_);
    for (std::size_t k = 0; k < setup_.output.integrals.size(); ++k) {
      if (const config::Integral& integral = setup_.output.integrals[k];
          integral.side == side && integral.body == body)
        sums_.add(k, weight, evaluate(integral.of, position, time_, fields_));
    }
  }

  void add_volumes(const Points& points) {
    Fields own;
    const Pack fraction = fields_within(points.scheme, points.state, points.gradients, own);
    std::ranges::copy(own, fields_.begin());
    add(-1, -1, points.position, {}, select(points.volume > Pack(0.), fraction * points.volume, Pack(0.)));
  }

  void add_piece(const SurfacePiece& piece) {
    const model::Position position{Pack(piece.position[0]), Pack(piece.position[1]), Pack(piece.position[2])};
    Pack area(0.);
    lane(area, 0) = piece.area;
    std::ranges::copy(piece.fields, fields_.begin());
    add(-1, piece.body, position, piece.normal, area);
    if (piece.obstacle >= 0) add(-1, piece.obstacle, position, -1 * piece.normal, area);
  }

  void add_side(int side) {
    const basis::BoxRule rule = rule_on_side(setup_, side);
    const Vec3 normal = (side % 2 == 0 ? -1 : 1) * unit_vector(side / 2);
    std::vector<solver::Sample> samples(rule.points.size());
    for (int body = 0; body < setup_.material_count(); ++body) {
      solver_.sample_bodies(rule.points, std::vector(samples.size(), body), samples);
      for (std::size_t first = 0; ranks_.is_root() && first < samples.size(); first += lane_count) {
        model::Position position{};
        Pack area(0.);
        for (int l = 0; l < lane_count && first + l < samples.size(); ++l) {
          write_lane(rule.points[first + l], position.data(), l);
          samples[first + l].copy_to(fields_.data(), l);
          lane(area, l) = rule.weights[first + l] * samples[first + l][model::field_count + body];
        }
        fill_with(setup_, body, fields_.data());
        add(side, -1, position, normal, area);
      }
    }
  }

  const config::Case& setup_;
  const solver::Solver& solver_;
  const parallel::Communicator& ranks_;
  double time_;
  std::vector<Pack> fields_;
  Sums sums_;
};

}  // namespace

std::vector<double> find_integrals(const config::Case& setup, const solver::Solver& solver,
                                   const parallel::Communicator& ranks, double time) {
  if (setup.output.integrals.empty()) return {};
  return Integrator(setup, solver, ranks, time).run();
}

std::vector<BodyMoments> find_body_moments(const config::Case& setup, const solver::Solver& solver,
                                           const parallel::Communicator& ranks,
                                           const solver::Totals& totals) {
  enum Entry { mass, moment, spin = moment + 3, energy = spin + 3, work, entries };
  Sums sums(entries * setup.material_count());
  solver.visit_points(solver::Detail::stored, [&](const Points& points) {
    const model::VariableSet& set = points.scheme.set;
    const config::Case& own = points.scheme.setup;
    const Pack *state = points.state, *x = points.position.data();
    const std::array momentum{state[1], state[2], set.planar ? Pack(0.) : state[3]};
    const auto add = [&](int entry, const Pack& density) {
      sums.add(entries * own.body + entry, points.volume, density);
    };
    add(mass, state[model::VariableSet::mass()]);
    for (int i = 0; i < 3; ++i) {
      const int j = (i + 1) % 3, k = (i + 2) % 3;
      if (i < own.domain.dimension) add(moment + i, x[i] * state[model::VariableSet::mass()]);
      if (i == 2 || !set.planar) add(spin + i, x[j] * momentum[k] - x[k] * momentum[j]);
    }
    add(energy, state[set.energy()]);
    if (own.material.work_scalar >= 0) add(work, state[set.scalar(own.material.work_scalar)]);
  });
  const std::vector<double> values = sums.over(ranks);
  std::vector<BodyMoments> bodies(setup.material_count());
  for (int body = 0; body < std::ssize(bodies); ++body) {
    const double* own = &values[entries * body];
    for (int d = 0; d < 3; ++d) {
      if (setup.domain.symmetry.is_across_axis(d)) continue;
      bodies[body].centroid[d] = own[mass] > 0 ? own[moment + d] / own[mass] : 0;
      bodies[body].angular_momentum[d] = own[spin + d];
    }
    bodies[body].internal_energy = own[energy] - totals.bodies[body].kinetic_energy;
    bodies[body].plastic_work = own[work];
  }
  return bodies;
}

}  // namespace panta::diagnostics
