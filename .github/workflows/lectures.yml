# The reusable workflow. Only `trace` and `build` run a course's code, and they hold a read-only token.
name: Lectures

on:
  workflow_call:
    inputs:
      path:
        description: The course's folder, from the root of the repository.
        type: string
        default: "."
      lectures:
        description: Globs of the lectures to build, from the course's folder, one a line or separated by commas.
        type: string
        default: ""
      publish:
        description: A folder that contains the `output` setting, from the course's folder. It is deployed whole.
        type: string
        default: ""
      python-version:
        description: A version such as `3.13` or a range such as `>=3.12`.
        type: string
        default: ""
      requirements:
        description: A requirements file to install in place of `requirements.txt`.
        type: string
        default: ""
      apt-packages:
        description: Debian or Ubuntu packages to install when a lecture has to run, such as `graphviz`.
        type: string
        default: ""
      torch-backend:
        description: "`auto` installs the CPU build of torch on a runner with no GPU, `cpu` on any, and `default` never."
        type: string
        default: auto
      rebuild:
        description: Trace every lecture again. The fresh traces replace the cached ones.
        type: boolean
        default: false
      shards:
        description: How many jobs share the tracing, from 1 to 256.
        type: number
        default: 1
      comment:
        description: Post the report on a pull request as a comment.
        type: boolean
        default: true
      preview:
        description: Upload a preview of a pull request.
        type: boolean
        default: true
      fail-on-error:
        description: Fail, and deploy nothing, if a lecture fails.
        type: boolean
        default: true
      wait:
        description: How many seconds the live site may take to serve a new deployment.
        type: number
        default: 600
      runs-on:
        description: The label of the runner for the jobs that run lectures.
        type: string
        default: ubuntu-latest
      deploy-runs-on:
        description: The label of the runner for the jobs that comment and deploy, which hold write tokens.
        type: string
        default: ubuntu-latest
    outputs:
      page-url:
        description: The address of the site. Empty if this run deployed nothing.
        value: ${{ jobs.deploy.outputs.page-url }}
      preview-url:
        description: The address of the pull request's preview. Empty if there is none.
        value: ${{ jobs.build.outputs.preview-url }}

permissions: {}

env:
  # Keeps the action from giving advice that needs an input which this workflow lacks.
  LECTRACE_REUSABLE_WORKFLOW: "true"

# One run of a branch at a time, so that an older commit is never deployed over a newer one.
concurrency:
  group: lectrace-${{ github.workflow }}-${{ github.ref }}-${{ inputs.path }}
  cancel-in-progress: ${{ github.event_name == 'pull_request' }}

jobs:
  plan:
    name: Plan shards
    if: >-
      inputs.shards != 1 &&
      (github.event_name != 'push' || github.ref == format('refs/heads/{0}', github.event.repository.default_branch))
    runs-on: ${{ inputs.runs-on }}
    outputs:
      shards: ${{ steps.list.outputs.shards }}
    steps:
      - name: List the shards
        id: list
        shell: bash
        env:
          COUNT: ${{ inputs.shards }}
        run: |
          if [[ ! "$COUNT" =~ ^[1-9][0-9]{0,2}$ ]] || ((COUNT > 256)); then
            echo "::error::The input \"shards\" is $COUNT. Expected a whole number from 1 to 256."
            exit 1
          fi
          list=1
          for ((index = 2; index <= COUNT; index++)); do list+=",$index"; done
          echo "shards=[$list]" >> "$GITHUB_OUTPUT"

  trace:
    name: Trace shard
    needs: plan
    runs-on: ${{ inputs.runs-on }}
    permissions:
      contents: read
    strategy:
      fail-fast: false
      matrix:
        shard: ${{ fromJSON(needs.plan.outputs.shards) }}
    steps:
      - name: Check out the course
        uses: actions/checkout@3d3c42e5aac5ba805825da76410c181273ba90b1 # v7.0.1
        with:
          lfs: true
          persist-credentials: false
      - name: Check out the action at this workflow's commit
        uses: actions/checkout@3d3c42e5aac5ba805825da76410c181273ba90b1 # v7.0.1
        with:
          repository: ${{ job.workflow_repository }}
          ref: ${{ job.workflow_sha }}
          path: .lectrace/action
          persist-credentials: false
      - name: Trace the lectures
        uses: ./.lectrace/action
        with:
          shard: ${{ matrix.shard }}/${{ inputs.shards }}
          path: ${{ inputs.path }}
          lectures: ${{ inputs.lectures }}
          publish: ${{ inputs.publish }}
          python-version: ${{ inputs.python-version }}
          requirements: ${{ inputs.requirements }}
          apt-packages: ${{ inputs.apt-packages }}
          torch-backend: ${{ inputs.torch-backend }}
          rebuild: ${{ inputs.rebuild }}
          fail-on-error: ${{ inputs.fail-on-error }}

  build:
    name: Build
    needs: [plan, trace]
    # Also after a shard has failed, so that a pull request still gets its report.
    if: >-
      !cancelled() && needs.plan.result != 'failure' &&
      (github.event_name != 'push' || github.ref == format('refs/heads/{0}', github.event.repository.default_branch))
    runs-on: ${{ inputs.runs-on }}
    permissions:
      contents: read
    outputs:
      artifact-name: ${{ steps.lectrace.outputs.artifact-name }}
      digest: ${{ steps.lectrace.outputs.digest }}
      preview-url: ${{ steps.lectrace.outputs.preview-url }}
    steps:
      # Also for a merge, since that clears a reused runner of the files that an earlier run published.
      - name: Check out the course
        uses: actions/checkout@3d3c42e5aac5ba805825da76410c181273ba90b1 # v7.0.1
        with:
          lfs: ${{ inputs.shards == 1 }}
          persist-credentials: false
      - name: Check out the action at this workflow's commit
        uses: actions/checkout@3d3c42e5aac5ba805825da76410c181273ba90b1 # v7.0.1
        with:
          repository: ${{ job.workflow_repository }}
          ref: ${{ job.workflow_sha }}
          path: .lectrace/action
          persist-credentials: false
      - name: Build the site
        id: lectrace
        uses: ./.lectrace/action
        with:
          mode: ${{ inputs.shards == 1 && 'build' || 'merge' }}
          path: ${{ inputs.path }}
          lectures: ${{ inputs.lectures }}
          publish: ${{ inputs.publish }}
          python-version: ${{ inputs.python-version }}
          requirements: ${{ inputs.requirements }}
          apt-packages: ${{ inputs.apt-packages }}
          torch-backend: ${{ inputs.torch-backend }}
          rebuild: ${{ inputs.rebuild }}
          fail-on-error: ${{ inputs.fail-on-error }}
          preview: ${{ inputs.preview }}
          comment: false
          upload: ${{ github.event_name != 'pull_request' }}
          artifact-name: github-pages-${{ github.run_attempt }}

  comment:
    name: Comment
    needs: build
    if: >-
      !cancelled() && inputs.comment && github.event_name == 'pull_request' && needs.build.result != 'skipped'
    # A lecture can leave a program behind on a self-hosted runner, to wait for a write token.
    runs-on: ${{ inputs.deploy-runs-on }}
    permissions:
      contents: read
      pull-requests: write # to post the report
    steps:
      - name: Check out the action at this workflow's commit
        uses: actions/checkout@3d3c42e5aac5ba805825da76410c181273ba90b1 # v7.0.1
        with:
          repository: ${{ job.workflow_repository }}
          ref: ${{ job.workflow_sha }}
          path: .lectrace/action
          persist-credentials: false
      - name: Post the report
        uses: ./.lectrace/action
        with:
          mode: comment
          path: ${{ inputs.path }}

  deploy:
    name: Deploy
    needs: build
    # A schedule always runs on the default branch, and its event need not name the repository.
    if: >-
      !cancelled() && needs.build.result == 'success' && github.event_name != 'pull_request' &&
      (github.event_name == 'schedule' || github.ref == format('refs/heads/{0}', github.event.repository.default_branch))
    runs-on: ${{ inputs.deploy-runs-on }}
    permissions:
      contents: read
      pages: write # to deploy
      id-token: write # to prove where the deployment comes from
    concurrency:
      group: lectrace-pages
      cancel-in-progress: false
    environment:
      name: github-pages
      url: ${{ steps.deployment.outputs.page_url }}
    outputs:
      page-url: ${{ steps.deployment.outputs.page_url }}
    steps:
      - name: Check out the action at this workflow's commit
        uses: actions/checkout@3d3c42e5aac5ba805825da76410c181273ba90b1 # v7.0.1
        with:
          repository: ${{ job.workflow_repository }}
          ref: ${{ job.workflow_sha }}
          path: .lectrace/action
          persist-credentials: false
      - name: Check that Pages is switched on
        uses: ./.lectrace/action
        with:
          mode: verify
      - name: Deploy to Pages
        id: deployment
        uses: actions/deploy-pages@cd2ce8fcbc39b97be8ca5fce6e763baed58fa128 # v5.0.0
        with:
          artifact_name: ${{ needs.build.outputs.artifact-name }}
      - name: Check that the live site is this build
        uses: ./.lectrace/action
        with:
          mode: verify
          digest: ${{ needs.build.outputs.digest }}
          wait: ${{ inputs.wait }}
