"""What may fall: limit analysis, rocking, hysteresis and fragility. All of it is prediction."""
