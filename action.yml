name: lectrace
description: Trace Python lectures line by line and publish a step-through viewer to GitHub Pages
branding:
  icon: book-open
  color: blue

inputs:
  path:
    description: The course's folder, from the root of the workspace.
    default: "."
  lectures:
    description: Globs of the lectures to build, from the course's folder, one a line or separated by commas. Replaces the `lectures` setting.
  output:
    description: Where to write the site, from the course's folder. Replaces the `output` setting, which is `_site` unless set.
  publish:
    description: A folder that contains the output, from the course's folder. It is deployed whole, in place of the output alone.
  python-version:
    description: A version such as `3.13` or a range such as `>=3.12`. Without it, `.python-version` decides, then `requires-python`, then the runner.
  requirements:
    description: A requirements file to install in place of `requirements.txt`, from the course's folder or one above it.
  apt-packages:
    description: Debian or Ubuntu packages to install when a lecture has to run, separated by spaces, commas or lines.
  torch-backend:
    description: "`auto` installs the CPU build of torch on a runner with no GPU, `cpu` does so on any runner, and `default` installs what the course declares."
    default: auto
  install:
    description: Install the course's dependencies, and IPython for its notebooks, when a lecture has to run. With `false`, lectures run in the environment that earlier steps prepared.
    default: "true"
  cache:
    description: Restore traces from the Actions cache, and save new ones to it.
    default: "true"
  rebuild:
    description: Trace every lecture again. The fresh traces replace the cached ones.
    default: "false"
  upload:
    description: Upload the site as the artifact that `actions/deploy-pages` deploys.
    default: "true"
  artifact-name:
    description: The name of the Pages artifact.
    default: github-pages
  comment:
    description: On a pull request, post the report as a comment. It goes to the job summary either way.
    default: "true"
  preview:
    description: On a pull request, upload the changes and their lectures as one HTML file, and link to it from the report.
    default: "true"
  fail-on-error:
    description: Fail the step, and upload no Pages artifact, if a lecture fails. With `false`, the site is published and shows the error.
    default: "true"
  shard:
    description: Trace one part of the course, such as `2/4`, for a later job with `mode` set to `merge`.
  mode:
    description: "`build` traces the course. `merge` joins its shards, `comment` posts the report of an earlier job, and `verify` checks GitHub Pages; these three run no lecture."
    default: build
  digest:
    description: For `verify`, the `digest` output that the live site must carry. Without it, `verify` checks only that Pages is switched on.
  wait:
    description: For `verify`, how many seconds the live site may take to carry the digest.
    default: "600"
  token:
    description: Fetches the base of a pull request, posts the comment and reads the Pages settings. Lectures are not given it.
    default: ${{ github.token }}

outputs:
  site:
    description: The absolute path of the built site.
  digest:
    description: A hash of all that the site shows.
  artifact-name:
    description: The name under which the Pages artifact was uploaded, for `actions/deploy-pages`. Empty if none was.
  artifact-id:
    description: The id of the Pages artifact. Empty if none was uploaded.
  preview-url:
    description: The address of the pull request's preview. Empty if there is none.
  lectures:
    description: How many lectures the course has.
  traced:
    description: How many lectures were run and succeeded.
  reused:
    description: How many traces came from the cache.
  failed:
    description: How many lectures failed.
  steps:
    description: How many steps all lectures have together.

runs:
  using: node24
  main: dist/index.js
