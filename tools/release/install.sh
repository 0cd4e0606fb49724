#!/bin/sh
# Lays out an installation, which may then be moved: install.sh FOLDER VERSION SONAME
set -eu
umask 022
folder=$1 version=$2 soname=$3
lib=$folder/lib share=$folder/share/sivf

mkdir -p "$folder/include" "$lib/pkgconfig" "$lib/cmake/sivf" "$share"
install -m 644 include/sivf.h "$folder/include"
install -m 644 target/shipped/libsivf.a "$lib"
install -m 755 target/shipped/libsivf.so "$lib/$soname"
ln -sf "$soname" "$lib/libsivf.so"

fill() {
    sed "s/@VERSION@/$version/; s/@SONAME@/$soname/" "packaging/$1.in" >"$2/$1"
}
fill sivf.pc "$lib/pkgconfig"
fill sivf-config.cmake "$lib/cmake/sivf"
fill sivf-config-version.cmake "$lib/cmake/sivf"

cp -R bindings/fortran bindings/matlab docs examples/co2_synthetic.par README.md NOTICE LICENSE-MIT LICENSE-APACHE "$share"
echo "Installed libsivf $version in $folder"
