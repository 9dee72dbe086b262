#include "panta/cartesian/initial.hpp"

#include <algorithm>

#include "panta/solver/initial_data.hpp"

namespace panta::cartesian {

namespace {

/// Points in each direction of a cell, for the averages of data with a jump, in 1D, 2D and 3D.
constexpr std::array fine_points{420, 48, 16};

class Initialiser {
 public:
  explicit Initialiser(Level& level)
      : scheme_(level.scheme()),
        grid_(level.grid()),
        solution_(level.solution()),
        data_(scheme_.setup),
        // Just inside the corners, so that a jump on a face belongs to neither cell.
        corners_(basis::box_rule({{1e-6, 1 - 1e-6}, {0.5, 0.5}}, scheme_.dimension)),
        to_mean_(basis::part_averages(scheme_.nodes, 1), scheme_.dimension, scheme_.variables),
        values_(scheme_.polynomial_width()) {}

  void run() {
    std::vector<int> rough;
    for (int b = 0; b < grid_.batches(); ++b) interpolate(b, rough);
    for_each_selection(rough, [&](const Selection& cells) { average_subcells(cells); });
  }

 private:
  void interpolate(int batch, std::vector<int>& rough) {
    const Selection cells = grid_.batch(batch);
    for (int l = 0; l < lane_count; ++l) {
      samples_.clear();
      for (const Vec3& offset : scheme_.cell_rule.points) {
        samples_.push_back(data_.at(grid_.geometry().position(grid_.index(cells.items[l]), offset)));
        scheme_.physics->set_primitive(samples_.back().state,
                                       &values_[(samples_.size() - 1) * scheme_.variables], l);
      }
      if (l >= cells.count || (scheme_.is_dg && !scheme_.setup.scheme.limiter)) continue;
      for (const Vec3& offset : corners_.points) {
        if (auto sample = data_.try_at(grid_.geometry().position(grid_.index(cells.items[l]), offset)))
          samples_.push_back(*sample);
      }
      if (data_.has_jump(samples_)) rough.push_back(cells.items[l]);
    }
    Pack* state = solution_.state.batch(batch);
    scheme_.physics->to_conserved(values_.data(), to_mean_.input_points(),
                                  scheme_.is_dg ? state : values_.data());
    if (!scheme_.is_dg) to_mean_.apply(values_.data(), state);
  }

  void average_subcells(const Selection& cells) {
    const int parts = scheme_.subcells, n = scheme_.variables;
    const basis::BoxRule rule = basis::box_rule(
        basis::midpoints(std::max(2, fine_points[scheme_.dimension - 1] / parts / 2 * 2)), scheme_.dimension);
    Pack* subcells = solution_.subcells.add_batch(cells);
    for_each_index({}, uniform_index(scheme_.dimension, parts - 1), [&](const Index& part) {
      Pack* mean = subcells + flatten(part, parts) * n;
      std::fill_n(mean, n, Pack(0.));
      for (const Vec3& point : rule.points) {
        const Vec3 offset{(part[0] + point[0]) / parts, (part[1] + point[1]) / parts,
                          (part[2] + point[2]) / parts};
        for (int l = 0; l < cells.count; ++l) {
          scheme_.physics->set_primitive(
              data_.at(grid_.geometry().position(grid_.index(cells.items[l]), offset)).state, values_.data(),
              l);
        }
        scheme_.physics->to_conserved(values_.data(), 1, values_.data());
        for (int k = 0; k < n; ++k) mean[k] += values_[k];
      }
      for (int k = 0; k < n; ++k) mean[k] /= Pack(static_cast<double>(rule.points.size()));
    });
    if (!scheme_.is_dg) return scatter(grid_, cells, subcells, solution_.state);
    for (int l = 0; l < cells.count; ++l) solution_.methods[cells.items[l]] = Method::second_order;
  }

  const Scheme& scheme_;
  const Grid& grid_;
  Solution& solution_;
  solver::InitialData data_;
  basis::BoxRule corners_;
  basis::TensorMap to_mean_;
  std::vector<Pack> values_;
  std::vector<solver::InitialData::Sample> samples_;
};

}  // namespace

void set_initial_state(Level& level) { Initialiser(level).run(); }

}  // namespace panta::cartesian
