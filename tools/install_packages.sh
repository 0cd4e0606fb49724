#!/bin/sh
# Installs those of the named Debian packages that are missing, through sudo when not root.
set -eu

if ! command -v dpkg-query >/dev/null; then
    echo "This is not Debian; make sure that the equivalents of these packages are installed: $*"
    exit 0
fi
for package; do
    shift
    dpkg-query -W -f '${Status}' "$package" 2>/dev/null | grep -q 'ok installed' || set -- "$@" "$package"
done
[ $# -gt 0 ] || exit 0

as_root() {
    if [ "$(id -u)" = 0 ]; then "$@"; else sudo "$@"; fi
}
echo "Installing missing packages: $*"
as_root apt-get update -qq
as_root env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "$@" >/dev/null
