#include "panta/cartesian/io/gradient_reader.hpp"

namespace panta::cartesian {

Index subcell_index(const Scheme& scheme, const Vec3& offset) {
  Index part{};
  for (int d = 0; d < scheme.dimension; ++d)
    part[d] = std::min(static_cast<int>(offset[d] * scheme.subcells + 1e-9), scheme.subcells - 1);
  return part;
}

const CutBand* whole_band(Level& level, double time) {
  return level.band_for_reading(time, [](const Coverage& /*all*/) { return true; });
}

GradientReader::GradientReader(const Body& body, const CutBand* band)
    : body_(body), scheme_(body.scheme()), band_(band) {
  if (is_needed_) derivative_ = basis::derivative(scheme_.nodes);
}

void GradientReader::load(const Slots& cells, const Pack* polynomial) {
  cells_ = cells;
  polynomial_ = polynomial;
}

void GradientReader::differentiate_polynomial(const PerLane<Vec3>& offsets) {
  constexpr int most_nodes = 8;
  const int dimension = scheme_.dimension, nodes = scheme_.nodes;
  const Vec3 per_width = body_.grid().geometry().inverse_spacing();
  std::array<std::array<Pack, most_nodes>, 3> shapes{}, slopes{};
  for (int d = 0; d < 3; ++d) {
    for (int l = 0; l < lane_count; ++l) {
      std::array<double, most_nodes> values{1};
      if (d < dimension) basis::evaluate_basis(scheme_.rule.nodes, offsets[l][d], values);
      write_lane(values, shapes[d].data(), l);
    }
    for (int k = 0; k < nodes * nodes; ++k)
      slopes[d][k % nodes] += per_width[d] * derivative_(k / nodes, k % nodes) * shapes[d][k / nodes];
  }
  gradients_.along = {};
  for_each_index({}, uniform_index(dimension, nodes - 1), [&](const Index& node) {
    const Pack* values = polynomial_ + flatten(node, nodes) * scheme_.variables;
    for (int d = 0; d < dimension; ++d) {
      const int e = (d + 1) % 3, f = (d + 2) % 3;
      const Pack weight = slopes[d][node[d]] * shapes[e][node[e]] * shapes[f][node[f]];
      for (int k = 0; k < diagnostics::Gradients::size; ++k) {
        if (variables_[k] >= 0) gradients_.along[d][k] += weight * values[variables_[k]];
      }
    }
  });
}

/// Central differences, and one-sided ones at the cell's faces.
void GradientReader::differentiate_subcells(const Vec3& offset, int l) {
  const LaneRef cell = body_.solution().subcells.ref(cells_[l]);
  const int count = scheme_.subcells;
  for (int d = 0; d < scheme_.dimension; ++d) {
    Index below = subcell_index(scheme_, offset), above = below;
    below[d] = std::max(below[d] - 1, 0);
    above[d] = std::min(above[d] + 1, count - 1);
    const double distance = (above[d] - below[d]) * body_.grid().geometry().spacing[d] / count;
    for (int k = 0; k < diagnostics::Gradients::size; ++k) {
      const auto value_in = [&](const Index& subcell) {
        return lane(cell.packs[flatten(subcell, count) * scheme_.variables + variables_[k]], cell.lane);
      };
      if (variables_[k] >= 0)
        lane(gradients_.along[d][k], l) = (value_in(above) - value_in(below)) / distance;
    }
  }
}

const diagnostics::Gradients* GradientReader::at(const PerLane<Vec3>& offsets) {
  if (!is_needed_) return nullptr;
  const Grid& grid = body_.grid();
  const int body = scheme_.setup.number;
  differentiate_polynomial(offsets);
  for (int l = 0; l < lane_count; ++l) {
    const int slot = cells_[l];
    lane(gradients_.radius, l) =
        grid.geometry().position(grid.index(slot), offsets[l])[scheme_.dimension - 1];
    if (band_ != nullptr && band_->has(body, slot)) {
      band_->read_gradients(body, slot, offsets[l], gradients_, l);
    } else if (scheme_.is_dg && body_.solution().is_troubled(slot)) {
      differentiate_subcells(offsets[l], l);
    }
  }
  return &gradients_;
}

}  // namespace panta::cartesian
