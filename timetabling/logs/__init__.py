"""What the log says of requests and jobs, and what it must not say."""
