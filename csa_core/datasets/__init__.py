"""Networks that need no file of the user's: generators, examples and public downloads."""
