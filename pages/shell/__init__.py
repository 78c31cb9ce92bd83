"""What surrounds every page: the frame, sidebar, state, jobs and links."""
