name: test
on:
  push:
    branches: [main]
  pull_request:
permissions:
  contents: read
jobs:
  test:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-go@v5
        with:
          go-version-file: go.mod
      # Tests that need photographs skip here, since those may not be redistributed.
      - run: go test ./...
      - run: go vet -tags long ./...
      - run: test -z "$(gofmt -l .)"
