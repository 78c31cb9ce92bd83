"""Where networks come from: files, generators, examples and downloads."""
