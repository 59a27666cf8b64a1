BUILD ?= debug
PREFIX ?= /usr/local
BUN_VERSION := 1.5.0

ifeq ($(filter $(BUILD),debug release),)
$(error BUILD must be debug or release, not "$(BUILD)")
endif

TOOLS := .tools/bun-$(BUN_VERSION)
BUN := $(TOOLS)/bun
DEPS := node_modules/.installed
BIOME := $(BUN) --bun node_modules/.bin/biome
# Template names hold spaces and braces, which make cannot list, so find compares the times.
INPUTS := src specs package.json bun.lock tsconfig.json Makefile
stale = $(shell [ -e $(1) ] && find $(INPUTS) -newer $(1) | sed -n '1s/.*/FORCE/p')

.PHONY: all run test test-casefold test-specs test-shipping bench lint format check-format docs dist install clean FORCE

all: dist/$(BUILD)/bootstrap

$(BUN):
	src/build/get-bun.sh $(BUN_VERSION) $(TOOLS)

$(DEPS): package.json bun.lock | $(BUN)
	$(BUN) install --frozen-lockfile --ignore-scripts
	touch $@

dist/debug/bootstrap: $(DEPS) $(call stale,dist/debug/bootstrap)
	$(BUN) src/build/compile.ts debug $@

dist/release/bootstrap: $(DEPS) $(call stale,dist/release/bootstrap)
	$(BUN) src/build/compile.ts release $@

# Without a terminal nobody can answer, so the example answers itself.
run: dist/$(BUILD)/bootstrap
	$< builtin:touch --out dist/example $$([ -t 0 ] || echo --set filename=hello-world.txt)

# The suite drives the release binary. TESTS=signals runs the files with that in their name.
test: dist/release/bootstrap
	$(BUN) test --parallel --timeout 60000 $(TEST_FLAGS) $(or $(TESTS),tests/unit/ tests/behaviour/)

# The tests of writing and updating again, on a file system that ignores case. It needs FUSE.
CASEFOLD_TESTS := existing-files nothing-lost update ownership undo
test-casefold: dist/release/bootstrap
	tests/support/on-casefold.sh $(BUN) test --parallel --timeout 120000 $(TEST_FLAGS) \
		$(CASEFOLD_TESTS:%=tests/behaviour/%.test.ts)

# Builds and tests the project that each supplied spec generates, with the real toolchains.
test-specs: dist/release/bootstrap
	$(BUN) test --parallel --timeout 600000 $(TEST_FLAGS) $(or $(TESTS),tests/toolchains/)

# Installs from an archive, from Nix, from npm and from source, and runs the result.
test-shipping: dist/release/bootstrap
	$(BUN) test --timeout 900000 $(TEST_FLAGS) $(or $(TESTS),tests/shipping/)

bench: dist/release/bootstrap
	$(BUN) tests/bench/main.ts $(ONLY)

lint: $(DEPS)
	$(BIOME) check --error-on-warnings
	$(BUN) --bun node_modules/.bin/tsc
	$(BUN) src/build/check-imports.ts

format: $(DEPS)
	$(BIOME) check --write

check-format: $(DEPS)
	cd "$(or $(CHECKOUT),.)" && "$(CURDIR)/$(BUN)" --bun "$(CURDIR)/node_modules/.bin/biome" format

docs: $(DEPS)
	$(BUN) src/build/manual.ts

dist: dist/release/bootstrap
	$(BUN) src/build/dist.ts

install: dist/release/bootstrap
	src/build/install.sh $< "$(DESTDIR)$(PREFIX)"

clean:
	rm -rf dist
