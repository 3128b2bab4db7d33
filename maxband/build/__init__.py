"""Turn scenarios into files of reports: only what changed, and each file whole or not at all."""
