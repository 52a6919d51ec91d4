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
        # A rollback runs this on an earlier tag's files, so it cannot call a script that those lack.
        run: |
          action="$(node -p 'require("./package.json").version')"
          python="$(sed -n 's/^__version__ = "\([^"]*\)".*/\1/p' python/lectrace/__init__.py)"
          if [ "$TAG" != "v$action" ] || [ "$TAG" != "v$python" ]; then
            echo "::error::The tag $TAG, package.json ($action) and python/lectrace/__init__.py ($python)" \
              "must name one version."
            exit 1
          fi
      - name: The bundles come from this source
        run: |
          npm ci
          npm run build
          stale="$(git status --porcelain -- dist viewer-dist)"
          if [ -n "$stale" ]; then
            echo "$stale"
            echo "::error::The bundles of $TAG are stale. Run 'npm run build', commit them, and release that commit."
            exit 1
          fi

  move:
    name: Move the major tag
    needs: check
    runs-on: ubuntu-latest
    timeout-minutes: 5
    environment: release
    permissions:
      contents: write # to move the tag
    steps:
      - name: Move the tag
        env:
          # The job's own token may not point a tag at a commit whose workflows differ from those of every branch.
          GH_TOKEN: ${{ secrets.RELEASE_TOKEN || github.token }}
          COMMIT: ${{ needs.check.outputs.commit }}
        run: |
          major="${TAG%%.*}"
          if gh api --silent "repos/$GITHUB_REPOSITORY/git/ref/tags/$major"; then
            request=(--method PATCH "repos/$GITHUB_REPOSITORY/git/refs/tags/$major" -F force=true)
          else
            request=("repos/$GITHUB_REPOSITORY/git/refs" -f ref="refs/tags/$major")
          fi
          if ! gh api "${request[@]}" -f sha="$COMMIT"; then
            echo "::error::$major could not be moved, as happens when the workflows have changed since $TAG." \
              "Give the environment \"release\" a secret RELEASE_TOKEN that may write contents and workflows," \
              "or run this in your clone: git fetch origin tag $TAG && git push --force origin $COMMIT:refs/tags/$major"
            exit 1
          fi
