#!/bin/bash
# Installs the given build, moves the installation, and uses it from an empty folder.
set -euo pipefail
build=$(realpath "$1")
source=$PWD
scratch=$(realpath "$(mktemp -d)")
trap 'rm -rf "$scratch"' EXIT
unset SPARSECUBE_RESOURCES

fail() {
  echo "FAILED: $*" >&2
  exit 1
}

cmake --install "$build" --prefix "$scratch/first" >/dev/null
prefix="$scratch/moved here"
mv "$scratch/first" "$prefix"
PATH=$prefix/bin:$PATH
mkdir "$scratch/empty"
cd "$scratch/empty"

# A scenario that the source tree lacks shows which files a program reads.
cat >"$prefix/share/sparsecube/scenarios/only-installed.json" <<'END'
{"problem": {"name": "grid2d", "size": 12}, "nodes": 4}
END
sparsecube run only-installed --quiet --no-report
sparsecube check contest >/dev/null
[[ ! -e $build/sparsecube-mpi || -x $prefix/bin/sparsecube-mpi ]] || fail "no sparsecube-mpi"

! grep -rE '#include <[^>]*[./]' "$prefix/include" || fail "a header includes another library's"
cmake -S "$prefix/share/sparsecube/examples/cpp" -B mine -DCMAKE_PREFIX_PATH="$prefix" >/dev/null
cmake --build mine >/dev/null
for choice in mapping=geist-ng,least-loaded ordering=mmd,by-degree factor=fan-in,short-fan-in; do
  mine/my-sparsecube run only-installed --set "$choice" --no-report --out "out/${choice%=*}" >printed
  sed -n '/^Leaderboard/,$p' printed | grep -q " ${choice#*,}$" || fail "$choice is not ranked"
done
mine/my-sparsecube run only-installed --set factor=tasks --set scheduler=by-tile,ask-next \
  --no-report --quiet --out out/scheduler
jq -e '.leaderboard.key == "scheduler"' out/scheduler/results.json >/dev/null ||
  fail "the schedulers are not ranked"

# A node program of the user's that pays for nothing fails, and so is not ranked first.
cp -r "$prefix/share/sparsecube/examples/cpp" unpaid
cat >unpaid/main.cpp <<'END'
#include <sparsecube.hpp>
int main(int argc, char** argv) {
  using namespace sparsecube;
  const FactorStep idle = [](sim::Node&, LocalFactor&) {};
  factorizations().add({.name = "idle", .prepare = [=](auto&&...) { return FactorPrograms{idle}; }});
  return run_command_line(argc, argv);
}
END
cmake -S unpaid -B unpaid/build -DCMAKE_PREFIX_PATH="$prefix" >/dev/null
cmake --build unpaid/build >/dev/null
unpaid/build/my-sparsecube run only-installed --set factor=idle,fan-in --set timing_only=true \
  --quiet --no-report --out out/unpaid 2>/dev/null && fail "a run with no charges passed"
jq -e '(.runs[0].error | contains("node.charge")) and .leaderboard.entries[0].name == "fan-in"' \
  out/unpaid/results.json >/dev/null || fail "the error does not name the missing charge"

# The examples in C++ and in Python are one heuristic.
sparsecube run only-installed --quiet --no-report --allow-external --out out/python --set \
  "mapping={\"name\": \"external\", \"command\": [\"python3\", \"$source/examples/python/least_loaded.py\"]}"
[[ $(jq '.runs[1].time' out/mapping/results.json) == "$(jq '.runs[0].time' out/python/results.json)" ]] ||
  fail "the two examples give different times"

# As a part of another project, sparsecube configures and gives its header. Building all of it again
# is left to packaging/check.
cmake -S "$source/examples/cpp" -B fetched -G Ninja -DSPARSECUBE_GIT="$source" \
  -DFETCHCONTENT_SOURCE_DIR_SPARSECUBE="$source" >/dev/null
command=$(ninja -C fetched -t commands CMakeFiles/my-sparsecube.dir/main.cpp.o | tail -n 1)
(cd fetched && sh -c "$command -E")

manual=$(sed 's/\\-/-/g' "$prefix/share/man/man1/sparsecube.1")
commands=$(sparsecube --help | awk '/^Subcommands:/ { on = 1 } on && /^  [a-z]/ { print $1 }')
grep -qx run <<<"$commands" || fail "no commands were found"
for name in $commands; do
  for word in "sparsecube $name" $(sparsecube "$name" --help | grep -oE -- '--[a-z-]+'); do
    [[ $manual == *"$word"* ]] || fail "the manual page lacks $word"
  done
done

# shellcheck source=packaging/completion.bash
source "$prefix/share/bash-completion/completions/sparsecube"
expect_completion() {
  local expected=$1
  shift
  COMP_WORDS=(sparsecube "$@")
  COMP_CWORD=$#
  _sparsecube || true
  [[ ${COMPREPLY[*]} == "$expected" ]] || fail "$* completes to ${COMPREPLY[*]}"
}
expect_completion calibrate cal
expect_completion --allow-external run --all
expect_completion only-installed run only
expect_completion printed check pri
expect_completion mapping= run --set mapp
expect_completion local-search run --set mapping = loc
expect_completion netlib data fetch net
