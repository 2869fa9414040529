"""Takes jobs off the queue and turns events into results and alerts."""
