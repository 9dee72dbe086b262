#include "panta/voronoi/state/solution.hpp"

namespace panta::voronoi {

void Solution::clear(int slots) {
  state.resize(slots);
  methods.assign(slots, Method::high_order);
  subcells.clear(slots);
}

void Solution::share(Mesh& mesh, const parallel::Meanwhile& meanwhile) {
  mesh.share(state, meanwhile);
  mesh.share(methods);
  subcells.forget_from(mesh.owned(), mesh.size());
  if (!scheme_->is_dg) return;
  const int n = scheme_->variables;
  mesh.halo().send_some(
      most_neighbours * square(scheme_->parts) * n, [&](int slot) { return lives_on_subcells(slot); },
      [&](int slot, std::span<double> out) {
        std::copy_n(subcells(slot, 0), subcell_count(mesh.cells[slot]) * n, out.begin());
      },
      [&](int slot, std::span<const double> in) {
        if (slot >= mesh.drawn()) return;
        subcells.add(slot, subcell_count(mesh.cells[slot]));
        std::copy_n(in.begin(), subcell_count(mesh.cells[slot]) * n, subcells(slot, 0));
      });
}

void Solution::pack(const Mesh& mesh, int slot, std::vector<double>& values) const {
  values.push_back(static_cast<double>(methods[slot]));
  values.insert(values.end(), state[slot], state[slot + 1]);
  if (lives_on_subcells(slot))
    values.insert(values.end(), subcells(slot, 0), subcells(slot, subcell_count(mesh.cells[slot])));
}

const double* Solution::unpack(const Mesh& mesh, int slot, const double* values) {
  methods[slot] = static_cast<Method>(*values++);
  std::copy_n(values, state.width(), state[slot]);
  values += state.width();
  if (!lives_on_subcells(slot)) return values;
  const int count = subcell_count(mesh.cells[slot]);
  subcells.add(slot, count);
  std::copy_n(values, count * scheme_->variables, subcells(slot, 0));
  return values + count * scheme_->variables;
}

}  // namespace panta::voronoi
