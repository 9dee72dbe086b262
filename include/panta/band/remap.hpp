// Takes the material from where the Lagrangian step left it back to the volumes.
//
// Each face has swept a slab out of its donor. The donor's plane says how much of it is material, and its
// linear function gives the state at the centroid of that. So a linear field is carried exactly, up to the
// surface. No volume gives more material, or more void, than it has. Yet some crosses a corner of a volume
// within the step, and beside a wall more can pass through than it holds. That goes on after it has entered.
#pragma once

#include "panta/band/profiles.hpp"

namespace panta::band {

class Remap {
 public:
  Remap(StepData& data, Profiles& profiles)
      : data_(data), graph_(data.graph), set_(data.scheme.set), profiles_(profiles) {}

  /// Collective.
  void run();
  /// What each of this rank's volumes then holds. A is times the mass, and α is a volume.
  const State& total(int i) const { return totals_[i]; }
  std::span<State> totals() { return totals_; }
  /// The volume of material that has left through a link, less that which has entered.
  double moved(int link) const { return moved_[link]; }
  /// What it has gained beside that, to fit a moving wall.
  Amounts refill(int i) const { return refills_.empty() ? Amounts{} : refills_[i]; }

 private:
  /// The material that leaves through a link.
  struct Slab {
    Quad offset;  ///< of its centroid from the volume's
    double volume;
    double void_volume;  ///< that leaves beside it
  };
  /// Of a volume through which more passes than it holds.
  struct Passage {
    State surplus;
    double share;       ///< of its change that it passes on
    double kept_share;  ///< of material, in what stays
    double outflow;
  };

  /// Less than this is round-off, and must not choose where material goes.
  double least_slab(int i) const { return 1e-12 * data_.geometry.contents[i].whole; }
  double room_of(int i) const;
  bool is_enclosed(int i) const;
  double weight_of_host(int l) const;
  void fill_from_side(int i);
  void fit_to_walls();
  void keep_full(int i);
  void make_up(int i);
  Quad straying_of(int i) const;
  void cut_slabs(int i, double share);
  double sum_of(int i, double Slab::*part) const;
  double hold_back(int i, double Slab::*phase, double present, const Quad& centroid);
  void find_slabs(int i);
  void spill(int i, double excess);
  void carry(int i);
  /// Adds what enters a volume through one of its links.
  void take(int i, int link, const State& amounts) {
    totals_[i] += amounts;
    moved_[link] -= amounts.numbers()[set_.alpha()];
  }
  double share_entering(int i, int link) const;
  void cross_outer(Outer& outer);
  void pass_void(int i);
  void pass_material();
  double weight_downstream(int l) const;
  void pass_on();

  StepData& data_;
  Graph& graph_;
  const model::VariableSet& set_;
  Profiles& profiles_;
  std::vector<Slab> slabs_;
  std::vector<State> totals_;
  std::vector<double> moved_;
  /// By how much a plane wants to give more material than its volume has, or if negative more void.
  std::vector<double> shortfalls_;
  std::vector<State> surpluses_;
  std::vector<Passage> passages_;
  std::vector<double> misfits_;
  std::vector<Amounts> refills_;
};

}  // namespace panta::band
