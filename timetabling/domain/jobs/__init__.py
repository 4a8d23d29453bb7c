"""What every kind of job shares: its queue, its heartbeat, and recovery when it is lost."""
