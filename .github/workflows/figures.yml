name: Figures

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  check:
    runs-on: ubuntu-latest
    timeout-minutes: 20
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.11"
          cache: pip
      - run: pip install .
      - uses: actions/cache@v4
        with:
          path: output/.figwright-cache
          key: figwright-${{ github.sha }}
          restore-keys: figwright-
      - name: Check that output/ is what specs/ gives
        run: figwright build specs -f svg --check --github --junit report/junit.xml --diff report/changes.html
      - if: failure()
        uses: actions/upload-artifact@v4
        with:
          name: before-and-after
          path: report
