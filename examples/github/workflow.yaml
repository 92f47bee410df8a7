# Shows warnings beside their lines in a pull request, and the lock's report in the run's summary.
on: pull_request
jobs:
  api:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
      - run: npm ci
      - run: echo "::add-matcher::node_modules/openapi-sieve/examples/github/problem-matcher.json"
      - run: npx openapi-sieve lock --check --format markdown >> "$GITHUB_STEP_SUMMARY"
      - run: npx openapi-sieve build
