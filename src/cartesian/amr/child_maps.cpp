#include "panta/cartesian/amr/child_maps.hpp"

#include <algorithm>

namespace panta::cartesian {

namespace {

template <class Entry>
std::vector<basis::Matrix> tabulate(int size, int factor, Entry entry) {
  std::vector<basis::Matrix> matrices(factor, {size, size, {}});
  for (int place = 0; place < factor; ++place) {
    for (int k = 0; k < size * size; ++k) matrices[place].values.push_back(entry(place, k / size, k % size));
  }
  return matrices;
}

/// Whether a child's subcell lies in a subcell of the parent; it never straddles two.
bool lies_in(int place, int child_part, int parent_part, int parts, int factor) {
  return (place * parts + child_part) / factor == parent_part;
}

}  // namespace

ChildMap::ChildMap(std::vector<basis::Matrix> by_place, int dimension, int width)
    : by_place_(std::move(by_place)),
      map_(by_place_[0], dimension, width),
      term_(map_.output_points() * width) {}

void ChildMap::apply(const Index& child, const Pack* in, Pack* out) const {
  map_.apply({&by_place_[child[0]], &by_place_[child[1]], &by_place_[child[2]]}, in, out);
}

void ChildMap::accumulate(const Index& child, const Pack* in, Pack* out) const {
  apply(child, in, term_.data());
  for (const Pack& term : term_) *out++ += term;
}

std::vector<basis::Matrix> child_interpolation(int n, int factor) {
  std::vector<basis::Matrix> matrices;
  for (int place = 0; place < factor; ++place) {
    std::vector<double> points = basis::gauss_legendre(n).nodes;
    for (double& x : points) x = (place + x) / factor;
    matrices.push_back(basis::interpolation(n, points));
  }
  return matrices;
}

std::vector<basis::Matrix> child_projection(int n, int factor) {
  const std::vector<basis::Matrix> values = child_interpolation(n, factor);
  const std::vector<double> weights = basis::gauss_legendre(n).weights;
  return tabulate(n, factor, [&](int place, int i, int j) {
    return values[place](j, i) * weights[j] / (weights[i] * factor);
  });
}

std::vector<basis::Matrix> child_subcells(int parts, int factor) {
  return tabulate(parts, factor,
                  [&](int place, int i, int j) { return lies_in(place, i, j, parts, factor) ? 1. : 0.; });
}

std::vector<basis::Matrix> parent_subcells(int parts, int factor) {
  return tabulate(parts, factor, [&](int place, int i, int j) {
    return lies_in(place, j, i, parts, factor) ? 1. / factor : 0.;
  });
}

std::vector<Index> child_places(int dimension, int factor) {
  std::vector<Index> places;
  for_each_index({}, uniform_index(dimension, factor - 1),
                 [&](const Index& place) { places.push_back(place); });
  return places;
}

}  // namespace panta::cartesian
