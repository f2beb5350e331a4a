"""What drives or loads the air: the motor, the diaphragm, a tube or a horn."""
