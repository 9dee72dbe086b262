// A linear function in each volume, and the adjoint of the map that gives it.
//
// With d the way to a neighbour's centroid, and a prime for its values:
//   g = Σ ω d (f′ − f),   N = Σ ω d dᵀ,   s = (N + Σ λ N′)⁻¹ (g + Σ λ g′)      the slope
//   J = f′ − f − ½ (s + s′)·d,            f̂ = f + Σ γ J / V                     the value at the centroid
// Both are exact for a linear field. A sliver takes its slope from its large neighbours through λ, and its
// value through γ, which is state redistribution (Berger and Giuliani, J. Comput. Phys. 428, 2021) as an
// exchange across each face. The adjoint hands a sliver's loads to those neighbours, so that no volume limits
// the time step. It too is an exchange across faces, and conserves.
#pragma once

#include "panta/band/apertures.hpp"

namespace panta::band {

/// Also the loads that act on such functions: their integrals times 1, and times x − c.
template <int N>
struct Linear {
  Fields<N> value;
  std::array<Fields<N>, 3> slope;

  PANTA_INLINE Fields<N> change(int dimension, const Quad& way) const {
    Fields<N> sum = way[0] * slope[0];
    if (dimension > 1) sum += way[1] * slope[1];
    if (dimension > 2) sum += way[2] * slope[2];
    return sum;
  }
  PANTA_INLINE Fields<N> at(int dimension, const Quad& offset) const {
    return value + change(dimension, offset);
  }

  /// A uniform pressure on a surface.
  PANTA_INLINE void add_moments(int dimension, double pressure, const AreaMoments& area) {
    value[0] += pressure * area[0];
    for_each_direction(dimension, [&](int d) { slope[d][0] += pressure * area[d + 1]; });
  }

  /// A load at a point.
  PANTA_INLINE void add(int dimension, const Quad& offset, const Fields<N>& load) {
    value += load;
    for_each_direction(dimension, [&](int d) { slope[d] += offset[d] * load; });
  }
};

/// The means in the volumes, and the linear functions that they give.
template <int N>
struct Field {
  std::vector<Fields<N>> means;
  std::vector<Linear<N>> linear;
};

/// Of a symmetric matrix whose eigenvalues are raised to `least`.
Columns raised_inverse(Columns m, int dimension, double least);

class Slopes {
 public:
  /// A link over which two volumes touch.
  struct Face {
    Quad offset, way;  ///< from the volume's centroid to its own, and to that beyond
    Quad normal;
    Quad fit;  ///< ω d
    double area;
    double tie;               ///< γ
    double pools, is_pooled;  ///< λ, and that of the volume beyond
    int other, link;
  };

  Slopes(const Graph& graph, const Apertures& apertures) : graph_(graph), geometry_(apertures) {}

  /// Finds the weights. Collective.
  void prepare();

  std::span<const Face> faces_of(int i) const {
    return {faces_.data() + stencils_[i].first, faces_.data() + stencils_[i + 1].first};
  }
  int index_of(const Face& face) const { return static_cast<int>(&face - faces_.data()); }
  int face_count() const { return static_cast<int>(faces_.size()); }

  /// Sets the slopes, each times its `smoothness` if that is given, and takes the means as the values.
  /// Collective, as are the next two.
  template <int N>
  void fit(Field<N>& field, const double* smoothness) const;
  /// Sets the values.
  template <int N>
  void redistribute(Field<N>& field) const;

  /// Turns loads on the linear functions into those on the means, which it leaves as their values.
  /// `tie(i, face)` is a further load on J over γ, and `note(face, outflow)` is told each exchange.
  template <int N, class Tie, class Note>
  void spread(std::vector<Linear<N>>& loads, const double* smoothness, Tie tie, Note note) const;

  /// J
  template <int N>
  PANTA_INLINE Fields<N> jump(const Field<N>& field, int i, const Face& face) const {
    const int j = face.other, dimension = graph_.dimension;
    return (field.means[j] - field.means[i]) -
           0.5 * (field.linear[i].change(dimension, face.way) + field.linear[j].change(dimension, face.way));
  }

  /// The part of a gradient that the fit misses, since the volume has too few neighbours along it.
  Quad unresolved(int i, const Quad& gradient) const;

  /// The volumes that have a face with γ > 0.
  std::span<const int> tied() const { return tied_; }

 private:
  struct Stencil {
    Columns inverse;  ///< by rows
    int first;        ///< of its faces
    bool pools;
  };
  /// What the neighbours must know of a volume.
  struct Support {
    Columns moments;  ///< N
    double hosts;     ///< the sum of the weights of its large neighbours
    double lean;      ///< χ V
    double pool;
  };

  template <int N>
  using Gradient = std::array<Fields<N>, 3>;
  template <int N>
  std::span<Gradient<N>> room(int which) const {
    std::vector<Quad>& quads = rooms_[which];
    quads.resize(std::max(quads.size(), graph_.volumes.size() * 3 * N));
    return {reinterpret_cast<Gradient<N>*>(quads.data()), graph_.volumes.size()};
  }

  /// Of a volume's own sums and those of some neighbours.
  template <int N>
  PANTA_INLINE Gradient<N> pooled(std::span<Gradient<N>> sums, int i, double Face::*weight) const {
    Gradient<N> sum = sums[i];
    if (!stencils_[i].pools) return sum;
    for (const Face& face : faces_of(i)) {
      if (face.*weight > 0)
        for_each_direction(graph_.dimension, [&](int d) { sum[d] += face.*weight * sums[face.other][d]; });
    }
    return sum;
  }

  double weight_of_host(double area, int host) const;
  void list_faces(int i);
  void weigh(int i);

  const Graph& graph_;
  const Apertures& geometry_;
  std::vector<Face> faces_;
  std::vector<Stencil> stencils_;
  std::vector<Support> supports_;
  std::vector<int> tied_;
  mutable std::array<std::vector<Quad>, 2> rooms_;
};

template <int N>
PANTA_KERNEL void Slopes::fit(Field<N>& field, const double* smoothness) const {
  const int dimension = graph_.dimension;
  const std::span sums = room<N>(0);
  field.linear.resize(graph_.size());
  graph_.share(field.means);
  for (int i = 0; i < graph_.filled; ++i) {
    Gradient<N> sum{};
    for (const Face& face : faces_of(i)) {
      const Fields<N> difference = field.means[face.other] - field.means[i];
      for_each_direction(dimension, [&](int d) { sum[d] += face.fit[d] * difference; });
    }
    sums[i] = sum;
  }
  graph_.share(sums);
  for (int i = 0; i < graph_.filled; ++i) {
    Linear<N> sum{{}, pooled<N>(sums, i, &Face::pools)};
    Linear<N>& own = field.linear[i];
    own.value = field.means[i];
    const double scale = smoothness != nullptr ? smoothness[i] : 1;
    for_each_direction(dimension,
                       [&](int d) { own.slope[d] = sum.change(dimension, scale * stencils_[i].inverse[d]); });
  }
  graph_.share(field.linear);
}

template <int N>
PANTA_KERNEL void Slopes::redistribute(Field<N>& field) const {
  for (const int i : tied_) {
    Fields<N> sum{};
    for (const Face& face : faces_of(i)) {
      if (face.tie > 0) sum += face.tie * jump(field, i, face);
    }
    field.linear[i].value = field.means[i] + (1 / geometry_.contents[i].volume) * sum;
  }
  graph_.share(field.linear);
}

template <int N, class Tie, class Note>
PANTA_KERNEL void Slopes::spread(std::vector<Linear<N>>& loads, const double* smoothness, Tie tie,
                                 Note note) const {
  const int dimension = graph_.dimension;
  const std::span first = room<N>(0), second = room<N>(1);
  for (const int i : tied_) second[i][0] = (1 / geometry_.contents[i].volume) * loads[i].value;
  graph_.share(second);
  for (const int i : tied_) {
    for (const Face& face : faces_of(i)) {
      if (face.tie == 0) continue;
      const Fields<N> outflow = -face.tie * ((second[i][0] - second[face.other][0]) + tie(i, face));
      loads[i].add(dimension, 0.5 * face.way, outflow);
      note(face, outflow);
    }
  }
  for (int i = 0; i < graph_.filled; ++i) {
    const Columns inverse = smoothness[i] * stencils_[i].inverse;
    for_each_direction(dimension, [&](int d) {
      first[i][d] = loads[i].change(dimension, Quad{inverse[0][d], inverse[1][d], inverse[2][d], 0});
    });
  }
  graph_.share(first);
  for (int i = 0; i < graph_.filled; ++i) second[i] = pooled<N>(first, i, &Face::is_pooled);
  graph_.share(second);
  for (int i = 0; i < graph_.filled; ++i) {
    Fields<N> sum = loads[i].value;
    for (const Face& face : faces_of(i)) {
      Fields<N> outflow{};
      for_each_direction(dimension,
                         [&](int d) { outflow -= face.fit[d] * (second[i][d] + second[face.other][d]); });
      sum += outflow;
      note(face, outflow);
    }
    loads[i].value = sum;
  }
}

}  // namespace panta::band
