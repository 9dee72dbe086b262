#include "cones.hpp"

#include <algorithm>

#include "sums.hpp"

namespace panta::geometry {
namespace {

/// A node, an edge, a face or a sub-box.
struct Element {
  int node;  ///< its first
  int axes;

  bool spans(int d) const { return (axes >> d & 1) != 0; }
};

/// The point of a wall within an element that is nearest to the tangent planes at its crossings, as in dual
/// contouring (Ju et al., 2002). That is the wall's corner, if it has one there.
class WallPoint {
 public:
  explicit WallPoint(const Element& element) {
    for (int d = 0; d < 3; ++d) freedom_[d] = element.spans(d) ? 1 : 0;
  }

  void add(const Vec3& point, const Vec3& normal, double weight) {
    const Vec3 within = scaled(normal, freedom_);
    points_.add(weight, point);
    normals_ = normals_ + weight * normal;
    for (int d = 0; d < 3; ++d) matrix_[d] = matrix_[d] + weight * within[d] * within;
    right_ = right_ + weight * dot(within, point) * within;
  }

  /// A cone to the tangents of a smooth wall has too much volume, by the factor (K + 1) / K in K dimensions.
  Vec3 find(int dimension) const {
    constexpr double sharp_spread = 0.067;  // sin²(θ/2), for normals that differ by θ = 30°
    const Vec3 mean = points_.centroid();
    const double spread = 1 - dot(normals_, normals_) / square(points_.measure);
    const double sharpness = std::min(1., square(spread * (1 / sharp_spread)));
    return mean + (dimension + sharpness) / (dimension + 1) * least_squares_step(mean);
  }

 private:
  /// By iterated Tikhonov regularisation, so it is 0 along a plane wall.
  Vec3 least_squares_step(const Vec3& mean) const {
    constexpr double relative_damping = 2e-3;
    constexpr int rounds = 4;
    const double damping = relative_damping * points_.measure;
    Mat3 rows = matrix_;
    for (int d = 0; d < 3; ++d) rows[d][d] += damping;
    const Mat3 adjugate{cross(rows[1], rows[2]), cross(rows[2], rows[0]), cross(rows[0], rows[1])};
    const double inverse = 1 / dot(rows[0], adjugate[0]);
    const Vec3 residual = right_ - product(matrix_, mean);
    Vec3 step{};
    for (int round = 0; round < rounds; ++round)
      step = inverse * product(adjugate, residual + damping * step);
    return step;
  }

  Vec3 freedom_;
  Sums points_;
  Vec3 normals_{};
  Mat3 matrix_{};
  Vec3 right_{};
};

/// Sums the open parts of elements of one dimension.
class Cones {
 public:
  Cones(const Survey& survey, int dimension, std::vector<Simplex>* simplices)
      : survey_(survey), layout_(*survey.layout), dimension_(dimension), simplices_(simplices) {}

  void add(const Element& element, Nodes kept) {
    origin_ = layout_.places[element.node];
    sums_cones_ = !is_whole(element, kept);
    if (!sums_cones_) sums.add(1, between(origin_, origin_ + layout_.places[last_corner(element)], 0.5));
    if ((kept & corners_of(element)) == 0 || (!sums_cones_ && simplices_ == nullptr)) return;
    if (dimension_ == 3) return add_cones<3>(element, kept, 1);
    if (dimension_ == 2) return add_cones<2>(element, kept, 1);
    return dimension_ == 1 ? add_cones<1>(element, kept, 1) : add_cones<0>(element, kept, 1);
  }

  Sums sums;

 private:
  int last_corner(const Element& element) const { return std::bit_width(layout_.corners[element.axes]) - 1; }
  Nodes corners_of(const Element& element) const { return layout_.corners[element.axes] << element.node; }
  Element side_of(const Element& element, int d, int end) const {
    return {element.node + end * layout_.strides[d], element.axes & ~(1 << d)};
  }
  /// From the origin, so that a face has the same bits in both its boxes.
  Vec3 place_of(int node) const { return layout_.places[node] - origin_; }

  bool is_whole(const Element& element, Nodes nodes) const {
    Nodes missing = corners_of(element) & ~nodes;
    for (int d = 0; d < layout_.dimension; ++d)
      missing |= element.spans(d) ? corners_of(side_of(element, d, 0)) & ~survey_.links[d] : 0;
    return missing == 0;
  }

  /// Visits each set of the nodes that the element's own edges join.
  template <class Visit>
  void for_each_piece(const Element& element, Nodes nodes, Visit visit) const {
    for (nodes &= corners_of(element); nodes != 0;) {
      const Nodes piece = survey_.reached_from(nodes & -nodes, nodes);
      visit(piece);
      nodes &= ~piece;
    }
  }

  /// Visits the point and the normal of each wall that an edge of the element meets from one of the nodes.
  template <class Visit>
  void for_each_wall(const Element& element, Nodes nodes, Visit visit) const {
    for (int way = 0; way < 2 * layout_.dimension; ++way) {
      const int d = way / 2;
      if (!element.spans(d)) continue;
      for_each_node(nodes & survey_.blocked[way] & corners_of(side_of(element, d, 1 - way % 2)),
                    [&](int node) {
                      const Wall& wall = survey_.walls[node][way];
                      const Vec3 start = place_of(node - (1 - way % 2) * layout_.strides[d]);
                      visit(start + wall.place * unit_vector(d), wall.normal);
                    });
    }
  }

  /// A piece of a face has two walls or none. Weighted by their distance, they fade as the piece does.
  void add_chord(const Element& face, Nodes piece, WallPoint& wall) const {
    constexpr double least_weight = 1e-30;
    std::array<Vec3, 2> points, normals;
    int count = 0;
    for_each_wall(face, piece, [&](const Vec3& point, const Vec3& normal) {
      points[count] = point;
      normals[count++] = normal;
    });
    if (count == 0) return;
    const double weight = length_of(points[1] - points[0]) + least_weight;
    for (int k = 0; k < 2; ++k) wall.add(points[k], normals[k], weight);
  }

  template <int K>
  Vec3 apex_of(const Element& element, Nodes piece) const {
    const Vec3 corner = place_of(element.node);
    if (is_whole(element, piece)) return corner;
    WallPoint wall(element);
    if (K == 2) add_chord(element, piece, wall);
    for (int side = 0; K == 3 && side < 6; ++side) {
      const Element face = side_of(element, side / 2, side % 2);
      for_each_piece(face, piece, [&](Nodes part) { add_chord(face, part, wall); });
    }
    Vec3 apex = wall.find(K);
    for (int d = 0; d < 3; ++d)
      apex[d] = std::clamp(apex[d], corner[d], corner[d] + (element.spans(d) ? 1 : 0));
    return apex;
  }

  /// The simplex's corners above K are set. A cone's measure is its base's times its height over K.
  template <int K>
  void add_cones(const Element& element, Nodes nodes, double factor) {
    if constexpr (K == 0) {
      simplex_[0] = place_of(element.node);
      add_simplex(factor);
    } else if constexpr (K == 1) {
      add_segments(element, nodes, factor);
    } else {
      for_each_piece(element, nodes, [&](Nodes piece) {
        simplex_[K] = apex_of<K>(element, piece);
        for (int side = 0; side < 2 * layout_.dimension; ++side) {
          const int d = side / 2;
          if (!element.spans(d)) continue;
          const Element base = side_of(element, d, side % 2);
          const double height = std::abs(simplex_[K][d] - place_of(base.node)[d]);
          if (height > 0) add_cones<K - 1>(base, piece, factor * height * (1. / K));
        }
      });
    }
  }

  void add_segments(const Element& edge, Nodes nodes, double factor) {
    const int d = std::countr_zero(static_cast<unsigned>(edge.axes));
    const auto add_segment = [&](double from, double to) {
      simplex_[0] = place_of(edge.node) + from * unit_vector(d);
      simplex_[1] = place_of(edge.node) + to * unit_vector(d);
      add_simplex(factor * (to - from));
    };
    const int end = edge.node + layout_.strides[d];
    if ((nodes & survey_.links[d] & node_bit(edge.node)) != 0) return add_segment(0, 1);
    if ((nodes & node_bit(edge.node)) != 0) add_segment(0, survey_.walls[edge.node][2 * d + 1].place);
    if ((nodes & node_bit(end)) != 0) add_segment(survey_.walls[end][2 * d].place, 1);
  }

  void add_simplex(double measure) {
    if (sums_cones_) sums.add(measure, origin_ + centroid_of(simplex_, dimension_));
    if (simplices_ == nullptr || measure == 0) return;
    Simplex& added = simplices_->emplace_back();
    for (int k = 0; k <= dimension_; ++k) added[k] = origin_ + simplex_[k];
  }

  const Survey& survey_;
  const Layout& layout_;
  int dimension_;
  std::vector<Simplex>* simplices_;
  Vec3 origin_{};
  bool sums_cones_ = true;  ///< a whole element is summed as one
  Simplex simplex_{};
};

}  // namespace

Moments open_part(const Survey& survey, Nodes kept, int face, const Vec3& widths,
                  std::vector<Simplex>* simplices) {
  const Layout& layout = *survey.layout;
  Nodes starts = face < 0 ? layout.all : layout.faces[face];
  int axes = 0, dimension = 0;
  for (int d = 0; d < layout.dimension; ++d) {
    if (face >= 0 && d == face / 2) continue;
    starts &= ~layout.faces[2 * d + 1];
    axes |= 1 << d;
    ++dimension;
  }
  Cones cones(survey, dimension, simplices);
  for_each_node(starts, [&](int node) { cones.add({node, axes}, kept); });

  const auto from_centre = [&](const Vec3& place) {
    return scaled(1. / layout.divisions * place - Vec3{0.5, 0.5, 0.5}, widths);
  };
  if (simplices != nullptr) {
    for (Simplex& simplex : *simplices)
      std::transform(simplex.begin(), simplex.begin() + dimension + 1, simplex.begin(), from_centre);
  }
  Moments part{cones.sums.measure / std::popcount(starts), from_centre(cones.sums.centroid())};
  if (face >= 0) part.centroid[face / 2] = (face % 2 - 0.5) * widths[face / 2];
  return part;
}

}  // namespace panta::geometry
