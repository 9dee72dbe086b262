# `pre-commit install` makes each commit run the quick linters on what it changes, and each push clang-tidy too.
default_install_hook_types: [pre-commit, pre-push]
repos:
  - repo: local
    hooks:
      - id: lint
        name: scripts/lint
        entry: scripts/lint --changed clang-format flake8 mypy shellcheck
        language: system
        pass_filenames: false
        stages: [commit]
      - id: tidy
        name: scripts/lint clang-tidy
        entry: scripts/lint --changed=@{upstream} clang-tidy
        language: system
        pass_filenames: false
        stages: [push]
