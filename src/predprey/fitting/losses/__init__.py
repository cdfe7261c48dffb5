"""The losses, each computed for all lanes at once together with its normal equations."""
