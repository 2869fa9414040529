"""The service watches itself: `findings` says what is wrong, and `schedule` keeps looking."""
