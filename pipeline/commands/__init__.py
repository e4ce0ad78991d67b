"""One module a command. Each imports its stages only when it runs, so that `--help` is quick."""
