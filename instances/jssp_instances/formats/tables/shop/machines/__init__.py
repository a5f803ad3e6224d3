"""What tables say of the machines: counts, hours, changeovers and downtime."""
