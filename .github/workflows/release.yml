# Points the major tag, such as v1, at a release. Run it by hand with an earlier tag to roll back.
name: Release

on:
  release:
    types: [released]
  workflow_dispatch:
    inputs:
      tag:
        description: The release for the major tag to point at, such as v1.2.0
        type: string
        required: true

permissions: {}

concurrency:
  group: release

env:
  TAG: ${{ inputs.tag || github.event.release.tag_name }}

jobs:
  check:
    name: Check the release
    runs-on: ubuntu-latest
    timeout-minutes: 15
    permissions:
      contents: read
    outputs:
      commit: ${{ steps.checkout.outputs.commit }}
    steps:
      - id: checkout
        uses: actions/checkout@3d3c42e5aac5ba805825da76410c181273ba90b1 # v7.0.1
        with:
          ref: refs/tags/${{ env.TAG }}
          persist-credentials: false
      - uses: actions/setup-node@820762786026740c76f36085b0efc47a31fe5020 # v7.0.0
        with:
          node-version: 24
          package-manager-cache: false
      - name: The tag is the version of both packages
        run: |
          version="$(node -p 'require("./package.json").version')"
          if [ "$TAG" != "v$version" ] || ! grep -qxF "version = \"$version\"" pyproject.toml; then
            echo "::error::The tag $TAG, package.json ($version) and pyproject.toml must name one version."
            exit 1
          fi
      - name: The bundles come from this source
        run: |
          npm ci
          npm run build
          git status --short -- dist viewer-dist
          test -z "$(git status --porcelain -- dist viewer-dist)"

  move:
    name: Move the major tag
    needs: check
    runs-on: ubuntu-latest
    timeout-minutes: 5
    environment: release
    permissions:
      contents: write # to move the tag
    steps:
      - env:
          GH_TOKEN: ${{ github.token }}
          COMMIT: ${{ needs.check.outputs.commit }}
        run: |
          major="${TAG%%.*}"
          if gh api --silent "repos/$GITHUB_REPOSITORY/git/ref/tags/$major"; then
            gh api --method PATCH "repos/$GITHUB_REPOSITORY/git/refs/tags/$major" -f sha="$COMMIT" -F force=true
          else
            gh api "repos/$GITHUB_REPOSITORY/git/refs" -f ref="refs/tags/$major" -f sha="$COMMIT"
          fi
