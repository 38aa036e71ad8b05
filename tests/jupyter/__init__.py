"""The real kernel process, spoken to over its sockets."""
