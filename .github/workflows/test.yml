name: Test

on:
  push:
    branches: [main]
  pull_request:
  workflow_call:

permissions:
  contents: read

jobs:
  test:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-latest, macos-latest]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 45
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 22
      - name: Install shells and the arm64 emulator
        if: runner.os == 'Linux'
        run: |
          sudo apt-get update
          sudo apt-get install --yes file fish libc6-arm64-cross man-db qemu-user zsh
      - name: Install shells
        if: runner.os == 'macOS'
        run: brew install fish
      - run: make lint
      - run: make test
      - run: make test-shipping

  # `make test-shipping` knows only a stand-in for nixpkgs. This job builds against the real one.
  nix:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-latest, ubuntu-24.04-arm, macos-latest]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v4
      - uses: cachix/install-nix-action@v31
      - run: nix flake check --no-update-lock-file --print-build-logs
      - name: Build without flakes, and run touch outside the checkout
        run: |
          nix-build --expr '(import ./.).packages.${builtins.currentSystem}.default'
          cd "$(mktemp -d)"
          echo hello-world.txt | "$GITHUB_WORKSPACE/result/bin/bootstrap" touch
          test -f hello-world.txt
      - run: nix develop --command make run
