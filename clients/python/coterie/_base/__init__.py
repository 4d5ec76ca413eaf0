"""What all the rest builds on: errors, the spelling of options, and the names of vertices."""
