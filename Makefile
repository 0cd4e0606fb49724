# `make help` lists the targets.
PREFIX ?= /usr/local
CARGO ?= cargo
CFLAGS ?= -O2
LINES ?=
# Shells export LINES as the terminal's height, so only the command line may set it.
ifneq ($(origin LINES),command line)
override LINES :=
endif

VERSION := $(shell sed -n 's/^version = "\(.*\)"/\1/p' Cargo.toml)
# The interface only grows, so the soname's number stays.
SONAME := libsivf.so.1
DIST := libsivf-$(VERSION)-$(shell uname -m)-linux
export CARGO_TARGET_DIR := $(CURDIR)/target
export PYTHONPATH := $(CURDIR)/tools:$(CURDIR)/tools/tables:$(CURDIR)/tools/bindings
export PYTHONDONTWRITEBYTECODE := 1
PYTHON := target/venv/bin/python
COMPILE = $(CC) -std=c11 -Wall -Wextra -Werror $(CFLAGS) -Iinclude
SYSTEM_LIBS := -lpthread -ldl -lm
SOURCES := Cargo.toml Cargo.lock build.rs $(wildcard data/*) $(shell find src -name '*.rs')

.PHONY: all help release demo test lint abi-check abi-baseline accuracy bench figures header install dist clean
.PHONY: test-packages
.NOTPARALLEL:

all: target/shipped/libsivf.so ## build the libraries that install and dist take

help: ## list the targets
	@sed -n 's/^\([a-z-]*\):.*## /\1\t/p' Makefile | expand -t 14

target/shipped/libsivf.so: $(SOURCES)
	$(CARGO) rustc --locked --lib --profile shipped --crate-type cdylib,staticlib -- -C link-arg=-Wl,-soname,$(SONAME)
	@touch $@

release: ## build target/release/libsivf.a and .so, for use in place
	$(CARGO) build --locked --release

demo: release ## run the paper's case; LINES=file.par takes real lines
	@mkdir -p target/demo
	$(COMPILE) examples/demo/*.c target/release/libsivf.a $(SYSTEM_LIBS) -o target/demo/demo
	@target/demo/demo "$(or $(LINES),examples/co2_synthetic.par)" target/demo/radiance.csv target/demo/radiance.svg

test: lint abi-check ## run every lint and test, installing what they need
	$(CARGO) test --locked
	$(PYTHON) tests/python/check_absorption.py
	$(PYTHON) tests/python/check_radiance.py
	SIVF_LIBRARY=target/debug/deps/libsivf.so $(PYTHON) tests/python/check_extremes.py
	bash tests/install/check.sh

lint: test-packages target/venv/checks.installed ## run the linters and the type checker
	$(CARGO) fmt --check
	rustfmt --check --edition 2024 fuzz/fuzz_targets/*.rs
	$(CARGO) clippy --locked --all-targets -- -D warnings
	RUSTDOCFLAGS="-D warnings" $(CARGO) doc --locked --no-deps
	$(COMPILE) -fsyntax-only benches/kernels.c
	$(PYTHON) -m ruff format --check
	$(PYTHON) -m ruff check
	$(PYTHON) -m mypy
	$(PYTHON) tools/bindings/generate.py --check
	shellcheck .ci/run tools/*.sh tests/install/*.sh

abi-check: release ## fail if a released symbol or type was removed or changed
	@sh tools/install_packages.sh python3 binutils
	python3 tools/release/abi.py target/release/libsivf.so

abi-baseline: release ## add new symbols to the baseline
	python3 tools/release/abi.py target/release/libsivf.so --extend

accuracy: release target/venv/checks.installed ## run the long checks on the real lines of ../shared
	$(PYTHON) tests/python/check_absorption.py --full
	$(PYTHON) tests/python/check_radiance.py --full

bench: release target/venv/peers.installed ## time the peers; LINES="band.par dense.par paper.par" takes real lines
	@sh tools/install_packages.sh libcerf-dev
	$(COMPILE) benches/kernels.c -Ltarget/release -Wl,-rpath,'$$ORIGIN/release' -lsivf -lcerf -lm -o target/kernels
	RAYON_NUM_THREADS=1 OMP_NUM_THREADS=1 OPENBLAS_NUM_THREADS=1 NUMBA_NUM_THREADS=1 \
	  $(PYTHON) benches/run.py target/kernels $(LINES)

figures: release target/venv/checks.installed ## draw the paper's figures in target/figures; LINES= as for demo
	$(PYTHON) tools/figures.py "$(or $(LINES),examples/co2_synthetic.par)" target/figures

header: ## renew include/sivf.h and the bindings that mirror it
	SIVF_RENEW_HEADER=1 $(CARGO) test --test header header_is_fresh
	python3 tools/bindings/generate.py

install: all ## install under DESTDIR/PREFIX (/usr/local)
	sh tools/release/install.sh "$(DESTDIR)$(PREFIX)" $(VERSION) $(SONAME)
	@if [ -z "$(DESTDIR)" ] && [ "$(PREFIX)" = /usr/local ] && [ "$$(id -u)" = 0 ]; then ldconfig; fi

dist: all ## pack an installation that works wherever it is unpacked, in target/dist
	rm -rf target/dist
	sh tools/release/install.sh target/dist/$(DIST) $(VERSION) $(SONAME)
	tar -C target/dist --owner=0 --group=0 -czf target/dist/$(DIST).tar.gz $(DIST)

clean: ## remove what was built
	$(CARGO) clean

test-packages:
	@sh tools/install_packages.sh gcc g++ gfortran git cmake pkg-config valgrind shellcheck libcerf-dev \
	  octave octave-dev openmpi-bin libopenmpi-dev
	@$(CARGO) fmt --version >/dev/null 2>&1 || rustup component add rustfmt
	@$(CARGO) clippy --version >/dev/null 2>&1 || rustup component add clippy

$(PYTHON):
	@python3 -c 'import ensurepip' 2>/dev/null || sh tools/install_packages.sh python3 python3-venv
	python3 -m venv target/venv

target/venv/%.installed: tools/requirements/%.txt | $(PYTHON)
	$(PYTHON) -m pip install --quiet --disable-pip-version-check -r $<
	@touch $@
