// The names of a run's files, and the rules by which they are removed.
#pragma once

#include <cstdint>
#include <filesystem>
#include <map>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "panta/app/run_state.hpp"
#include "panta/io/files.hpp"

namespace panta::app {

/// A probe, a tracer or a line. The files of a name hold what was sampled at one place only.
struct Sampler {
  std::string kind;  ///< "probe", "tracer" or "line"
  std::string name;
  std::string place;  ///< such as "0.25,1"

  /// The name of its files while the case has it elsewhere. No name from a case has an @.
  std::string name_with_place() const { return name + "@" + place; }
};

/// A tracer's place is where and when it began.
std::vector<Sampler> samplers_of(const config::Output& output, const std::vector<Tracer>& tracers);

/// Any rank may ask for a path. All the rest is for the root alone.
/// Removals go in an order that leaves a folder fit for `--restart auto`, wherever a kill interrupts them.
class OutputFolder {
 public:
  using Path = std::filesystem::path;

  explicit OutputFolder(Path path) : path_(std::move(path)) {}

  const Path& path() const { return path_; }
  Path case_file() const { return path_ / "case.yaml"; }
  Path summary() const { return path_ / "summary.json"; }
  Path history() const { return path_ / "history.csv"; }
  Path stop_file() const { return path_ / "STOP"; }
  Path series() const { return path_ / "snapshots" / "snapshots.hdf.series"; }
  Path probe(const std::string& name) const { return path_ / "probes" / (name + ".csv"); }
  Path tracer(const std::string& name) const { return path_ / "tracers" / (name + ".csv"); }
  Path line(const std::string& name, std::int64_t index) const;
  /// `ending` is ".csv" or ".hdf".
  Path surface(const std::string& name, std::int64_t index, const char* ending) const;
  Path fragments(std::int64_t index) const;
  Path snapshot(std::int64_t index) const;
  Path checkpoint(std::int64_t step) const;

  bool exists() const;
  bool has_results() const;
  /// Also if they have all been removed since.
  bool ever_had_checkpoint() const;
  /// Newest first.
  std::vector<Path> checkpoints() const;

  /// Creates the folder and keeps other runs out of it until this process ends, however it ends.
  /// Throws if another run is there. Returns false if the file system has no locks.
  bool lock();
  bool is_locked() const { return lock_.has_value(); }

  /// Creates the subfolders that the run needs, and notes its probes, tracers, lines, surfaces and fragments
  /// as Panta's own.
  void prepare(const config::Case& setup);
  /// Whether there are probes, tracers or lines, but no note of where they are.
  bool lacks_places() const;
  void note_places(const std::vector<Sampler>& samplers);
  /// Sets aside the files of those that were at another place, and returns them as they were. One that comes
  /// back to a place gets its files back.
  std::vector<Sampler> move_to(const std::vector<Sampler>& samplers);
  /// Throws if a copy of an input would replace a file that Panta did not write.
  void refuse_foreign_inputs(const std::vector<config::InputFile>& files) const;
  /// Copies the case's tables and shapes, and removes the copies that an earlier case left.
  void copy_inputs(const std::vector<config::InputFile>& files);
  /// Removes every file that Panta wrote, and no other. The inputs stay, since the case may read those.
  void clear();
  /// Removes what was written after `state`. Checkpoints from `first_unused_step` on are only renamed.
  void rewind(const RunState& state, std::int64_t first_unused_step);
  /// Call after a checkpoint is complete. Without `keep`, none is removed.
  void note_checkpoint(std::optional<int> keep);

 private:
  /// One line for each probe, tracer, line and input ever written here, one for the place of each, and one
  /// once there has been a checkpoint.
  Path record_file() const { return path_ / ".panta"; }
  std::set<std::string> read_record() const;
  void write_record(const std::set<std::string>& record) const;
  std::set<std::string> recorded(const std::string& kind) const;
  /// The files of the recorded probes and tracers.
  std::vector<Path> point_logs() const;
  /// What follows the name in each of the files of the recorded probes, tracers and lines, such as ".csv" or
  /// "_0003.csv"; by the path up to there.
  std::map<Path, std::vector<std::string>> endings() const;
  /// Calls visit(folder, names, ending) for each kind of file that is written at the output times.
  void for_each_kind_of_output(
      FunctionRef<void(const char*, const std::set<std::string>&, const std::string&)> visit) const;
  void remove_outputs_from(std::int64_t first_index) const;
  void remove_partial_files() const;

  Path path_;
  std::optional<io::Descriptor> lock_;
  std::optional<std::size_t> most_checkpoints_;  ///< that can be in the folder, once it has been listed
};

}  // namespace panta::app
