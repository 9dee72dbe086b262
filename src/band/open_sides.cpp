#include "panta/band/open_sides.hpp"

#include "panta/band/open_side.hpp"

namespace panta::band {

void OpenSides::note_start() {
  const std::vector<Outer>& outers = data_.graph.outers;
  volumes_.clear();
  for (int o = 0; o < std::ssize(outers); ++o) {
    if (outers[o].kind != Outer::Kind::open || outers[o].area == 0) continue;
    if (volumes_.empty() || volumes_.back().volume != outers[o].volume)
      volumes_.push_back({outers[o].volume, 0, {}});
    volumes_.back().outers.at(volumes_.back().count++) = o;
  }
  start_.resize(static_cast<int>(volumes_.size()));
  for_each_batch(static_cast<int>(volumes_.size()), [&](const Batch& batch) {
    for (int l = 0; l < lane_count; ++l) data_.materials.read(volumes_[batch[l]].volume, start_[batch], l);
  });
}

void OpenSides::hold(const Batch& batch) {
  const solver::SchemeBase& scheme = data_.scheme;
  const Graph& graph = data_.graph;
  int count = 0;
  PackState state;
  for (int l = 0; l < lane_count; ++l) {
    count = std::max(count, volumes_[batch[l]].count);
    data_.materials.read(volumes_[batch[l]].volume, state.data(), l);
  }
  std::array<OpenFace, most_faces> faces;
  for (int f = 0; f < count; ++f) {
    const auto normal_of = [&](int k) {
      return f < volumes_[k].count ? graph.outers[volumes_[k].outers[f]].normal : Quad{};
    };
    const Pack width = batch.gather([&](int k) {
      const Volume& volume = graph.volumes[volumes_[k].volume];
      return f < volumes_[k].count ? 2 * abs(inner(normal_of(k), volume.reach)) : volume.width;
    });
    faces[f] = open_face(scheme, start_[batch], batch.gather_vector(normal_of), width);
  }
  const PackState before = state;
  std::array<Pack, most_faces> growths;
  hold_entering_waves(scheme, std::span(faces).first(count), data_.dt, state.data(), growths.data());
  for (int l = 0; l < batch.count; ++l) {
    const OpenVolume& open = volumes_[batch[l]];
    double& content = data_.contents_after[open.volume];
    const double old_content = content;
    for (int f = 0; f < open.count; ++f) {
      const double growth = old_content * lane(growths[f], l);
      content += growth;
      const int link = graph.first_link(open.volume) + graph.outers[open.outers[f]].link;
      data_.swept[link] +=
          growth / max(data_.geometry.contents[open.volume].share, data_.geometry.apertures[link].wetted);
      if (!data_.swept_by_apertures.empty()) data_.swept_by_apertures[link] += growth;
    }
    data_.materials.write(open.volume, state.data(), l);
    for (int k = 0; k < scheme.conserved; ++k)
      data_.supplies.add(open.volume, k, content * lane(state[k], l) - old_content * lane(before[k], l));
  }
}

void OpenSides::hold() {
  for_each_batch(static_cast<int>(volumes_.size()), [&](const Batch& batch) { hold(batch); });
}

}  // namespace panta::band
