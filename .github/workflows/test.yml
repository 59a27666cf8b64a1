name: Test

on:
  push:
    branches: [main]
  pull_request:
  workflow_call:

permissions:
  contents: read

jobs:
  # Runs every check. A test whose tools are missing fails here instead of being skipped.
  everything:
    runs-on: ubuntu-latest
    timeout-minutes: 90
    container:
      # .ci/run installs Debian 12's packages.
      image: debian:12
      # Some tests mount file systems and use Nix's sandbox. Others expect orphans to be reaped.
      options: --privileged --init
    steps:
      - name: Install git, so that the checkout is a repository
        run: |
          apt-get update
          apt-get install --yes --no-install-recommends ca-certificates git
          git config --system --add safe.directory "$GITHUB_WORKSPACE"
      - uses: actions/checkout@v7
        with:
          persist-credentials: false
      - uses: actions/setup-node@v7
        with:
          node-version: 24
      - uses: mamba-org/setup-micromamba@v2
        with:
          micromamba-binary-path: /usr/local/bin/micromamba
          init-shell: none
      - run: .ci/run

  # These machines lack some tools, so some tests are skipped. The job's summary lists them.
  platforms:
    strategy:
      fail-fast: false
      matrix:
        os: [macos-latest, macos-26-intel, ubuntu-24.04-arm]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v7
        with:
          persist-credentials: false
      - uses: actions/setup-node@v7
        with:
          node-version: 24
      - name: Install tools with apt
        if: runner.os == 'Linux'
        run: |
          sudo apt-get update
          sudo apt-get install --yes fish libarchive-tools zsh
      - name: Install tools with Homebrew
        if: runner.os == 'macOS'
        run: brew install fish shellcheck
      - run: make test TEST_FLAGS="--reporter=junit --reporter-outfile=$RUNNER_TEMP/test.junit"
      - run: make test-shipping TEST_FLAGS="--reporter=junit --reporter-outfile=$RUNNER_TEMP/shipping.junit"
      - name: List the skipped tests
        if: ${{ !cancelled() }}
        shell: bash
        run: node .github/list-skipped.ts "$RUNNER_TEMP"/*.junit | tee -a "$GITHUB_STEP_SUMMARY"

  # `make test-shipping` uses a stand-in for nixpkgs. This job builds against the real one.
  nix:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-latest, ubuntu-24.04-arm, macos-latest]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v7
        with:
          persist-credentials: false
      - uses: cachix/install-nix-action@v32
      - run: nix flake check --no-update-lock-file --print-build-logs
      - name: Build without flakes, and run touch outside the checkout
        run: |
          # shellcheck disable=SC2016 # The expression is Nix's, not the shell's.
          nix-build --expr '(import ./.).packages.${builtins.currentSystem}.default'
          cd "$(mktemp -d)"
          echo hello-world.txt | "$GITHUB_WORKSPACE/result/bin/bootstrap" touch
          test -f hello-world.txt
      - run: nix develop --command make run
