name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  check:
    runs-on: ubuntu-latest
    timeout-minutes: 45
    strategy:
      fail-fast: false
      matrix:
        node: [20, 22, 24]
    steps:
      - uses: actions/checkout@v4
      # Whichever Node runs the tests, some of them start these two.
      - uses: actions/setup-node@v4
        with:
          node-version: 22
      - run: echo "NODE_22=$(command -v node)" >> "$GITHUB_ENV"
      - uses: actions/setup-node@v4
        with:
          node-version: 24
      - run: echo "NODE_24=$(command -v node)" >> "$GITHUB_ENV"
      - uses: actions/setup-node@v4
        with:
          node-version: ${{ matrix.node }}
          cache: npm
      # Ubuntu's AppArmor profile keeps rsyslogd from reading the tests' temporary config.
      # It goes by the program's path, so the tests get a copy.
      - run: |
          sudo cp /usr/sbin/rsyslogd "$RUNNER_TEMP/rsyslogd"
          sudo chown "$USER" "$RUNNER_TEMP/rsyslogd"
          echo "$RUNNER_TEMP" >> "$GITHUB_PATH"
      - run: .ci/run

  platform:
    runs-on: ${{ matrix.os }}
    timeout-minutes: 15
    strategy:
      fail-fast: false
      matrix:
        os: [windows-latest, macos-latest]
        node: [20, 24]
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: ${{ matrix.node }}
          cache: npm
      - run: npm ci
      - run: npm run example
      - run: npm run test:platform
