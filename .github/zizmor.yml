rules:
  # This action lies at the root of its repository, and the runner rejects a bare `$/`.
  self-repository:
    disable: true
