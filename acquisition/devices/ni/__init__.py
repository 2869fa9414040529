"""NI CompactDAQ, through nidaqmx: on this machine's driver, or NI's gRPC Device Server."""
