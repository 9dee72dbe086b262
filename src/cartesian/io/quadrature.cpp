#include "panta/cartesian/io/quadrature.hpp"

#include "panta/cartesian/io/gradient_reader.hpp"
#include "panta/diagnostics/carried_fields.hpp"

namespace panta::cartesian {

namespace {

class Quadrature {
 public:
  Quadrature(const Body& body, const CutBand* band, solver::Detail detail,
             FunctionRef<void(const diagnostics::Points&)> visit)
      : body_(body),
        scheme_(body.scheme()),
        solution_(body.solution()),
        band_(band),
        is_detailed_(detail == solver::Detail::reconstructed),
        visit_(visit),
        gradients_(body, band),
        centres_(basis::box_rule(basis::midpoints(scheme_.subcells), scheme_.dimension)),
        polynomial_(scheme_.polynomial_width()),
        subcells_(scheme_.is_dg ? scheme_.subcell_width() : 0) {}

  void run(int batch) {
    const Selection cells = body_.grid().batch(batch);
    const Mask counts = lanes_where([&](int l) {
      return l < cells.count &&
             (!scheme_.surface().is_sharp() || solution_.cover(cells.items[l]).has_material());
    });
    const Pack *stored = solution_.state.batch(batch), *polynomial = stored;
    Mask is_smooth = lanes_where([&](int l) { return has_polynomial(cells.items[l]); });
    if (!scheme_.is_dg && is_detailed_) {
      body_.polynomials(cells.items, polynomial_.data());
      polynomial = polynomial_.data();
      is_smooth = is_smooth && scheme_.physics->admissible(polynomial, scheme_.in_cell(scheme_.nodes));
    }
    gradients_.load(cells.items, polynomial);
    const model::Position corner = position_in(body_.grid(), cells.items, {});
    if (any(counts && is_smooth)) visit(corner, counts && is_smooth, scheme_.cell_rule, 0, polynomial);
    if (!any(counts && !is_smooth)) return;
    if (scheme_.is_dg) solution_.subcells.gather(cells.items, subcells_.data());
    visit(corner, counts && !is_smooth, centres_, 0.5 / scheme_.subcells,
          scheme_.is_dg ? subcells_.data() : stored);
  }

 private:
  bool has_polynomial(int slot) const {
    if (solution_.is_troubled(slot)) return false;
    return scheme_.is_dg || (is_detailed_ && (band_ == nullptr || !band_->has(scheme_.setup.number, slot)));
  }

  /// Each point stands for a ring that reaches so far to either side, in widths of a cell.
  void visit(const model::Position& corner, const Mask& chosen, const basis::BoxRule& rule, double reach,
             const Pack* states) {
    const Geometry& geometry = body_.grid().geometry();
    const int r = scheme_.dimension - 1;
    const double volume = geometry.cell_volume();
    for (std::size_t i = 0; i < rule.points.size(); ++i, states += scheme_.variables) {
      model::Position position;
      for (int d = 0; d < 3; ++d) position[d] = corner[d] + rule.points[i][d] * geometry.spacing[d];
      const Pack area = scheme_.symmetry().mean_area(position[r] - reach * geometry.spacing[r],
                                                     position[r] + reach * geometry.spacing[r]);
      visit_({scheme_, position, select(chosen, rule.weights[i] * volume * area, Pack(0.)), states,
              is_detailed_ ? gradients_.at(rule.points[i]) : nullptr});
    }
  }

  const Body& body_;
  const Scheme& scheme_;
  const Solution& solution_;
  const CutBand* band_;
  bool is_detailed_;
  FunctionRef<void(const diagnostics::Points&)> visit_;
  GradientReader gradients_;
  basis::BoxRule centres_;
  std::vector<Pack> polynomial_, subcells_;
};

}  // namespace

void visit_points(Level& level, double time, solver::Detail detail,
                  FunctionRef<void(const diagnostics::Points&)> visit) {
  const CutBand* band = detail == solver::Detail::reconstructed ? whole_band(level, time) : nullptr;
  for (const Body& body : level.bodies()) {
    Quadrature quadrature(body, band, detail, visit);
    for (int b = 0; b < level.grid().batches(); ++b) {
      if (body.solution().state.has(b)) quadrature.run(b);
    }
  }
}

void update_carried_fields(Body& body, double duration, bool raises_peaks) {
  const Scheme& scheme = body.scheme();
  const Grid& grid = body.grid();
  Solution& solution = body.solution();
  const auto update = [&](Pack* states, int count) {
    for (int i = 0; i < count; ++i)
      diagnostics::add_displacement(scheme, duration, states + i * scheme.variables);
    if (raises_peaks) diagnostics::raise_peaks(scheme, states, count);
  };
  for (int b = 0; b < grid.batches(); ++b) {
    if (solution.state.has(b)) update(solution.state.writable(b), scheme.in_cell(scheme.stored));
  }
  std::vector<int> troubled;
  solution.for_each_troubled(grid.leaves(), [&](int slot) {
    if (solution.subcells.has(slot)) troubled.push_back(slot);
  });
  std::vector<Pack> subcells(scheme.subcell_width());
  std::vector<double> values(subcells.size());
  for_each_selection(troubled, [&](const Selection& cells) {
    solution.subcells.gather(cells.items, subcells.data());
    update(subcells.data(), scheme.in_cell(scheme.subcells));
    for (int l = 0; l < cells.count; ++l) {
      read_lane(subcells.data(), l, values);
      solution.subcells.write_part(cells.items[l], 0, values);
    }
    if (scheme.is_dg && raises_peaks) body.maps().adopt(cells, subcells.data(), solution);
  });
}

}  // namespace panta::cartesian
