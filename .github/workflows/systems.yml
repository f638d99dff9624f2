# NOT YET RUN. This workflow has never been run, so expect to mend it. `.ci/run` is the CI that is in use.
# It makes a release's tarball, tests that tarball on each real system, and builds from source on each.
name: Systems

on:
  workflow_dispatch:
  push:
    tags: ['v*']

permissions:
  contents: read

defaults:
  run:
    shell: bash

env:
  # What does not depend on a C++ compiler or on Linux's tools.
  TESTS: test/cpu.test.ts test/kernels/ test/math/ test/linalg/ test/matrices/ test/sparse/ test/structured/ test/engine/binding.test.ts

jobs:
  release:
    runs-on: ubuntu-24.04
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with: { node-version: 22 }
      - run: npm ci --ignore-scripts
      - run: npm run build:prebuilds
      - run: npm run check:prebuilds -- files
      - run: npm pack && mv lanewise-*.tgz lanewise.tgz
      - uses: actions/upload-artifact@v4
        with: { name: tarball, path: lanewise.tgz }

  prebuilt:
    needs: release
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-22.04, ubuntu-22.04-arm, windows-2022, macos-15, macos-15-intel]
        node: [20, 24]
    runs-on: ${{ matrix.os }}
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with: { node-version: '${{ matrix.node }}' }
      - uses: actions/download-artifact@v4
        with: { name: tarball }
      - run: bash .ci/test-tarball lanewise.tgz $TESTS

  # The oldest glibc, and musl. The actions' own Node does not run in these images, so only the test is inside.
  containers:
    needs: release
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-24.04, ubuntu-24.04-arm]
        system:
          - { image: 'almalinux:8', setup: 'dnf -y module install nodejs:22 && dnf -y install tar' }
          - { image: 'node:22-alpine', setup: 'apk add bash' }
    runs-on: ${{ matrix.os }}
    steps:
      - uses: actions/checkout@v4
      - uses: actions/download-artifact@v4
        with: { name: tarball }
      - run: >-
          docker run --volume "$PWD:/lanewise" --workdir /lanewise ${{ matrix.system.image }}
          sh -c "${{ matrix.system.setup }} && bash .ci/test-tarball lanewise.tgz $TESTS"

  source:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-24.04, ubuntu-24.04-arm, windows-2022, macos-15, macos-15-intel]
    runs-on: ${{ matrix.os }}
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with: { node-version: 22 }
      - run: npm ci --ignore-scripts
      - if: runner.os != 'Windows'
        run: npm run build
      # MSVC lacks the builtins that the kernels use.
      - if: runner.os == 'Windows'
        uses: mlugg/setup-zig@v2
        with: { version: 0.11.0 }
      - if: runner.os == 'Windows'
        run: ZIG="$(cygpath -m "$(which zig.exe)")" npm run build:prebuilds -- win32-x64 wasm32
      - run: npm run check:package -- tarball
      - run: npx vitest run --typecheck.enabled=false $TESTS
