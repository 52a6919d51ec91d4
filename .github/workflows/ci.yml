name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions: {}

concurrency:
  group: ci-${{ github.ref }}
  cancel-in-progress: ${{ github.event_name == 'pull_request' }}

jobs:
  test:
    name: Test
    strategy:
      fail-fast: false
      matrix:
        include:
          - { os: ubuntu-latest, python: "3.11" }
          - { os: macos-latest, python: "3.12" }
          - { os: windows-latest, python: "3.13" }
          # The tracer's tests run on every Python on the PATH. The others use the last of these, since the
          # packages that they need may have no wheels for the newest Python yet.
          - { os: ubuntu-latest, python: "3.15\n3.14" }
    runs-on: ${{ matrix.os }}
    timeout-minutes: 40
    permissions:
      contents: read
    steps:
      - uses: actions/checkout@3d3c42e5aac5ba805825da76410c181273ba90b1 # v7.0.1
        with:
          persist-credentials: false
      - uses: actions/setup-node@820762786026740c76f36085b0efc47a31fe5020 # v7.0.0
        with:
          node-version: 24
      - uses: actions/setup-python@5fda3b95a4ea91299a34e894583c3862153e4b97 # v7.0.0
        with:
          python-version: ${{ matrix.python }}
          # This takes effect only for a version that has no final release.
          allow-prereleases: true
      - run: npm test

  bundles:
    name: Bundles are current
    runs-on: ubuntu-latest
    timeout-minutes: 15
    permissions:
      contents: read
    steps:
      - uses: actions/checkout@3d3c42e5aac5ba805825da76410c181273ba90b1 # v7.0.1
        with:
          persist-credentials: false
      - uses: actions/setup-node@820762786026740c76f36085b0efc47a31fe5020 # v7.0.0
        with:
          node-version: 24
      - run: npm ci
      - run: npm run build
      - name: Compare with the committed bundles
        # `git diff` would miss a new hashed file.
        run: |
          stale="$(git status --porcelain -- dist viewer-dist)"
          if [ -n "$stale" ]; then
            echo "$stale"
            echo "::error::The bundles are stale. Run 'npm run build', and commit dist/ and viewer-dist/."
            exit 1
          fi

  examples:
    name: Action on the examples
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-latest, macos-latest, windows-latest]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 15
    permissions:
      contents: read
    steps:
      - uses: actions/checkout@3d3c42e5aac5ba805825da76410c181273ba90b1 # v7.0.1
        with:
          persist-credentials: false
      - id: lectrace
        uses: ./
        with:
          path: examples
          artifact-name: examples-${{ matrix.os }}
          comment: false
      - name: Check the outputs
        shell: bash
        env:
          SITE: ${{ steps.lectrace.outputs.site }}
          STEPS: ${{ steps.lectrace.outputs.steps }}
          ARTIFACT: ${{ steps.lectrace.outputs.artifact-id }}
        run: test -f "$SITE/traces/index.json" && test "$STEPS" -gt 0 && test -n "$ARTIFACT"

  # The one check for branch protection to require.
  passed:
    name: All checks passed
    needs: [test, bundles, examples]
    if: always()
    runs-on: ubuntu-latest
    steps:
      - if: needs.test.result != 'success' || needs.bundles.result != 'success' || needs.examples.result != 'success'
        run: exit 1
