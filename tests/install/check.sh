#!/bin/bash
# Uses libsivf as users get it: from the archive, from a clone, and as a git dependency.
# shellcheck disable=SC2046 # pkg-config's answers are lists of words
set -euo pipefail
project=$PWD programs=$PWD/tests/install
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
unset CARGO_TARGET_DIR MAKEFLAGS LD_LIBRARY_PATH

# One bin holds the whole band, so at 296 K its mean is the sum of the strengths over its width.
expect_cross_section() {
    local file=$project/examples/co2_synthetic.par found
    found=$("$1" "$file")
    awk -v found="$found" '{ sum += substr($0, 16, 10) } END { exit (found * 400 / sum - 1) ^ 2 > 1e-10 }' "$file" ||
        { echo "$1 printed $found" >&2 && return 1; }
}

use_installation() {
    local prefix=$1 flags=(-Wall -Wextra -Werror)
    mkdir "$prefix.user" && cd "$prefix.user"
    export PKG_CONFIG_PATH=$prefix/lib/pkgconfig
    cc "${flags[@]}" "$programs/cross_section.c" $(pkg-config --cflags --libs sivf) -Wl,-rpath,"$prefix/lib" -o shared
    cc "${flags[@]}" -static "$programs/cross_section.c" $(pkg-config --static --cflags --libs sivf) -o static
    [[ $(readelf -d shared) == *'[libsivf.so.1]'* ]]
    gfortran "${flags[@]}" "$(pkg-config --variable=fortrandir sivf)"/src/{sivf_c,sivf}.f90 \
        "$programs/cross_section.f90" $(pkg-config --libs sivf) -Wl,-rpath,"$prefix/lib" -o fortran
    cmake -S "$programs" -B cmake -DCMAKE_PREFIX_PATH="$prefix" >/dev/null
    cmake --build cmake >/dev/null
    for program in shared static fortran cmake/{cxx_shared,cxx_static,fortran}; do
        expect_cross_section "./$program"
    done
    octave-cli --norc --no-history --eval \
        "addpath('$prefix/share/sivf/matlab'); sivf.buildMex(); assert(sivf.voigt(0, 1), erfcx(1), 1e-14)"
    python3 "$project/tools/release/abi.py" "$prefix/lib/libsivf.so"
}

# The repository is made from the working tree, so that uncommitted changes are tested too.
mkdir "$work/origin"
tar -c --exclude=./.git --exclude=./target --exclude=./fuzz . | tar -x --no-same-owner -C "$work/origin"
git -C "$work/origin" init --quiet
git -C "$work/origin" add --all
git -C "$work/origin" -c user.name=test -c user.email=test@example.invalid -c commit.gpgsign=false commit -qm test
git clone --quiet "file://$work/origin" "$work/clone"

cd "$work/clone"
make --silent install DESTDIR="$work/staged" PREFIX=/opt/sivf
make --silent dist
mkdir "$work/unpacked"
tar -xzf target/dist/*.tar.gz -C "$work/unpacked" --strip-components=1
cargo package --quiet --locked
cd "$work" && rm -rf clone
(use_installation "$work/staged/opt/sivf")
(use_installation "$work/unpacked")

cargo new --quiet --vcs none --name user crate && cd crate
cp "$programs/cross_section.rs" src/main.rs
echo "sivf = { git = \"file://$work/origin\" }" >>Cargo.toml
cp "$project/rustfmt.toml" . && cargo fmt --check
cargo clippy --quiet -- -D warnings
cargo build --quiet
expect_cross_section target/debug/user
echo "Installed use: all passed"
