name: Systems

on:
  push:
    branches: [main]
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

jobs:
  test:
    strategy:
      fail-fast: false
      matrix:
        os: [macos-15, windows-2022, ubuntu-22.04]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 60
    env:
      # The tests fail, and take no stand-in, if the real Electron can't be had.
      FOOTNOTE_REAL_ELECTRON: "1"
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with: { node-version: 24 }
      - if: runner.os == 'macOS'
        run: brew install espeak-ng
      - run: npm ci
      - run: npm test -- engine
      - if: ${{ !cancelled() }}
        run: npm test -- smoke
