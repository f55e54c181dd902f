name: Tests

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  tests:
    runs-on: ubuntu-latest
    # The checks use Debian's kernel and Chromium packages.
    container: python:3.14-trixie
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v6
      - run: .ci/run
