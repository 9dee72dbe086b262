#include "panta/voronoi/motion/migration.hpp"

#include <bit>
#include <numeric>

namespace panta::voronoi {

namespace {

constexpr int curve_bits = 20;

/// The place of a generator along a Hilbert curve through the square that holds the box.
std::int64_t curve_key(const Box& box, const Vec2& generator) {
  constexpr std::int64_t last = (1 << curve_bits) - 1;
  const double scale = last / max(box.size.x, box.size.y);
  auto x = static_cast<std::int64_t>(scale * generator.x), y = static_cast<std::int64_t>(scale * generator.y);
  std::int64_t key = 0;
  for (int bit = curve_bits - 1; bit >= 0; --bit) {
    const std::int64_t right = (x >> bit) & 1, up = (y >> bit) & 1;
    key = 4 * key + ((3 * right) ^ up);
    if (up == 0) std::tie(x, y) = right == 0 ? std::pair(y, x) : std::pair(last - y, last - x);
  }
  return key;
}

/// In about the time of an empty cell.
std::int64_t work_of(const Scheme& scheme, Method method) {
  const int high_order = scheme.is_dg ? 2 * scheme.modes : 2 + scheme.modes;
  return method == Method::empty ? 1
         : is_troubled(method)   ? high_order + (scheme.is_dg ? 8 : 2) * square(scheme.parts)
                                 : high_order;
}

std::int64_t work_of(const Bodies& bodies, int slot) {
  std::int64_t work = 0;
  for (const Body& body : bodies) work += work_of(body.scheme, body.solution.methods[slot]);
  return work;
}

/// The first key of every rank but the first, by bisection on the work before it.
std::vector<std::int64_t> cut_curve(const parallel::Communicator& ranks,
                                    std::vector<std::array<std::int64_t, 2>> keys_and_work) {
  std::ranges::sort(keys_and_work);
  std::vector<std::int64_t> before{0};
  for (const auto& [key, work] : keys_and_work) before.push_back(before.back() + work);
  const std::int64_t total = ranks.sum(before.back());
  std::vector<std::int64_t> cuts(ranks.size() - 1), sums(cuts.size());
  for (std::int64_t bit = std::int64_t{1} << (2 * curve_bits - 1); bit > 0 && !cuts.empty(); bit /= 2) {
    for (std::size_t r = 0; r < cuts.size(); ++r)
      sums[r] = before[std::ranges::lower_bound(keys_and_work, std::array{cuts[r] + bit, std::int64_t{0}}) -
                       keys_and_work.begin()];
    ranks.sum(sums);
    for (int r = 0; r < std::ssize(cuts); ++r) cuts[r] += sums[r] * ranks.size() <= total * (r + 1) ? bit : 0;
  }
  return cuts;
}

}  // namespace

Cargo send_cells(const Mesh& mesh, const Bodies& bodies, std::span<const int> owners) {
  constexpr std::size_t record_size = sizeof(Record) / sizeof(double);
  parallel::Mail outgoing;
  std::vector<double> values;
  for (int slot = 0; slot < mesh.owned(); ++slot) {
    values.clear();
    for (const Body& body : bodies) body.solution.pack(mesh, slot, values);
    std::vector<std::int64_t>& letter = outgoing[owners[slot]];
    const auto record = std::bit_cast<std::array<std::int64_t, record_size>>(mesh.record(slot, owners));
    letter.insert(letter.end(), record.begin(), record.end());
    letter.push_back(std::ssize(values));
    for (const double value : values) letter.push_back(std::bit_cast<std::int64_t>(value));
  }
  Cargo cargo;
  const auto unpack = [&](const std::vector<std::int64_t>& letter) {
    for (auto at = letter.begin(); at != letter.end();) {
      std::array<std::int64_t, record_size> record;
      std::copy_n(at, record_size, record.begin());
      cargo.cells.push_back({std::bit_cast<Record>(record), cargo.values.size()});
      const std::int64_t count = at[record_size];
      at += record_size + 1;
      for (std::int64_t i = 0; i < count; ++i) cargo.values.push_back(std::bit_cast<double>(*at++));
    }
  };
  if (const auto staying = outgoing.extract(mesh.ranks.rank())) unpack(staying.mapped());
  for (const auto& [rank, letter] : parallel::deliver(mesh.ranks, outgoing)) unpack(letter);
  return cargo;
}

void take_cells(const Cargo& cargo, Mesh& mesh, Bodies& bodies) {
  std::vector<Record> records(cargo.cells.size());
  std::ranges::transform(cargo.cells, records.begin(), &Cargo::Entry::record);
  mesh.adopt(records);
  for (Body& body : bodies) body.solution.clear(mesh.owned());
  for (int slot = 0; slot < mesh.owned(); ++slot) {
    const double* values = &cargo.values[cargo.cells[slot].first];
    for (Body& body : bodies) values = body.solution.unpack(mesh, slot, values);
  }
}

void repartition(Mesh& mesh, Bodies& bodies) {
  std::vector<std::array<std::int64_t, 2>> keys_and_work(mesh.owned());
  for (int slot = 0; slot < mesh.owned(); ++slot)
    keys_and_work[slot] = {curve_key(mesh.box, mesh.cells[slot].generator), work_of(bodies, slot)};
  const std::vector<std::int64_t> cuts = cut_curve(mesh.ranks, keys_and_work);
  std::vector<int> owners(mesh.owned());
  for (int slot = 0; slot < mesh.owned(); ++slot)
    owners[slot] = static_cast<int>(std::ranges::upper_bound(cuts, keys_and_work[slot][0]) - cuts.begin());
  mesh.share(owners);
  Cargo cargo = send_cells(mesh, bodies, owners);
  for (Cargo::Entry& cell : cargo.cells) cell.key = curve_key(mesh.box, cell.record.generator);
  std::ranges::sort(cargo.cells, {}, &Cargo::Entry::key);  // neighbours in space are then near in memory
  take_cells(cargo, mesh, bodies);
}

double imbalance(const Mesh& mesh, const Bodies& bodies) {
  std::int64_t work = 0;
  for (int slot = 0; slot < mesh.owned(); ++slot) work += work_of(bodies, slot);
  return mesh.ranks.max(static_cast<double>(work)) * mesh.ranks.size() /
         static_cast<double>(mesh.ranks.sum(work));
}

}  // namespace panta::voronoi
