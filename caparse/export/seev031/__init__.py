"""ISO 20022 corporate action notifications (seev.031.001.16) and cancellations (seev.039.001.13)."""
