"""Where files come from: the disk, a git revision, or memory."""
