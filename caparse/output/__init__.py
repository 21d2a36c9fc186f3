"""Writing files safely: all or nothing, and with cells that no spreadsheet runs."""
