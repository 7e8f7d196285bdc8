"""How fast a ship moves in waves and currents."""
