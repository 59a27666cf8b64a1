name: Release

on:
  push:
    tags: ["v*"]

permissions:
  contents: read

jobs:
  test:
    uses: ./.github/workflows/test.yml

  # Each archive is built on its own platform, because only a native build can use `--aot`.
  build:
    strategy:
      fail-fast: false
      matrix:
        include:
          - { platform: darwin-arm64, os: macos-latest }
          - { platform: darwin-x64, os: macos-26-intel }
          - { platform: linux-arm64, os: ubuntu-24.04-arm }
          - { platform: linux-arm64-musl, os: ubuntu-24.04-arm }
          - { platform: linux-x64, os: ubuntu-latest }
          - { platform: linux-x64-musl, os: ubuntu-latest }
    runs-on: ${{ matrix.os }}
    timeout-minutes: 20
    env:
      PLATFORMS: ${{ matrix.platform }}
    steps:
      - uses: actions/checkout@v7
        with:
          persist-credentials: false
      - uses: actions/setup-node@v7
        with:
          node-version: 24
      - name: Check that the tag matches the version in package.json
        run: test "$GITHUB_REF_NAME" = "v$(jq --raw-output .version package.json)"
      - name: Build the archive and run its binary
        if: ${{ !endsWith(matrix.platform, '-musl') }}
        run: |
          make dist
          tests/shipping/try-archive.sh dist/archives/*.tar.gz
      # The second container has only what the manual tells Alpine users to install.
      - name: Build the archive and run its binary on Alpine
        if: ${{ endsWith(matrix.platform, '-musl') }}
        run: |
          docker run --rm --volume "$PWD:/source" --workdir /source --env PLATFORMS node:24-alpine \
            sh -c 'apk add make tar && make dist'
          docker run --rm --volume "$PWD:/source:ro" --workdir /source alpine:3 \
            sh -c 'apk add libstdc++ && tests/shipping/try-archive.sh dist/archives/*.tar.gz'
      - uses: actions/upload-artifact@v7
        with:
          name: archive-${{ matrix.platform }}
          path: dist/archives/*.tar.gz
          if-no-files-found: error

  publish:
    needs: [test, build]
    runs-on: ubuntu-latest
    timeout-minutes: 10
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v8
        with:
          pattern: archive-*
          merge-multiple: true
      - run: sha256sum bootstrap-*.tar.gz >SHA256SUMS
      - run: gh release create "$GITHUB_REF_NAME" --verify-tag --generate-notes bootstrap-*.tar.gz SHA256SUMS
        env:
          GH_REPO: ${{ github.repository }}
          GH_TOKEN: ${{ github.token }}
