"""The daemon: samples from a device, through the trigger, to a sink."""
