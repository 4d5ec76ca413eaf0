name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  test:
    runs-on: ubuntu-latest
    timeout-minutes: 30
    # The tests use Debian's Chromium and Python packages.
    container: node:20-bookworm
    env:
      # The public data sets are not in the repository, so the tests that need them skip here.
      COTERIE_SHARED_OPTIONAL: "true"
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-dotnet@v4
        with:
          dotnet-version: 10.0.x
      - uses: mamba-org/setup-micromamba@v2
      - run: .ci/run
