# This file marks the project's root. docs/configuration.md lists what it can hold.
rules: {}
