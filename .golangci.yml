version: "2"
run:
  build-tags: [compat]
linters:
  default: standard
  enable: [errorlint, gocritic, misspell, revive, unconvert, unparam, usetesting]
  settings:
    errcheck:
      # Reports go through buffered writers whose Flush is checked.
      exclude-functions: [fmt.Fprint, fmt.Fprintf, fmt.Fprintln]
  exclusions:
    rules:
      # Closing what was only read, and removing scratch files, cannot lose data.
      - linters: [errcheck]
        source: 'defer (\w+\.Close|os\.RemoveAll)\('
      # What this module deprecates for its users, its own packages still need.
      - linters: [staticcheck]
        text: 'SA1019: \S*github\.com/wolfnet-go/wolfnet/\S+ is deprecated'
issues:
  max-issues-per-linter: 0
  max-same-issues: 0
formatters:
  enable: [gofmt]
