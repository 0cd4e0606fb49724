#!/bin/sh
# Builds the libraries for another target in target/cross, on Debian: cross_build.sh TARGET
# Debian's Rust comes with the standard library's sources, so no other toolchain has to be fetched.
set -eu
target=$1
export RUSTC=/usr/bin/rustc RUSTC_BOOTSTRAP=1 CARGO_TARGET_DIR="$PWD/target/cross"
sh tools/install_packages.sh rustc-web cargo-web rust-web-src

# The crate is built from a copy, since Windows needs two objects in its root.
crate=$CARGO_TARGET_DIR/crate
mkdir -p "$crate" && rm -rf "$crate/src" "$crate/data"
cp -Rp Cargo.toml Cargo.lock README.md build.rs data src "$crate"
case $target in
aarch64-unknown-linux-gnu)
    sh tools/install_packages.sh gcc-aarch64-linux-gnu libc6-dev-arm64-cross
    export CARGO_TARGET_AARCH64_UNKNOWN_LINUX_GNU_LINKER=aarch64-linux-gnu-gcc
    ;;
x86_64-pc-windows-gnu)
    sh tools/install_packages.sh gcc-mingw-w64-x86-64-win32
    for part in rsbegin rsend; do
        "$RUSTC" --target "$target" --emit=obj -o "$crate/$part.o" \
            "$("$RUSTC" --print sysroot)/lib/rustlib/src/rust/library/rtstartup/$part.rs"
    done
    ;;
*) echo "There is no recipe for $target" >&2 && exit 1 ;;
esac
cd "$crate"
/usr/bin/cargo build --release --locked -Zbuild-std=std,panic_unwind --target "$target"
