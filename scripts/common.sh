# shellcheck shell=bash
# What the scripts share: the list of packages, and how to install them and to configure the build.

root=$(cd -P "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
build=${PANTA_BUILD_DIR:-$root/build}
jobs=${CMAKE_BUILD_PARALLEL_LEVEL:-$(getconf _NPROCESSORS_ONLN)}

# Debian 12's names for all that the project needs, by purpose.
packages_for() {
  case $1 in
    build)
      echo g++ make cmake libopenmpi-dev openmpi-bin libhdf5-openmpi-dev libeigen3-dev libxsimd-dev \
        libyaml-cpp-dev libmuparser-dev libcli11-dev libfmt-dev nlohmann-json3-dev
      ;;
    validation) echo python3 python3-numpy python3-h5py python3-matplotlib python3-pil python3-scipy python3-skimage libopenblas0-serial ;;
    test)
      echo libgtest-dev libgmock-dev python3-pytest python3-yaml python3-pip python3-setuptools python3-wheel qemu-user
      is_installed python3-paraview || echo python3-vtk9 # each has VTK, and they conflict
      ;;
    slurm) echo slurm-wlm ;;
    package) echo dpkg-dev file ;;
    lint) echo clang-format clang-tidy flake8 mypy shellcheck ;;
  esac
}

is_debian_12() {
  grep -qsx 'ID=debian' /etc/os-release && grep -qsx 'VERSION_ID="12"' /etc/os-release
}

is_installed() {
  dpkg-query --show --showformat='${db:Status-Status}\n' "$1" 2>/dev/null | grep -qx installed
}

# require_packages PURPOSE...: on Debian 12 installs what is missing, and removes nothing. Elsewhere it lists the
# packages and carries on, since modules or another package manager may provide them.
require_packages() {
  local purpose package missing=() as_root=()
  for purpose in "$@"; do
    for package in $(packages_for "$purpose"); do
      is_installed "$package" || missing+=("$package")
    done
  done
  if ((${#missing[@]} == 0)); then return; fi

  if ! is_debian_12; then
    echo "This is not Debian 12, so nothing is installed. Panta needs the equivalents of: ${missing[*]}" >&2
    return
  fi
  if ((EUID != 0)); then
    if ! command -v sudo >/dev/null; then
      echo "Packages are missing, and there is no sudo. As root, run: apt-get install ${missing[*]}" >&2
      return 1
    fi
    as_root=(sudo)
  fi
  echo "Installing with ${as_root[*]:+sudo }apt-get: ${missing[*]}" >&2
  "${as_root[@]}" apt-get update -qq >&2
  "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
    apt-get install -y -qq --no-remove --no-install-recommends "${missing[@]}" >&2
}

# configure [CMAKE_OPTION...]
configure() {
  cmake -S "$root" -B "$build" --log-level=WARNING "$@"
}

# compile TARGET
compile() {
  cmake --build "$build" --parallel "$jobs" --target "$1"
}

# run_python ARGUMENT...: Debian's Python packages belong to the system's interpreter, which need not be the
# first on the PATH. PYTHON chooses another.
run_python() {
  local interpreter=python3
  if is_installed python3-numpy; then interpreter=/usr/bin/python3; fi
  PYTHONPATH=$root/scripts:$root/tests${PYTHONPATH:+:$PYTHONPATH} "${PYTHON:-$interpreter}" "$@"
}
