- id: clausecheck-amendments
  name: rulebook amendments
  description: Stop a commit that amends a rulebook chapter until the amendment is accepted.
  entry: clausecheck amendments
  language: python
  files: (?i)^rulebook/[^/]+\.(txt|md|markdown|pdf)$
  require_serial: true
