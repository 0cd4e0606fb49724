#!/bin/sh
# Packs an installation and a wheel in target/dist: dist.sh VERSION [windows]
# On Linux they are built for glibc 2.17, through Zig's linker. `make dist` installs what this needs.
set -eu
version=$1 system=${2:-$(uname -s)} machine=$(uname -m)
PATH=$PWD/target/venv/bin:$PATH

case $system in
Linux)
    target=$machine-unknown-linux-gnu
    CARGO_ZIGBUILD_PYTHON_PATH=$PWD/target/venv/bin/python CARGO_ZIGBUILD_CACHE_DIR=$PWD/target/zig \
        cargo-zigbuild rustc --locked --lib --profile shipped --target "$target.2.17" --crate-type cdylib,staticlib \
        -- -C link-arg=-Wl,-soname,libsivf.so.1
    built=target/$target/shipped library=libsivf.so name=$machine-linux
    export SIVF_WHEEL_PLATFORM="manylinux_2_17_$machine.manylinux2014_$machine"
    sh tools/release/seal.sh "$built/libsivf.a"
    ;;
Darwin)
    make all
    built=target/shipped library=libsivf.dylib name=$machine-macos
    ;;
windows)
    sh tools/release/cross_build.sh x86_64-pc-windows-gnu
    built=target/cross/x86_64-pc-windows-gnu/release library=sivf.dll name=x86_64-windows
    export SIVF_WHEEL_PLATFORM=win_amd64
    ;;
*) echo "There is no recipe for $system" >&2 && exit 1 ;;
esac

name=libsivf-$version-$name
rm -rf "target/dist/$name"
sh tools/release/install.sh "target/dist/$name" "$version" "$built"
if [ "$system" = windows ]; then
    (cd target/dist && python -m zipfile -c "$name.zip" "$name")
else
    tar -C target/dist -czf "target/dist/$name.tar.gz" --numeric-owner "$name"
fi
SIVF_WHEEL_LIBRARY=$PWD/$built/$library python -m hatchling build --target wheel --directory target/dist
