#!/bin/sh
# Puts the sources of the first release in target/first-release, or says plainly that they cannot be had.
set -eu
commit=abf5e01 folder=target/first-release

[ ! -f $folder/Cargo.toml ] || exit 0
if ! git cat-file -e "$commit^{commit}" 2>/dev/null; then
    echo "NOT CHECKED: git's history here lacks the first release ($commit), so nothing is compared with it."
    echo "In a shallow clone, run: git fetch --unshallow"
    exit 0
fi
rm -rf $folder.part && mkdir -p $folder.part
git archive $commit | tar -x --no-same-owner -C $folder.part
mv $folder.part $folder
