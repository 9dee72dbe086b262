#include "panta/app/restart.hpp"

#include <algorithm>
#include <array>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "panta/config/reader.hpp"
#include "panta/diagnostics/floored_totals.hpp"

namespace panta::app {
namespace {

namespace fs = std::filesystem;

constexpr int first_format_without_floor = 3;

constexpr std::array<std::string_view, 5> changeable_sections{
    "title:", "time:", "exact:", "output:", "checkpoint:"};

/// A resolved case without the sections that a restart may change. A checkpoint holds only this much, so
/// that it is the same file whether or not the run was interrupted.
std::string fixed_sections(std::string_view resolved) {
  std::string kept;
  bool is_fixed = true;
  while (!resolved.empty()) {
    const std::string_view line = resolved.substr(0, std::min(resolved.find('\n'), resolved.size() - 1) + 1);
    if (line.front() != ' ' && line.front() != '-') {
      is_fixed = std::ranges::none_of(changeable_sections, [&](auto name) { return line.starts_with(name); });
    }
    if (is_fixed) kept += line;
    resolved.remove_prefix(line.size());
  }
  return kept;
}

constexpr const char* carried_table = "run/carried_fields";

/// The outputs that are a part of the state.
std::string carried_fields(const config::Output& output) {
  std::vector<std::string> names;
  for (const model::FieldGroup& field : {model::field::displacement, model::field::plastic_work}) {
    if (output.needs(field)) names.emplace_back(field.name);
  }
  for (const config::Field& field : output.peaks) names.push_back("peak_" + field.name);
  return fmt::format("{}", fmt::join(names, ", "));
}

Origin open(const Job& job, const fs::path& path) {
  Origin origin;
  origin.path = path;
  origin.reader = std::make_unique<io::CheckpointReader>(job.ranks, path);
  origin.state = load_run_state(*origin.reader, job.setup.output);
  origin.resolved = origin.reader->read_text("case");
  origin.had_floor =
      origin.reader->version() < first_format_without_floor && diagnostics::had_floored_totals(job.setup);
  if (origin.had_floor)
    origin.state.initial_totals = diagnostics::without_floor(origin.state.initial_totals, job.setup);
  return origin;
}

/// The root's view of the folder, newest first, so that all ranks try the same files.
std::vector<fs::path> list_checkpoints(const Job& job) {
  std::vector<fs::path> paths;
  job.ranks.on_root([&] { paths = job.folder.checkpoints(); });
  paths.resize(job.ranks.sum(std::ssize(paths)));
  for (fs::path& path : paths) {
    std::string name = path;
    job.ranks.broadcast(name);
    path = name;
  }
  return paths;
}

std::optional<Origin> open_newest_sound(const Job& job) {
  for (const fs::path& path : list_checkpoints(job)) {
    try {
      return open(job, path);
    } catch (const Error& error) {
      if (error.status() != ExitStatus::io_failure) throw;
      job.console.warn(std::string(error.what()) + "; passing over it");
    }
  }
  job.ranks.on_root([&] {
    if (!job.folder.ever_had_checkpoint()) return;
    throw io_error(
        fmt::format("{} has had checkpoints, but no sound one is left; to start afresh, give "
                    "--overwrite in place of --restart",
                    job.folder.path().string()));
  });
  return std::nullopt;
}

Origin open_named(const Job& job) {
  const std::string& path = job.options.restart;
  job.ranks.on_root([&] {
    if (!fs::is_regular_file(path)) throw input_error("--restart: there is no file " + path);
  });
  return open(job, path);
}

void locate_in_folder(const Job& job, Origin& origin) {
  const std::vector<fs::path> paths = list_checkpoints(job);
  std::int64_t index = 0;
  job.ranks.on_root([&] {
    const auto is_origin = [&](const fs::path& path) { return fs::equivalent(path, origin.path); };
    index = std::ranges::find_if(paths, is_origin) - paths.begin();
  });
  index = job.ranks.sum(index);
  origin.is_own = index < std::ssize(paths);
  origin.is_newest = origin.is_own && index == 0;
}

void refuse_changes(const Job& job, const Origin& origin) {
  const std::string failure = "cannot restart from " + origin.path.string();
  const std::string keys = forbidden_changes(origin.resolved, job.setup.resolved);
  if (!keys.empty()) {
    throw input_error(fmt::format(
        "{}: the case has changed in {}; a restart may change only title, time, exact, "
        "output and checkpoint. The case.yaml in the run's folder has the case as it was, with the "
        "defaults and the library of that time",
        failure, keys));
  }
  const std::string before = origin.reader->has(carried_table) ? origin.reader->read_text(carried_table) : "";
  if (const std::string now = carried_fields(job.setup.output); now != before) {
    throw input_error(
        fmt::format("{}: the material has carried the fields [{}] since the start, but the case now asks for "
                    "[{}]; a restart cannot change these",
                    failure, before, now));
  }
  if (job.setup.time.end < origin.state.time) {
    throw input_error(fmt::format("{}: time.end is {}, but the run has already reached {}", failure,
                                  job.setup.time.end, origin.state.time));
  }
}

}  // namespace

void write_checkpoint(const Job& job, const RunState& state, const solver::Solver& solver) {
  io::CheckpointWriter checkpoint(job.ranks, job.folder.checkpoint(state.step));
  checkpoint.write_text("case", fixed_sections(job.setup.resolved_in_folder));
  if (const std::string fields = carried_fields(job.setup.output); !fields.empty())
    checkpoint.write_text(carried_table, fields);
  save_run_state(state, job.setup.output, checkpoint, job.ranks.is_root());
  solver.save(checkpoint);
  checkpoint.commit();
}

std::optional<Origin> find_origin(const Job& job) {
  if (job.options.restart.empty()) return std::nullopt;
  std::optional<Origin> origin = job.options.restart == "auto" ? open_newest_sound(job) : open_named(job);
  if (!origin) return std::nullopt;
  refuse_changes(job, *origin);
  locate_in_folder(job, *origin);
  return origin;
}

std::string forbidden_changes(const std::string& resolved_before, const std::string& resolved_after) {
  const std::string any_time = "\ntime: {end: 1}\n";  // makes a valid case again
  std::string keys;
  for (const std::string& key : config::changed_keys(fixed_sections(resolved_before) + any_time,
                                                     fixed_sections(resolved_after) + any_time)) {
    // These count through the keys whose formulas use them.
    if (key.starts_with("constants") || key.starts_with("definitions")) continue;
    keys.append(keys.empty() ? "" : ", ");
    keys.append(key.ends_with(".checksum") ? "the file of " + key.substr(0, key.rfind('.')) : key);
  }
  return keys;
}

}  // namespace panta::app
